//! A page that passes a limit is named in every mode, and the other pages go on.

use crate::site::{Site, assert_has};

const STOPPED: &str = "tea.1:11: macro 'again' is nested";

fn site() -> Site {
    let site = Site::new();
    let start = |name| format!(".TH {name} 1\n.SH NAME\n{name} \\- holds leaves\n.SH OPTIONS\n");
    let early = ".TP\n\\-\\-early\nSteep.\n";
    let late = ".de again\n.again\n..\n.again\n.TP\n\\-\\-late\nPour.\n";
    site.write("man/man1/tea.1", start("tea") + early + late);
    site.write("man/man1/cup.1", start("cup") + ".TP\n\\-\\-saucer\nSteep.\n");
    site
}

#[test]
fn each_mode_names_the_page_and_goes_on() {
    let site = site();
    for (line, status) in [
        ("rman tea cup", 2),
        ("rman -Thtml tea cup", 2),
        ("rman -Tmarkdown tea cup", 2),
        ("rman -Tjson tea cup", 2),
        ("rman --generate=bash tea cup", 2),
        ("rman --explain='tea --early; cup --saucer'", 2),
        ("rman --search=steep tea cup", 0),
        ("rman --search=steep", 0),
    ] {
        let run = site.run(line);
        assert_has(&run.err, STOPPED);
        assert_has(&run.out, "early");
        assert_has(&run.out, "saucer");
        assert_eq!(run.status, status, "{line}");
    }
}
