//! The names that programs use: of features, rules, members of JSON, a site's files and anchors.

use std::collections::BTreeSet;
use std::fs;

use serde_json::Value;

use crate::site::{Site, assert_has};

/// A site whose manual has the pages of `corpus/`, and one with a numbered list.
fn corpus() -> Site {
    let site = Site::new();
    for entry in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/corpus")).unwrap() {
        let path = entry.unwrap().path();
        let (file, section) = (path.file_name().unwrap(), path.extension().unwrap());
        let installed = format!("man/man{}/{}", section.display(), file.display());
        site.write(&installed, fs::read(&path).unwrap());
    }
    site.write("man/man1/brew.1", include_str!("../../format/structure/sample.1"));
    site
}

/// Adds each member in `value`, after its object's `type`, or else the member that holds the object.
fn add_members(value: &Value, holder: &str, members: &mut BTreeSet<String>) {
    match value {
        Value::Array(items) => items.iter().for_each(|item| add_members(item, holder, members)),
        Value::Object(object) => {
            let kind = value["type"].as_str().unwrap_or(holder);
            for (name, value) in object {
                members.insert(format!("{kind}.{name}"));
                add_members(value, name, members);
            }
        }
        _ => {}
    }
}

#[track_caller]
fn assert_members(json: &str, root: &str, released: &[(&str, &str)]) {
    let mut members = BTreeSet::new();
    for line in json.lines() {
        add_members(&serde_json::from_str(line).unwrap(), root, &mut members);
    }
    for (kind, names) in released {
        for name in names.split(' ') {
            assert!(members.contains(&format!("{kind}.{name}")), "{kind}.{name} is gone");
        }
    }
}

#[test]
fn members_of_the_tree() {
    let released = [
        ("break", "type"),
        ("bullets", "items"),
        ("cells", "alignment blocks columns rows"),
        ("entries", "blocks entries id tags"),
        ("equation", "formula"),
        ("example", "text"),
        ("fraction", "denominator numerator"),
        ("inset", "blocks"),
        ("limits", "above base below"),
        ("link", "address text"),
        ("manual", "date language lead names section sections source summary title version volume"),
        ("matrix", "rows"),
        ("name", "text"),
        ("number", "text"),
        ("numbered", "items start"),
        ("operator", "text"),
        ("options", "argument is_argument_optional name"),
        ("paragraph", "text"),
        ("reference", "name section text"),
        ("root", "base"),
        ("rows", "cells"),
        ("scripts", "above base below"),
        ("sections", "blocks heading id subsections"),
        ("sequence", "parts"),
        ("subsections", "blocks heading id subsections"),
        ("synopsis", "text"),
        ("table", "has_frame heading_rows rows"),
        ("tags", "anchors options text"),
        ("text", "bold italic role text"),
    ];
    assert_members(&corpus().out("rman -Tjson -a --wildcard '*'"), "manual", &released);
}

#[test]
fn members_of_search_results_and_explanations() {
    let site = Site::with_pages("man/man1/tea.1");
    let page = ("item", "name section summary entry anchor text");
    let results = site.out("rman -Tjson --search=tea");
    assert_members(&results, "item", &[page, ("item", "heading marks score")]);
    let pieces = site.out("rman -Tjson --explain=tea");
    assert_members(&pieces, "item", &[page, ("item", "word value role depth found note")]);
}

#[test]
fn files_and_anchors_of_a_site() {
    let site = corpus();
    site.out("rman --site=out");
    for line in include_str!("../data/anchors.txt").lines().skip(1) {
        let (file, anchors) = line.split_once(' ').unwrap();
        let html = fs::read_to_string(site.path(&format!("out/{file}"))).expect(file);
        for anchor in anchors.split(' ') {
            assert!(html.contains(&format!(" id=\"{anchor}\"")), "{file}#{anchor} is gone");
        }
    }
}

#[test]
fn names_of_rules() {
    let released = "unformattable missing-file unended-definition unended-condition unknown-macro \
        text-as-request indented-macro eaten-text broken-escape undefined-name \
        unknown-character ignored-arguments table-format table-cell equation unclosed-block \
        stray-end crossed-blocks misplaced-macro missing-argument unknown-argument \
        list-options line-scope unknown-font font-left-on bad-request unsafe-request \
        unportable unbreakable-line wide-table missing-title prologue section-mismatch \
        name-section empty-page missing-page missing-date date-format missing-source \
        name-content section-order duplicate-section heading-typo text-before-heading \
        needless-paragraph empty-block short-line unknown-library empty-macro open-inset \
        fill-mode deprecated-macro single-argument needless-argument unclosed-quote \
        needless-escape option-hyphen blank-line leading-space trailing-space tab-in-text \
        comment-style new-sentence attached-punctuation reference-list self-reference \
        unmarked-author";
    let listed = format!("\n{}", Site::new().out("rman --rules"));
    released.split(' ').for_each(|rule| assert_has(&listed, &format!("\n{rule} ")));
}

#[test]
fn features_of_the_package() {
    // These tests are built with `cli`, which has always brought `json`.
    const { assert!(cfg!(feature = "json")) };
    let manifest = include_str!("../../../Cargo.toml");
    for feature in ["\ndefault = [\"cli\"]", "\ncli = [", "\njson = ["] {
        assert_has(manifest, feature);
    }
}
