//! Links, generated files and running with nothing else installed.

use std::fs;
use std::process::Command;

use crate::site::{PROGRAM, Site, assert_has};

#[test]
fn links_are_made_without_overwriting() {
    let site = Site::new();
    site.write("bin/man", "someone else's");
    assert_has(&site.run("rman --install-links bin").err, "bin/man exists");
    assert_eq!(fs::read(site.path("bin/man")).unwrap(), b"someone else's");
    let through_link = Command::new(site.path("bin/whatis")).arg("--help").output().unwrap();
    assert_eq!(through_link.stdout, site.run("rman --as whatis --help").bytes);
    assert_eq!(site.files_in("bin").len(), 16);
}

#[test]
fn links_can_be_chosen_and_removed() {
    let site = Site::new();
    site.write("bin/nroff", "someone else's");
    site.out("rman --install-links bin man whatis tbl");
    site.out("rman --remove-links bin tbl");
    assert_eq!(site.files_in("bin"), ["man", "nroff", "whatis"]);
    site.out("rman --remove-links bin");
    assert_eq!(site.files_in("bin"), ["nroff"]);
    assert_has(&site.run("rman --install-links bin troff").err, "not for 'troff'");
}

#[test]
fn a_link_hands_other_devices_to_the_real_program() {
    let site = Site::with_pages("man/man1/a.1");
    site.out("rman --install-links bin");
    for name in ["groff", "man", "eqn"] {
        site.script(&format!("real/{name}"), "echo real $* with $PATH; exit 7");
    }
    let run = |line: &str, input| site.feed(&format!("PATH=$T/bin:$T/real {line}"), input);
    for line in ["groff -Tpdf x", "groff -ms x", "groff -Z -Tutf8 x", "man -Tps a", "eqn -Tps"] {
        let (arguments, run) = (line.split_once(' ').unwrap().1, run(line, ""));
        assert_eq!((run.status, run.out), (7, format!("real {arguments} with $T/real:$T/bin\n")));
    }
    assert_has(&run("man -t --paper=a5 a", "").out, "%%Creator: rman");
    // rman's tbl has only copied this table.
    assert_has(&run("groff -Tps", ".TS\nl.\na\n.TE\n").out, "real -t -Tps");
    assert_has(&run("groff -Tascii", "own\n").out, "own");
    assert_has(&run("rman --as groff -Tpdf", "").out, "%PDF-");
    assert_has(&site.run("PATH=$T/bin groff -Tpdf").out, "%PDF-");
}

#[test]
fn generated_files_are_current() {
    for (kind, file) in [
        ("man", "man/rman.1"),
        ("bash", "completions/rman.bash"),
        ("zsh", "completions/_rman"),
        ("fish", "completions/rman.fish"),
    ] {
        let kept = fs::read_to_string(format!("{}/{file}", env!("CARGO_MANIFEST_DIR"))).unwrap();
        let fresh = Site::new().out(&format!("rman --generate={kind}"));
        assert!(kept == fresh, "replace {file} with the output of rman --generate={kind}");
    }
}

#[test]
fn own_pages_are_built_in_and_faultless() {
    let site = Site::new();
    assert_has(&site.out("rman --strict rman 5 rman-config"), "MANDB_MAP");
    assert_has(&site.out("rman -k manual"), "rman (1)");
}

#[test]
fn names_are_completed() {
    let site = Site::with_pages("man/man1/git.1 man/man7/gitk.7 man/man1/tar.1");
    assert_eq!(site.out("rman --complete gi"), "git\ngitk\n");
    assert_eq!(site.out("rman -S 7 --complete gi"), "gitk\n");
}

/// What the Dockerfile builds. Root enters it as nobody; anyone else needs a user namespace.
#[cfg(all(target_os = "linux", target_feature = "crt-static"))]
#[test]
fn it_works_in_an_empty_root() {
    use std::os::unix::fs::PermissionsExt;
    let site = Site::with_pages("usr/share/man/man1/tool.1.gz");
    fs::copy(PROGRAM, site.path("rman")).unwrap();
    for path in
        site.path("usr/share/man/man1/tool.1.gz").ancestors().take(6).chain([&*site.path("rman")])
    {
        fs::set_permissions(path, fs::Permissions::from_mode(0o755)).unwrap();
    }
    let enter: &[&str] = match rustix::process::geteuid().is_root() {
        true => &["chroot", "--userspec=65534:65534"],
        false => &["unshare", "--map-root-user", "--root"],
    };
    let inside = |arguments: &[&str]| {
        let mut command = Command::new(enter[0]);
        command.env_clear().env("PATH", "/usr/sbin:/usr/bin:/sbin:/bin");
        command.args(&enter[1..]).arg(&site.root).arg("/rman").args(arguments).output().ok()
    };
    let is_refused = |output: &std::process::Output| {
        String::from_utf8_lossy(&output.stderr).contains("Operation not permitted")
    };
    if inside(&["--version"]).is_none_or(|output| is_refused(&output)) {
        return crate::site::skip("this user cannot change the root directory");
    }
    let out = |arguments| String::from_utf8(inside(arguments).unwrap().stdout).unwrap();
    assert_has(&out(&["tool"]), "tool - a page");
    assert_has(&out(&["rman"]), "SYNOPSIS");
    assert_has(&out(&["-k", "page"]), "tool (1)");
}
