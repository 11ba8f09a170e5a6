//! What other programs get when they are the pager.

use std::fs;

use crate::site::{Site, assert_has, assert_lacks};
use crate::terminal::Terminal;

/// Runs a command on a terminal, and returns the file `seen` that its pager writes.
fn seen(site: &Site, line: &str) -> String {
    assert_eq!(Terminal::start(site, &format!("PATH=$T/bin:/bin:/usr/bin {line}")).ends(), Some(0));
    fs::read_to_string(site.path("seen")).unwrap()
}

#[test]
fn each_pager_gets_the_emphasis_that_it_can_colour() {
    let site = Site::with_pages("man/man1/a.1");
    for name in ["less", "most", "vim", "col", "bat"] {
        site.script(&format!("bin/{name}"), "cat >>seen");
    }
    site.link("bin/pager", "most");
    let (escapes, struck, plain) = ("\n\x1b[1mNAME", "\nN\x08NA\x08A", "\nNAME\n");
    for (settings, expected) in [
        ("MANPAGER=less", escapes),
        ("LESS_TERMCAP_md=x", struck),
        ("MANPAGER='less -R -Dd+r'", struck),
        ("LESS_TERMCAP_md=x MANROFFOPT=-P-i", escapes),
        ("MANPAGER=pager", struck),
        ("MANPAGER='vim +MANPAGER --not-a-term -'", struck),
        ("MANPAGER=\"sh -c 'col -bx|bat -l man -p'\"", struck),
        ("MANPAGER='bat -plman'", plain),
    ] {
        site.write("seen", "");
        assert_has(&seen(&site, &format!("{settings} man a")), expected);
    }
}

#[test]
fn the_command_is_split_as_man_db_splits_it() {
    let site = Site::with_pages("man/man1/a.1");
    site.script("bin/show", "echo \"$*\" >seen");
    assert_eq!(seen(&site, "MANPAGER='exec show # two' man a"), "# two\n");
}

#[test]
fn a_man_within_a_pager_has_its_own_prompt() {
    let site = Site::with_pages("man/man1/outer.1 man/man1/inner.1");
    site.out("rman --install-links bin man");
    site.script("bin/first", "man -P second inner");
    site.script("bin/second", "echo \"$LESS\" >seen");
    let options = seen(&site, "LESS=-X man -P first outer");
    assert!(options.contains("inner(1)") && options.ends_with("$-X\n"), "{options}");
    assert_lacks(&options, "outer");
}
