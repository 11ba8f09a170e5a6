//! One job for each run: which options go together, and the help for each job.

use std::collections::BTreeSet;

use crate::site::{Site, assert_has, assert_lacks};

/// The jobs that man-db has, and then rman's own, each with a command line that succeeds.
const MAN_DB_JOBS: [&str; 4] = ["-w tea", "--recode=UTF-8 tea", "-k tea", "-f tea"];
const OWN_JOBS: [&str; 12] = [
    "--fetch tea",
    "--search=tea",
    "--explain=tea",
    "--lint tea",
    "--compare man/man1/tea.1 man",
    "--snapshot=texts man",
    "--lsp",
    "--site=out tea",
    "--generate=bash",
    "--complete=t",
    "--install-links=bin",
    "--remove-links=bin",
];

/// rman's own options, other than those that start a job.
const OWN_OPTIONS: &str = "--outline --heading=NAME --option=-a --tidy --strict --fragment --link=x \
    --fail-on=error --disable=style --references --browse --color=never --max-width=60 \
    --examples --pedantic --width=60";

/// Options of man-db, with a value where they need one.
const MAN_DB_OPTIONS: &str =
    "-Pcat -rprompt --nh --nj -7 -Eascii -pt --warnings -i -a -S1 -LC -u -d";

fn site() -> Site {
    let site = Site::new();
    let page = ".TH TEA 1 2024-03-01 tea\n.SH NAME\ntea \\- brew\n.SH OPTIONS\n.TP\n.B \\-a\nAll.\n.SH EXAMPLES\nNone.\n";
    site.write("man/man1/tea.1", page);
    site.run("rman --snapshot=texts --snapshot-update man");
    site
}

fn name(words: &str) -> &str {
    words.split([' ', '=']).next().unwrap()
}

/// The long options that a help lists.
fn listed(help: &str) -> BTreeSet<&str> {
    let lines = help.lines().filter(|line| line.starts_with("  -") || line.starts_with("      --"));
    let spellings = lines.map(|line| line.trim_start().split("  ").next().unwrap());
    spellings
        .flat_map(|all| all.split([',', ' ', '=', '[']))
        .filter(|w| w.starts_with("--"))
        .collect()
}

#[test]
fn two_jobs_are_refused_by_name_unless_both_are_man_dbs() {
    let site = site();
    let jobs = || MAN_DB_JOBS.into_iter().chain(OWN_JOBS);
    for (first, second) in jobs().flat_map(|first| jobs().map(move |second| (first, second))) {
        let run = site.run(&format!("rman {first} {second}"));
        if first == second && first.starts_with("--compare") {
            assert_has(&run.err, "needs two files");
        } else if first == second || [first, second].iter().all(|job| MAN_DB_JOBS.contains(job)) {
            assert_eq!(run.status, 0, "{first} {second}: {}", run.err);
        } else {
            assert_eq!((run.status, run.out.as_str()), (1, ""), "{first} {second}");
            [first, second].iter().for_each(|job| assert_has(&run.err, name(job)));
        }
    }
}

#[test]
fn an_option_of_rmans_is_refused_by_exactly_the_jobs_whose_help_lacks_it() {
    let site = site();
    for job in MAN_DB_JOBS.into_iter().chain(OWN_JOBS) {
        let help = site.out(&format!("rman {} --help", name(job)));
        for option in OWN_OPTIONS.split_whitespace() {
            let run = site.run(&format!("rman {option} {job}"));
            if option.starts_with("--width") && job.starts_with("--snapshot") {
                assert_has(&run.err, "1 page differs");
            } else if listed(&help).contains(name(option)) {
                assert_eq!(run.status, 0, "{option} {job}: {}", run.err);
            } else {
                assert_eq!(run.status, 1, "{option} {job}");
                [option, job].iter().for_each(|words| assert_has(&run.err, name(words)));
            }
        }
    }
    for option in ["--fail-on=error", "--disable=style", "--references"] {
        let wanted = format!("rman: {} needs --lint\n", name(option));
        assert_eq!(site.run(&format!("rman {option} tea")).err, wanted);
    }
}

#[test]
fn options_of_man_db_and_all_in_manopt_go_with_every_job() {
    let site = site();
    for job in MAN_DB_JOBS.into_iter().chain(OWN_JOBS).chain(["tea"]) {
        site.out(&format!("rman {MAN_DB_OPTIONS} {job}"));
        site.out(&format!("MANOPT='{OWN_OPTIONS}' rman {job}"));
    }
    assert_has(&site.out("MANOPT=-w rman --site=out tea"), "1 page written");
    assert_has(&site.out("MANOPT=-w rman --outline tea"), "man1/tea.1");
}

#[test]
fn a_site_refuses_another_format() {
    let site = site();
    assert_has(&site.run("rman -Tjson --site=out tea").err, "-Tjson does not go");
    assert!(!site.path("out").exists());
}

#[test]
fn the_short_help_fits_a_screen_and_man_has_the_long_one() {
    let site = site();
    let (short, all) = (site.out("rman --help"), site.out("rman --help=all"));
    assert!(short.lines().count() <= 40 && short.lines().all(|line| line.len() < 80), "{short}");
    OWN_JOBS.iter().for_each(|job| assert_has(&short, name(job)));
    assert_eq!(listed(&site.out("man --help")), listed(&all));
    assert!(OWN_OPTIONS.split_whitespace().all(|option| listed(&all).contains(name(option))));
}

#[test]
fn bash_completes_what_fits_the_job() {
    let site = site();
    site.write("rman.bash", site.out("rman --generate=bash"));
    let offered = |line: &str| {
        let script =
            r#". ./rman.bash; COMP_LINE=$0 COMP_POINT=${#0}; _rman rman; echo "${COMPREPLY[*]}""#;
        let mut bash = std::process::Command::new("bash");
        let output = bash.args(["-c", script, line]).current_dir(&site.root).output();
        output.map(|output| String::from_utf8(output.stdout).unwrap().trim_end().to_owned())
    };
    let Ok(for_lint) = offered("rman --lint --") else { return crate::site::skip("no bash") };
    assert_has(&for_lint, "--fail-on");
    assert_lacks(&for_lint, "--site");
    for (line, wanted) in [
        ("rman --fa", ""),
        ("rman --li", "--link --lint"),
        ("rman -Tm", "-Tmarkdown"),
        ("rman --fix -T", "-Tjson -Tsarif"),
        ("rman --lint --fail-on=", "style warning error"),
        ("rman --color=a", "auto always"),
        ("rman --generate ", "bash zsh fish man"),
    ] {
        assert_eq!(offered(line).unwrap(), wanted, "{line}");
    }
}

#[test]
fn a_value_that_must_be_attached_is_not_taken_for_a_page() {
    for (words, wanted) in
        [("-T html", "-Thtml"), ("--lint -T json", "-Tjson"), ("--color never", "--color=never")]
    {
        assert_eq!(
            site().run(&format!("rman {words} tea")).err,
            format!("rman: write {wanted}, without a space\n")
        );
    }
}
