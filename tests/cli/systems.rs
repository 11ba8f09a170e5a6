//! Trees that imitate those of other systems.

use crate::site::{Site, assert_has};

#[test]
fn the_pages_of_this_machine_come_first() {
    let site = Site::with_pages(
        "man/man4/bus.4.gz man/man4/amd64/bus.4 man/man4/amd64/own.4 man/man4/vax/other.4",
    );
    assert_has(&site.out("MACHINE=amd64 man -w bus"), "man4/amd64/bus.4");
    assert_has(&site.out("MACHINE=amd64 man own"), "own");
    assert_has(&site.out("MACHINE=amd64 whatis own"), "own (4)");
    assert_eq!(site.run("MACHINE=amd64 man other").status, 16);
    assert_has(&site.out("MACHINE=vax man -w bus"), "man4/bus.4.gz");
}

#[test]
fn a_cat_page_that_ends_in_0_has_its_directory_s_section() {
    let site = Site::new();
    site.write("man/cat1/old.0", "OLD(1)\n\nNAME\n     old - a cat\n\nfooter\n");
    assert_has(&site.out("man 1 old"), "old - a cat");
    assert_has(&site.out("whatis old"), "old (1)");
}

#[test]
fn a_nix_profile_is_found_from_its_programs() {
    let site = Site::with_pages("store/abc-tool/share/man/man1/tool.1.gz");
    site.directory("store/def-profile/bin");
    site.directory("store/def-profile/share/man/man1");
    site.link(
        "store/def-profile/share/man/man1/tool.1.gz",
        "../../../../abc-tool/share/man/man1/tool.1.gz",
    );
    site.link(".nix-profile", "store/def-profile");
    let path = site.path(".nix-profile/bin");
    assert_has(&site.out(&format!("MANPATH= PATH={} man tool", path.display())), "tool");
    assert_has(&site.out(&format!("MANPATH= PATH={} whatis tool", path.display())), "tool (1)");
}
