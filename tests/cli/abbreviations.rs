//! A new option takes no abbreviation away from an old one.

use crate::site::{Site, assert_lacks};

/// The long options of `man` in release 0.1.0.
const FIRST: &str = "--all --apropos --as --ascii --browse --catman --complete --config-file --debug --default \
    --ditroff --encoding --extension --generate --global-apropos --gxditview --heading --help \
    --html --ignore-case --install-links --local-file --locale --location --location-cat \
    --manpath --match-case --max-width --names-only --nh --nj --no-hyphenation \
    --no-justification --no-subpages --option --outline --pager --path --preprocessor --prompt \
    --recode --regex --sections --strict --systems --tidy --troff --troff-device --update \
    --usage --version --warnings --whatis --where --where-cat --wildcard";

#[test]
fn the_shortest_abbreviation_of_each_first_option_is_still_its_own() {
    let site = Site::new();
    for name in FIRST.split(' ') {
        let is_unique =
            |start: &&str| FIRST.split(' ').filter(|other| other.starts_with(start)).count() == 1;
        for start in (3..name.len()).map(|length| &name[..length]).filter(is_unique).take(2) {
            let run = site.run(&format!("rman {start} --version --version"));
            assert_lacks(&run.err, "ambiguous");
        }
    }
    assert_eq!(Site::with_pages("man/man5/a.5").run("rman --se=1 -w a").status, 16);
}
