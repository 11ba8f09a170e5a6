//! Runs a page through the library where there is no system at all. A failed assertion traps.

fn main() {
    let (source, options) = (include_bytes!("../../man/rman.1"), rman::Options::new().width(80));
    let page = rman::format(source, &options);
    assert!(page.text().contains("       rman - find, format and show manual pages\n"));
    let manual = rman::structure(source, &options).into_manual();
    assert!(rman::to_html(&manual, &rman::MarkupOptions::new()).contains("id=\"--site\""));
    assert!(rman::lint(source, &options).is_empty());
}
