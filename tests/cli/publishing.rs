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

/// The files of the site in `out`, apart from those that all its pages share.
fn pages_in(site: &Site) -> Vec<String> {
    site.files_in("out").into_iter().filter(|name| !name.starts_with("rman")).collect()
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
fn an_extract_links_only_to_what_it_has() {
    let site = site();
    site.write("a.1", ".TH A 1\n.SH OPTIONS\n.TP\n\\-\\-one\nx\n.TP\n\\-\\-two\nSee \\-\\-one.\n");
    assert_has(&site.out("rman -Thtml --heading=options -l a.1"), "<a href=\"#--one\">");
    assert_lacks(&site.out("rman -Thtml --option=--two -l a.1"), "#--one");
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
    assert_eq!(pages_in(&site), ["alias.1.html", "index.html", "other.5.html", "tool.1.html"]);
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
    assert_eq!(pages_in(&site), ["index.html", "~2E.~5Cup.1.html"]);
}

#[test]
fn a_stray_cat_has_a_tree_too() {
    let site = Site::new();
    let cat = "OLD(1)\n\nNAME\n       old - a cat\n\nOPTIONS\n       -a     All of\n              it.\n\n       -b     Both.\n\nfooter\n";
    site.write("man/cat1/old.1", cat);
    assert_eq!(site.out("rman --option=-a old"), "       -a     All of\n              it.\n");
    assert_has(&site.out("rman -Thtml old"), "<dd>All of it.</dd>");
}

#[test]
fn a_reference_leads_to_a_page_by_any_of_its_names_in_any_case() {
    let site = Site::new();
    site.write("man/man3/brew.3", ".TH TEAPOT 1\n.SH NAME\nbrew, steep \\- make tea\n");
    site.write("man/man1/a.1", ".TH A 1\n.SH SEE ALSO\nsteep(3), BREW(3), steep(1)\n");
    site.out("rman --site=out");
    assert_eq!(read(&site, "out/a.1.html").matches("href=\"brew.3.html\"").count(), 2);
    assert_has(&read(&site, "out/index.html"), "steep(3)</a> — see brew(3)");
    assert_has(&read(&site, "out/brew.3.html"), "<h1>brew(3)</h1>");
}

#[test]
fn a_site_takes_the_pages_of_a_directory_and_leaves_other_files_out() {
    let site = Site::with_pages("docs/a.1 docs/more/b.5 docs/de/man1/a.1 docs/a.1.orig");
    site.link("docs/c.1", "a.1");
    site.write("docs/Makefile", ".PHONY: all\nall:\n");
    site.write("docs/README.md", "Start with\n\n.TH A 1\n");
    site.out("rman --site=out docs");
    assert_eq!(pages_in(&site), ["a.1.html", "b.5.html", "c.1.html", "index.html"]);
    let run = site.run("rman --site=out -l docs/a.1 docs/a.1.orig docs/Makefile docs/README.md");
    assert_eq!((run.status, run.err.matches("it is no manual page").count()), (0, 3));
    assert_eq!(pages_in(&site).len(), 4);
}

#[test]
fn a_site_keeps_the_users_own_front_page() {
    let site = site();
    site.write("out/index.html", "<h1>Mine</h1>");
    assert_has(&site.out("rman --site=out"), "see out/all-pages.html");
    assert_eq!(read(&site, "out/index.html"), "<h1>Mine</h1>");
    assert_has(&read(&site, "out/tool.1.html"), "href=\"all-pages.html\"");
}

#[test]
fn a_title_a_style_sheet_and_portable_names_stay_with_a_site() {
    let site = Site::with_pages("a.1 Tea::Pot.3pm");
    site.write("mine.css", "body { color: teal }");
    site.out("rman --site=out '--title=Tea & Co' --stylesheet=mine.css --portable-names -l a.1");
    site.out("rman --site=out -l Tea::Pot.3pm");
    let page = read(&site, "out/Tea~3A~3APot.3pm.html");
    assert_has(&page, ">Tea &amp; Co</a>");
    assert_has(&page, "href=\"rman-custom.css\"");
    assert_eq!(read(&site, "out/rman-custom.css"), "body { color: teal }");
    assert_has(&site.run("rman --site=out --stylesheet=absent.css -l a.1").err, "absent.css");
}

#[test]
fn a_site_in_markdown_has_anchors_links_and_front_matter() {
    let site = site();
    let example = ".SH EXAMPLE\n.TP\n\\-\\-long\nUnlike \\fB\\-a\\fR:\n.EX\ntool <in\n.EE\n";
    site.write("man/man1/tool.1", [PAGE, example].concat());
    site.out("rman -Tmarkdown --site=out --front-matter");
    assert_eq!(pages_in(&site), ["alias.1.md", "index.md", "other.5.md", "tool.1.md"]);
    insta::assert_snapshot!(
        "markdown_site",
        read(&site, "out/index.md") + &read(&site, "out/tool.1.md")
    );
}

#[test]
fn the_search_data_keeps_earlier_pages_and_holds_no_markup() {
    let site = site();
    site.write("b.1", ".TH B 1\n.SH NAME\nb \\- \"</script>\n");
    site.out("rman --site=out tool");
    site.out("rman --site=out -l b.1");
    let data = read(&site, "out/rman-search-0.js");
    assert_has(&data, r#"["-a"]"#);
    assert_has(&data, r#""\"\u003c/script>""#);
}

#[test]
fn a_site_of_any_earlier_release_can_be_added_to() {
    for (file, stored) in [
        ("index.html", include_str!("data/version-0.site")),
        ("rman-html.json", include_str!("data/version-1.site")),
    ] {
        let site = site();
        site.write(&format!("out/{file}"), stored);
        site.write("out/other.5.html", "");
        assert_has(&site.out("rman --site=out tool"), "out/index.html");
        assert_has(&read(&site, "out/index.html"), "\"other.5.html\">alias(1)</a> — settings");
        assert_eq!(read(&site, "out/tool.1.html").matches("href=\"other.5.html\"").count(), 2);
    }
}
