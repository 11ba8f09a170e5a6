//! Files stay whole when rman is killed, runs out of space, or meets a second rman.

use std::collections::BTreeMap;
use std::process::Command;
use std::time::{Duration, Instant};
use std::{fs, thread};

use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

use crate::repairs::TOP;
use crate::site::{PROGRAM, Site, assert_has, assert_lacks, gzip};

const PAGES: usize = 20;
const TRIALS: usize = 12;

type Files = BTreeMap<String, Vec<u8>>;

/// A command that changes every file of a directory.
struct Job {
    line: &'static str,
    directory: &'static str,
    prepare: fn() -> Site,
}

const JOBS: [Job; 3] = [
    Job { line: "--fix docs", directory: "docs", prepare: faulty_pages },
    Job { line: "--fix docs", directory: "docs", prepare: faulty_pages_with_second_names },
    Job { line: "--site=out -M .", directory: "out", prepare: outdated_site },
];

/// The page's repairs make it longer, and leave its last line where a cut would show.
fn page(number: usize, word: &str) -> String {
    format!("{TOP}{}The end.\n", format!(".B --{word}\n").repeat(10 * number + 1))
}

fn faulty_pages() -> Site {
    let site = Site::new();
    (0..PAGES).for_each(|n| site.write(&format!("docs/tea{n}.1"), page(n, "milk")));
    site
}

fn faulty_pages_with_second_names() -> Site {
    let site = faulty_pages();
    for name in site.files_in("docs") {
        fs::hard_link(site.path("docs").join(&name), site.path(&name)).unwrap();
    }
    site
}

fn outdated_site() -> Site {
    let site = Site::new();
    let write = |word| (0..PAGES).for_each(|n| site.write(&format!("man1/t{n}.1"), page(n, word)));
    write("milk");
    site.out("rman --site=out -M .");
    write("sugar");
    site
}

impl Job {
    fn files(&self, site: &Site) -> Files {
        let read = |name: &str| fs::read(site.path(self.directory).join(name)).unwrap();
        site.files_in(self.directory).into_iter().map(|name| (name.clone(), read(&name))).collect()
    }

    /// Lets `disturb` run the job, and checks that every file is then the old or the new one, and
    /// that the next run finishes the work and leaves nothing else behind.
    fn survives(&self, mut disturb: impl FnMut(&Site, Duration)) {
        let line = format!("rman {}", self.line);
        let site = (self.prepare)();
        let (old, start) = (self.files(&site), Instant::now());
        site.out(&line);
        let (duration, new) = (start.elapsed(), self.files(&site));
        assert_ne!(old, new);
        for _ in 0..TRIALS {
            let site = (self.prepare)();
            disturb(&site, duration);
            let found = self.files(&site);
            for name in old.keys() {
                // A kill inside the one write to a file with two names leaves its old text beside it.
                let text = found.get(&format!(".{name}.rman-old~")).unwrap_or(&found[name]);
                assert!(*text == old[name] || *text == new[name], "{line} has damaged {name}");
            }
            site.out(&line);
            assert!(self.files(&site) == new, "{line} leaves {:?}", site.files_in(self.directory));
        }
    }
}

fn random() -> TestRng {
    TestRng::deterministic_rng(RngAlgorithm::ChaCha)
}

#[test]
fn a_kill_at_any_moment_leaves_every_file_whole() {
    let mut random = random();
    for job in JOBS {
        job.survives(|site, duration| {
            let mut child = site.command(&format!("rman {}", job.line)).spawn().unwrap();
            thread::sleep(duration * (random.next_u32() % 100) / 100);
            child.kill().and_then(|()| child.wait()).unwrap();
        });
    }
}

#[test]
fn a_lack_of_space_leaves_every_file_whole() {
    let mut random = random();
    for job in JOBS {
        job.survives(|site, _| {
            // Past the limit a write fails if the signal is ignored, and otherwise kills the writer.
            let trap = ["trap '' XFSZ", ":"][random.next_u32() as usize % 2];
            let blocks = random.next_u32() % 3;
            let script =
                format!("{trap}; ulimit -c 0; ulimit -f {blocks}; exec \"$0\" {}", job.line);
            let mut shell = Command::new("/bin/sh");
            shell.args(["-c", &script, PROGRAM]).current_dir(&site.root);
            shell.env_clear().envs(site.parse("rman").0);
            assert!(!shell.output().unwrap().status.success());
        });
    }
}

#[test]
fn two_runs_at_once_both_succeed() {
    for job in JOBS {
        job.survives(|site, _| {
            let runs = [(); 2].map(|()| site.command(&format!("rman {}", job.line)).spawn());
            for output in runs.map(|child| child.unwrap().wait_with_output().unwrap()) {
                assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
            }
        });
    }
}

fn index(site: &Site) -> String {
    fs::read_to_string(site.path("out/index.html")).unwrap()
}

#[test]
fn a_site_that_is_written_in_parts_has_the_index_of_one_written_at_once() {
    let site = Site::with_pages("man/man1/a&<b>.1 man/man3/c(d).3pm man/man8/e.8");
    site.link("man/man1/alias.1", "a&<b>.1");
    site.write("README", TOP);
    site.out("rman --site=out");
    site.out("rman --site=out -l README");
    let whole = index(&site);
    assert_has(&whole, "alias(1)");
    for operand in ["e", "-l README"] {
        site.out(&format!("rman --site=out {operand}"));
        assert_eq!(index(&site), whole);
    }
}

#[test]
fn a_page_that_is_added_links_to_the_others_and_one_that_is_deleted_leaves_the_index() {
    let site = Site::with_pages("a.1 b.1");
    site.write("c.1", format!("{TOP}.BR a (1),\n.BR b (1)\n"));
    site.out("rman --site=out -l a.1 b.1");
    fs::remove_file(site.path("out/b.1.html")).unwrap();
    site.out("rman --site=out -l c.1");
    for html in [index(&site), fs::read_to_string(site.path("out/c.1.html")).unwrap()] {
        assert_has(&html, "\"a.1.html\"");
        assert_lacks(&html, "b.1.html");
    }
}

#[test]
fn a_site_of_no_pages_changes_nothing() {
    let site = Site::with_pages("a.1");
    assert_eq!(site.run("rman --site=out nosuch").status, 16);
    assert!(!site.path("out").exists());
    site.out("rman --site=out -l a.1");
    let before = index(&site);
    assert_has(&site.run("rman --site=out").err, "no page was written to out");
    assert_eq!(index(&site), before);
}

#[test]
fn a_site_replaces_a_link_and_never_writes_through_it() {
    let site = Site::with_pages("a.1");
    site.write("notes", "mine");
    ["out/a.1.html", "out/index.html"].iter().for_each(|name| site.link(name, "../notes"));
    site.link("public", "out");
    site.out("rman --site=public -l a.1");
    assert_eq!(fs::read_to_string(site.path("notes")).unwrap(), "mine");
    assert_has(&index(&site), "a.1.html");
}

#[test]
fn a_site_names_the_second_of_two_different_files_with_one_name() {
    let site = Site::with_pages("one/a.1 same/a.1");
    site.page("two/a.1", "another page");
    site.out("rman --site=out -l one/a.1 same/a.1");
    let run = site.run("rman --site=out -l one/a.1 two/a.1");
    assert_eq!(run.err, "rman: two/a.1: left out, because one/a.1 is also a(1)\n");
    assert_eq!(run.status, 2);
}

#[test]
fn recoding_in_place_keeps_other_names_and_other_files() {
    let site = Site::new();
    site.write("a.1", b"th\xe9\n");
    fs::hard_link(site.path("a.1"), site.path("b.1")).unwrap();
    site.write("a.1.gz", gzip("older\n"));
    site.out("man-recode -t UTF-8 --in-place a.1");
    assert_has(&site.run("man-recode -t UTF-8 --in-place a.1.gz").err, "differs from a.1.gz");
    assert_eq!(site.files_in("."), ["a.1", "a.1.gz", "b.1"]);
    assert_eq!(fs::read_to_string(site.path("b.1")).unwrap(), "thé\n");
}
