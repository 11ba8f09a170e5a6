//! HTML, Markdown, JSON and sites.

use std::fs;

use crate::site::{Site, assert_has, assert_lacks};

const PAGE: &str = ".TH TOOL 1\n.SH NAME\ntool \\- does things\n.SH OPTIONS\n.TP\n\\-a\nAll.\n.TP\n\\-b\nBoth.\n\
                    .SH SEE ALSO\n.BR other (5),\n.BR alias (1),\n.BR broken (1),\n.BR absent (1)\n";

fn site() -> Site {
    let site = Site::with_pages("man/man5/other.5");
    site.write("man/man1/tool.1", PAGE);
    site.write("man/man1/alias.1", ".so man5/other.5\n");
    site
}

fn read(site: &Site, path: &str) -> String {
    fs::read_to_string(site.path(path)).unwrap()
}

#[test]
fn references_lead_where_the_template_says() {
    let html = site().out("rman -Thtml --fragment --link=/man%S/%N tool");
    assert_has(&html, "href=\"/man5/other\"");
    assert_lacks(&html, "<html");
    assert_has(&site().out("rman -Tmarkdown --link=%N.md tool"), "](other.md)");
}

#[test]
fn extracts_combine_with_formats() {
    assert_eq!(site().out("rman -Tmarkdown --fragment --option=-b tool"), "- -b\n\n  Both.\n");
    let json = site().out("rman -Tjson --heading=options tool");
    assert_has(&json, "Both.");
    assert_lacks(&json, "absent");
    assert_eq!(site().run("rman -Thtml --option=-z tool").status, 16);
}

#[test]
fn groff_writes_html() {
    assert_has(&site().feed("groff -man -Thtml", PAGE).out, "<dt id=\"-a\">");
}

#[test]
fn the_first_browser_that_works_gets_the_page() {
    let site = site();
    site.script("bin/show", "read -r line <\"$2\"; echo \"$1 $line\"");
    let (temporary, show) = (site.path("man"), site.path("bin/show"));
    let line = format!(
        "TMPDIR={} man '-Hno-such-browser:{} 1%c2 %s' tool",
        temporary.display(),
        show.display()
    );
    assert_eq!(site.out(&line), "1:2 <!DOCTYPE html>\n");
    assert_eq!(site.run("BROWSER=no-such-browser man -H tool").status, 3);
}

#[test]
fn a_site_links_only_to_its_own_pages_and_outlives_a_bad_one() {
    let site = site();
    site.write("man/man1/broken.1.gz", b"\x1f\x8b\x08not gzip");
    site.write("man/man1/binary.1", [0u8, 1, 2, 3].repeat(99));
    let run = site.run("rman --site=out");
    assert_has(&run.err, "broken.1.gz");
    assert_ne!(run.status, 0);
    assert_eq!(site.files_in("out"), ["alias.1.html", "index.html", "other.5.html", "tool.1.html"]);
    let page = read(&site, "out/tool.1.html");
    assert_eq!(page.matches("href=\"other.5.html\"").count(), 2);
    assert_lacks(&page, "broken.1.html");
    assert_lacks(&page, "absent.1.html");
    assert_has(&read(&site, "out/index.html"), "tool(1)</a> — does things");
}

#[test]
fn no_name_leads_out_of_the_site() {
    let site = Site::new();
    site.write("..\\up.1", ".TH ../../up 1\n.SH NAME\n../../up \\- out\n");
    site.out("rman --site=out -l '..\\up.1'");
    assert_eq!(site.files_in("out"), ["index.html", "~2E.~5Cup.1.html"]);
}

#[test]
fn a_stray_cat_has_a_tree_too() {
    let site = Site::new();
    let cat = "OLD(1)\n\nNAME\n       old - a cat\n\nOPTIONS\n       -a     All of\n              it.\n\n       -b     Both.\n\nfooter\n";
    site.write("man/cat1/old.1", cat);
    assert_eq!(site.out("rman --option=-a old"), "       -a     All of\n              it.\n");
    assert_has(&site.out("rman -Thtml old"), "<dd>All of it.</dd>");
}
