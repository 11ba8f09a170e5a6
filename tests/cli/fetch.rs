//! `--fetch`, with the real package managers and repositories that the tests build.
//!
//! Each manager gets a database of its own in the test's directory, and a `file:` repository.

use std::process::Command;
use std::thread;
use std::time::Duration;

use crate::site::{PROGRAM, Run, Site, assert_has, assert_lacks, installed, skip};

/// Shell functions for all scripts. `page FILE TEXT` writes a compressed page.
const COMMON: &str = r#"set -eu
page() { mkdir -p "${1%/*}"; n=${1##*/}; printf '.TH X 1\n.SH NAME\n%s \\- %s\n' "${n%%.*}" "$2" | gzip -n >"$1"; }
"#;

/// `build NAME VERSION` packs the directory `files`, and `install NAME VERSION` drops its pages.
const APT: &str = r#"
build() {
    mkdir -p files/DEBIAN repo && chmod 755 files/DEBIAN
    printf 'Package: %s\nVersion: %s\nArchitecture: all\nMaintainer: A <a@b.invalid>\nDescription: x\n' "$1" "$2" >files/DEBIAN/control
    printf '#!/bin/sh\n[ -n "$DPKG_MAINTSCRIPT_NAME" ] || touch %s/ran\n' "$PWD" >files/DEBIAN/prerm && chmod 755 files/DEBIAN/prerm
    dpkg-deb -b files "repo/$1_$2.deb" && rm -r files && publish
}
publish() {
    (cd repo && for f in *.deb; do
        dpkg-deb -f "$f"; printf 'Filename: ./%s\nSize: %s\nSHA256: %s\n\n' "$f" "$(wc -c <"$f")" "$(sha256sum <"$f" | cut -c-64)"
    done >Packages)
}
install() {
    dpkg --force-not-root,bad-path,script-chrootless --log=/dev/null --path-exclude='/usr/share/man/*' -i "repo/$1_$2.deb"
}
"#;

const APT_SYSTEM: &str = r#"
mkdir -p root/var/lib/dpkg/info root/var/lib/dpkg/updates root/var/lib/dpkg/alternatives root/etc/apt && : >root/var/lib/dpkg/status
echo "deb [trusted=yes] file:$PWD/repo ./" >root/etc/apt/sources.list
echo "Dir \"$PWD/root\"; APT::Update::Post-Invoke { \"touch $PWD/ran\"; };" >apt.conf
man=files/usr/share/man
page $man/man1/tea.1.gz 'brew leaves'; page $man/man1/tea-pour.1.gz 'fill a cup'; page $man/man5/old.5.gz 'soon gone'
ln -s tea.1.gz $man/man1/chai.1.gz; build tea 1.0-1; install tea 1.0-1
page $man/man1/tea.1.gz 'brew better'; build tea 2.0-1
mkdir -p $man/man1; ln -s tea.1.gz $man/man1/cuppa.1.gz; build cuppa 1; install cuppa 1
page $man/man3/steep.3.gz 'wait'; build tea-dev 1
page $man/man2/boil.2.gz 'heat water'; build manpages-dev 1
printf '%s\n' auto /usr/bin/drink drink.1.gz /usr/share/man/man1/drink.1.gz '' /usr/bin/tea 5 /usr/share/man/man1/tea.1.gz '' \
    >root/var/lib/dpkg/alternatives/drink
"#;

struct Machine {
    site: Site,
    variables: String,
    functions: &'static str,
}

impl Machine {
    /// Returns nothing, and says so, if a program is missing.
    fn new(programs: &[&str], functions: &'static str, setup: &str) -> Option<Self> {
        let path = std::env::var("PATH").unwrap_or_default();
        if let Some(missing) = programs.iter().find(|name| installed(name).is_none()) {
            skip(&format!("{missing} is not installed"));
            return None;
        }
        let path = shell_words::quote(&path);
        let variables = format!("PATH=$T/bin:{path} DPKG_ROOT=$T/root APT_CONFIG=$T/apt.conf");
        let machine = Self { site: Site::new(), variables, functions };
        machine.site.directory("home");
        machine.shell(setup);
        Some(machine)
    }

    fn with_apt() -> Option<Self> {
        Self::new(&["apt-get", "dpkg", "dpkg-deb"], APT, APT_SYSTEM)
    }

    /// Runs a script that must succeed, and returns what it has printed on both streams.
    fn shell(&self, script: &str) -> String {
        let mut shell = Command::new("/bin/sh");
        shell.args(["-c", &[COMMON, self.functions, "exec 2>&1\n", script].concat(), PROGRAM]);
        shell.env_clear().envs(self.site.parse(&format!("{} sh", self.variables)).0);
        let output = shell.current_dir(&self.site.root).output().unwrap();
        let text = String::from_utf8_lossy(&output.stdout).into_owned();
        assert!(output.status.success(), "{text}");
        text
    }

    fn run(&self, words: &str) -> Run {
        self.site.run(&format!("{} rman {words}", self.variables))
    }

    #[track_caller]
    fn out(&self, words: &str) -> String {
        self.site.out(&format!("{} rman {words}", self.variables))
    }

    fn store(&self) -> Vec<String> {
        self.site.files_in("home/.local/share/rman/man")
    }
}

#[test]
fn apt_gets_the_installed_version_which_is_then_there_without_a_repository() {
    let Some(machine) = Machine::with_apt() else { return };
    assert_has(&machine.run("tea").err, "'rman --fetch tea'");
    assert_has(&machine.out("--fetch tea pour"), "fill a cup");
    machine.shell("rm -r repo");
    for words in ["tea", "--fetch tea", "chai", "drink", "-k leaves", "--search=leaves"] {
        assert_has(&machine.out(words), "brew leaves");
    }
    assert_eq!(machine.store(), ["man1", "man5", "rman.fetched"]);
    assert!(!machine.site.path("ran").exists(), "a hook or a package's script has been run");
}

#[test]
fn a_link_or_an_alternative_leads_to_the_package_that_has_the_page() {
    for name in ["cuppa", "drink"] {
        let Some(machine) = Machine::with_apt() else { return };
        assert_has(&machine.run(name).err, "--fetch");
        assert_has(&machine.out(&format!("--fetch {name}")), "brew leaves");
    }
}

#[test]
fn an_upgrade_makes_a_page_out_of_date_until_it_is_fetched_again() {
    let Some(machine) = Machine::with_apt() else { return };
    machine.out("--fetch tea");
    assert_eq!(machine.run("tea").err, "");
    machine.shell("install tea 2.0-1");
    assert_has(&machine.run("tea").err, "tea(1) is out of date: it is from tea 1.0-1");
    assert_has(&machine.out("--fetch tea"), "brew better");
    assert_eq!((machine.run("tea").err.as_str(), machine.run("old").status), ("", 16));
}

#[test]
fn a_version_that_is_gone_gives_way_to_the_nearest() {
    let Some(machine) = Machine::with_apt() else { return };
    machine.shell(
        "rm repo/tea_1.0-1.deb; page files/usr/share/man/man1/tea.1.gz far; build tea 10.0-1",
    );
    let run = machine.run("--fetch tea");
    assert_has(&run.out, "brew better");
    assert_has(&run.err, "took the nearest, 2.0-1");
    assert_lacks(&run.err, "out of date");
}

#[test]
fn no_name_gets_all_and_another_name_is_tried_as_a_package() {
    let Some(machine) = Machine::with_apt() else { return };
    let run = machine.run("--fetch=image");
    assert_has(&run.err, "fetching 2 packages (");
    assert_eq!((run.status, run.out.as_str()), (0, ""));
    assert_has(&machine.out("-M image cuppa"), "brew leaves");
    assert_eq!(machine.out("--fetch tea-dev"), "");
    assert_has(&machine.out("3 steep"), "wait");
    assert_has(&machine.out("--fetch 2 boil"), "heat water");
    let run = machine.run("--fetch=nowhere nosuch");
    assert!(!machine.site.path("nowhere").exists());
    assert_eq!(run.status, 16);
    assert_has(&run.err, "no repository has a package nosuch");
}

#[test]
fn each_failure_has_its_message_and_leaves_the_store_whole() {
    let Some(machine) = Machine::with_apt() else { return };
    machine.out("--fetch tea-dev");
    let before = machine.store();
    let fails = |variables: &str, cause: &str| {
        let run = machine.site.run(&format!("{} {variables} rman --fetch tea", machine.variables));
        assert_eq!((run.status, run.out.as_str()), (2, ""), "{}", run.err);
        assert_has(&run.err, cause);
        assert_eq!(machine.store(), before);
    };
    fails("XDG_DATA_HOME=$T/apt.conf/data", "cannot store pages");
    fails("PATH=$T/nowhere", "apt-get is needed");
    assert_has(&machine.shell("trap '' XFSZ; ulimit -f 0; ! \"$0\" --fetch tea"), "File too large");
    machine.shell("echo damage >>repo/tea_1.0-1.deb");
    fails("", "apt-get says");
    machine.shell("rm -r repo");
    fails("", "cannot get tea from the repositories");
}

#[test]
fn an_interrupt_stops_the_download_and_clears_it_away() {
    let Some(machine) = Machine::with_apt() else { return };
    machine.site.script("bin/apt-get", "touch \"$HOME/started\"; exec sleep 60");
    let child =
        machine.site.command(&format!("{} rman --fetch tea", machine.variables)).spawn().unwrap();
    while !machine.site.path("home/started").exists() {
        thread::sleep(Duration::from_millis(10));
    }
    assert_has(&machine.run("--fetch tea").err, "another rman is fetching");
    machine.shell(&format!("kill -INT {}", child.id()));
    assert_has(&String::from_utf8_lossy(&child.wait_with_output().unwrap().stderr), "interrupted");
    assert_eq!(machine.store(), [""; 0]);
}

/// The packages' files lie below the test's directory, and rpm's database in its home.
const DNF: &str = r#"
build() {
    page "files$PWD/usr/share/man/man1/tea.1.gz" "$2"; ln "files$PWD/usr/share/man/man1/tea.1.gz" "files$PWD/usr/share/man/man1/chai.1.gz"
    echo "$2" >"files$PWD/usr/tea"
    printf '%s\n' 'Name: tea' "Version: $1" 'Release: 1' 'Summary: x' 'License: MIT' 'BuildArch: noarch' '%description' x \
        '%install' "cp -a $PWD/files/. %{buildroot}" '%files' "$PWD/usr/tea" "%doc $PWD/usr/share/man/man1/*" >tea.spec
    rpmbuild --quiet -bb --define "_rpmdir $PWD/repo" tea.spec && rm -r files && createrepo_c repo
}
install() { rpm -U --nodeps --excludedocs "repo/noarch/tea-$1-1.noarch.rpm"; }
repository() { printf '[main]\nreposdir=\n[local]\nname=local\nbaseurl=file://%s/repo\ngpgcheck=%s\n' "$PWD" "$1" >dnf.conf; }
"#;

#[test]
fn dnf_gets_the_installed_version_and_holds_to_signatures() {
    let setup = r#"
        echo "%_dbpath $HOME/.rpmdb" >home/.rpmmacros
        printf '#!/bin/sh\nexec %s --config=%s/dnf.conf --releasever=1 "$@"\n' "$(command -v dnf)" "$PWD" >dnf
        mkdir bin; chmod +x dnf; mv dnf bin
        build 1 'brew leaves'; build 2 'brew it better'; install 1; repository 1"#;
    let Some(machine) = Machine::new(&["dnf", "rpm", "rpmbuild", "createrepo_c"], DNF, setup)
    else {
        return;
    };
    assert_has(&machine.run("tea").err, "'rman --fetch tea'");
    assert_has(&machine.run("--fetch tea").err, "tea is not signed by a key that rpm knows");
    machine.shell("repository 0");
    assert_has(&machine.out("--fetch tea"), "brew leaves");
    assert_eq!(machine.run("chai").err, "");
    machine.shell("install 2");
    assert_has(&machine.run("tea").err, "out of date");
    assert_has(&machine.out("--fetch chai"), "brew it better");
}

/// pacman reads only `/etc/pacman.conf`, so `inside` runs a command with another file in its place.
const PACMAN: &str = r#"
inside() { unshare --map-root-user --mount sh -c 'mount --bind pacman.conf /etc/pacman.conf && exec "$@"' sh "$@"; }
release() {
    page "files$PWD/man/man1/tea.1.gz" "$2"
    printf 'pkgname = tea\npkgver = %s-1\narch = any\nsize = 1\n' "$1" >files/.PKGINFO
    (cd files && tar -czf "../repo/tea-$1-1-any.pkg.tar.gz" .PKGINFO "${OLDPWD#/}/man") && rm -r files
    repo-add repo/own.db.tar.gz "repo/tea-$1-1-any.pkg.tar.gz"
    inside pacman --noconfirm -U "repo/tea-$1-1-any.pkg.tar.gz"
}
"#;

#[test]
fn pacman_gets_the_pages_that_it_was_told_not_to_extract() {
    let setup = r#"
        mkdir repo db cache
        printf '%s\n' '[options]' "DBPath = $PWD/db" "CacheDir = $PWD/cache" 'LogFile = /dev/null' "HookDir = $PWD/cache" \
            'SigLevel = Never' 'Architecture = auto' 'NoExtract = */man/*' '[own]' "Server = file://$PWD/repo" >pacman.conf"#;
    let Some(machine) = Machine::new(&["pacman", "repo-add", "bsdtar", "unshare"], PACMAN, setup)
    else {
        return;
    };
    if machine.shell("inside true || echo refused").contains("refused") {
        return skip("this user cannot make a mount namespace");
    }
    machine.shell("release 1 'brew leaves'");
    assert_has(&machine.shell("! inside \"$0\" tea"), "the package tea is installed without");
    assert_has(&machine.shell("inside \"$0\" --fetch tea"), "brew leaves");
    machine.shell("release 2 'brew better'");
    assert_has(&machine.shell("inside \"$0\" tea"), "out of date");
}
