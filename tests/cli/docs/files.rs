//! The files that the commands of the docs speak of.

use super::needs::OPTIONAL_PROGRAMS;
use super::read;
use crate::site::{PROGRAM, Site, gzip, installed};

/// A stand-in for the page that most examples use.
const TAR: &str = r".TH TAR 1
.SH NAME
tar \- pack files into an archive
.SH OPTIONS
.TP
.B \-x
Extract the archive.
.TP
.B \-z
Compress it.
.TP
.BI \-f \ FILE
Name it.
.TP
.B \-h
Follow links.
.TP
.BI \-\-exclude= PATTERN
Leave files out.
.SH EXAMPLES
.EX
tar \-xf a.tar
.EE
";

const TEA: &str = r".TH TEA 1 2024-03-01 tea
.SH NAME
tea \- brew a cup
.SH OPTIONS
.TP
.BR \-m , \ \-\-milk
Add a little warm milk to the cup
";

const HELP: &str = "Brew a cup.

Usage: tea [OPTIONS]

Options:
  -m, --milk  Add milk";

/// The variables that a command runs with in the site.
pub const VARIABLES: &str =
    "PATH=$T/bin MANPATH=$T/manual DPKG_ROOT=$T/root BROWSER=true PAGER=cat";

/// The machine's programs that commands may use. Its own `PATH` would bring its pages in.
const PROGRAMS: [&str; 4] = ["cat", "env", "mkdir", "true"];

pub fn site() -> Site {
    let site = Site::new();
    site.directory("home");
    site.link("bin/rman", PROGRAM);
    site.link("bin/cargo", env!("CARGO"));
    for name in PROGRAMS.iter().chain(&OPTIONAL_PROGRAMS) {
        if let Some(program) = installed(name) {
            site.link(&format!("bin/{name}"), program.to_str().unwrap());
        }
    }
    add_manual(&site);
    add_project(&site);
    site
}

/// Installs some pages in `manual/`, and a package whose page was left out.
fn add_manual(site: &Site) {
    site.write("manual/man1/rman.1", read("man/rman.1"));
    site.write("manual/man1/tar.1", TAR);
    for page in ["man1/git-add.1", "man1/git-commit.1", "man1/git-push.1", "man3/printf.3"] {
        site.page(&format!("manual/{page}"), "a stand-in");
    }
    let package = "Package: coreutils\nStatus: install ok installed\nVersion: 1\n";
    site.write("root/var/lib/dpkg/status", package);
    site.write("root/var/lib/dpkg/info/coreutils.list", "/usr/share/man/man1/ls.1.gz\n");
}

/// Makes the working directory the Git repository of a program called tea.
fn add_project(site: &Site) {
    site.script("tea", &format!("echo '{HELP}'"));
    site.write("tea.1", format!("{TEA}.SH SEE ALSO\n.Br kettle (8)\n"));
    site.write("man/tea.1", format!("{TEA}.SH FILES\nNone.\n"));
    site.write("old/tea.1", TEA.replace("warm", "cold") + ".TP\n.B \\-\\-lemon\nAdd lemon\n");
    site.write("paper.me", read("tests/format/documents/orchard.me"));
    site.write("paper.ms", read("tests/format/documents/orchard.ms"));

    let mut archive = tar::Builder::new(Vec::new());
    archive.append_path_with_name(site.path("man/tea.1"), "man/man1/tea.1").unwrap();
    site.write("tea-1.1.tar.gz", gzip(archive.into_inner().unwrap()));

    site.write(".git/HEAD", "ref: refs/heads/main\n");
    site.directory(".git/objects");
    site.directory(".git/refs");
}
