//! Pages from outside the manpath: archives and toolchains, and what is said when there is none.

use std::fs;

use crate::site::{Site, assert_has, assert_lacks, gzip, source};

/// Writes a tar archive with pages at some paths.
fn archive(site: &Site, name: &str, pages: &[(&str, &str)]) {
    let mut builder = tar::Builder::new(Vec::new());
    for (path, text) in pages {
        let mut header = tar::Header::new_gnu();
        header.set_size(text.len() as u64);
        builder.append_data(&mut header, path, text.as_bytes()).unwrap();
    }
    site.write(name, gzip(builder.into_inner().unwrap()));
}

#[test]
fn an_archive_serves_as_a_manual_for_every_job() {
    let site = Site::with_pages("man/man1/other.1");
    let page = source("tea", "brew leaves");
    archive(
        &site,
        "tea.tar.gz",
        &[("share/man/man1/tea.1", &page), ("share/man/man1/chai.1", ".so man1/tea.1\n")],
    );
    assert_has(&site.out("rman -M tea.tar.gz chai"), "brew leaves");
    assert_has(&site.out("rman -M tea.tar.gz:man -k ."), "other (1)");
    assert_has(&site.out("rman -M tea.tar.gz --site=out"), "1 page written");
    assert_has(&site.out("rman --lint tea.tar.gz"), "tea.tar.gz/man1/tea.1:1:1: style");
    assert_eq!(site.run("rman -M tea.tar.gz other").status, 16);
    assert_has(&site.run("rman tea.tar.gz").err, "'rman -M tea.tar.gz -k .'");
}

#[test]
fn an_archive_that_has_changed_is_read_again_and_one_without_pages_is_named() {
    let site = Site::new();
    for summary in ["first", "again"] {
        archive(&site, "tea.tgz", &[("tea.1", &source("tea", summary))]);
        assert_has(&site.out("rman -M tea.tgz tea"), summary);
    }
    archive(&site, "tea.tgz", &[("man/de/man1/tea.1", &source("tea", "Tee"))]);
    assert_has(&site.run("rman -M tea.tgz -k .").err, "choose one of these with -L: de");
    archive(&site, "tea.tgz", &[("README", "text")]);
    assert_eq!(
        site.run("rman -M tea.tgz tea").err,
        "rman: tea.tgz: the archive has no manual pages\n"
    );
    site.write("tea.deb", "text");
    assert_has(&site.run("rman -M tea.deb tea").err, "tea.deb: not a directory, a .deb");
}

/// A program that leaves a trace if it is run.
fn program(site: &Site, path: &str) {
    site.script(path, &format!("touch {}", site.path("ran").display()));
}

#[test]
fn pages_are_found_where_a_command_lives_and_the_command_is_not_run() {
    let site = Site::with_pages(
        "lib/node_modules/pack/man/man1/pack-add.1 lib/node_modules/flat/man/flat.1 \
         venvs/snake/share/man/man1/snake.1 nix/store/bbb-jam-1.7-man/share/man/man1/jam.1.gz",
    );
    site.write("lib/node_modules/pack/package.json", "{}");
    for (name, real) in [
        ("pack", "lib/node_modules/pack/dist/cli/main.js"),
        ("flat", "lib/node_modules/flat/flat.js"),
        ("snake", "venvs/snake/bin/snake"),
        ("jam", "nix/store/aaa-jam-1.7-bin/bin/jam"),
    ] {
        program(&site, real);
        site.link(&format!("bin/{name}"), &format!("../{real}"));
    }
    for (words, name) in
        [("pack add", "pack-add"), ("flat", "flat"), ("snake", "snake"), ("jam", "jam")]
    {
        assert_has(&site.out(&format!("PATH=$T/bin rman {words}")), &format!("{name} - a page"));
    }
    assert_eq!(site.run("PATH=$T/bin rman -M man snake").status, 16);
    assert!(!site.path("ran").exists());
}

#[test]
fn a_proxy_of_rustup_has_the_pages_of_the_toolchain_that_it_would_run() {
    let site = Site::new();
    ["cargo/bin/rustup", "cargo/bin/cargo"].iter().for_each(|path| program(&site, path));
    for name in ["stable", "nightly", "nightly-2024-03-01"] {
        site.page(
            &format!("home/.rustup/toolchains/{name}-host/share/man/man1/cargo-build.1"),
            &format!("of {name}."),
        );
    }
    site.write("home/.rustup/settings.toml", "default_toolchain = \"stable-host\"\n");
    let shown =
        |variables: &str| site.out(&format!("{variables} PATH=$T/cargo/bin rman cargo build"));
    assert_has(&shown(""), "of stable.");
    site.write("rust-toolchain.toml", "[toolchain]\nchannel = \"nightly\"\n");
    assert_has(&shown(""), "of nightly.");
    assert_has(&shown("RUSTUP_TOOLCHAIN=nightly-2024-03-01"), "of nightly-2024-03-01.");
}

#[test]
fn a_miss_says_what_will_work_and_keeps_its_status() {
    let site = Site::with_pages("man/man5/teatab.5 man/man1/brew-tea.1");
    program(&site, "bin/tee");
    site.write(
        "root/var/lib/dpkg/status",
        "Package: pots\nStatus: install ok installed\nVersion: 1\n",
    );
    site.write("root/var/lib/dpkg/info/pots.list", "/usr/share/man/man1/kettle.1.gz\n");
    for (words, remedy) in [
        (
            "kettle",
            "the package pots is installed without this page; 'rman --fetch kettle' gets it",
        ),
        ("tee", "'rman --from-help tee'"),
        ("etc/teatab", "etc/teatab has the page teatab(5); run 'rman 5 teatab'"),
    ] {
        let run = site.run(&format!("DPKG_ROOT=$T/root PATH=$T/bin rman {words}"));
        assert_eq!(
            (run.status, run.out.as_str(), run.err.lines().count()),
            (16, "", 2),
            "{}",
            run.err
        );
        assert_has(&run.err, remedy);
    }
    assert_lacks(&site.run("DPKG_ROOT=$T/root rman 5 kettle").err, "--fetch");
    assert!(!fs::exists(site.path("ran")).unwrap());
}
