//! Many pages in one call.

use crate::site::Site;

#[test]
fn every_core_gives_what_one_does() {
    let site = Site::new();
    let names: Vec<_> = (0..60).map(|number| format!("page{number}")).collect();
    for (number, name) in names.iter().enumerate().filter(|(number, _)| number % 7 != 3) {
        let body = "word ".repeat(if number % 20 == 0 { 50_000 } else { 5 });
        site.write(
            &format!("man/man1/{name}.1"),
            format!(".TH {name} 1\n.SH A\n.no{number}\n{body}\n"),
        );
    }
    let files: Vec<_> = names.iter().map(|name| format!("man/man1/{name}.1")).collect();
    for operands in [
        format!("1 {}", names.join(" ")),
        format!("-l {}", files.join(" ")),
        format!("-Thtml {}", names.join(" ")),
    ] {
        let [one, many] = [1, 4].map(|threads| {
            site.run(&format!("RAYON_NUM_THREADS={threads} rman --warnings {operands}"))
        });
        assert_eq!((one.status, one.err.lines().count()), (16, 60));
        assert!((one.status, one.out, one.err) == (many.status, many.out, many.err), "{operands}");
    }
}
