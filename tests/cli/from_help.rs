//! `--from-help`: running a command for its help, and using the page that is made of it.

use std::time::Duration;

use crate::site::{Site, assert_has, assert_lacks};

const HELP: &str = "Usage: brew [OPTION]... COMMAND\nMake tea.\n\nCommands:\n  pour  fill a cup\n\n\
                    Options:\n  -m, --milk       add milk\n      --time=SECS  steep for SECS\n";

fn site_with(script: &str) -> Site {
    let site = Site::new();
    site.write("help", HELP);
    site.script("bin/brew", &script.replace("$T", site.root.to_str().unwrap()));
    site
}

fn line(options: &str) -> String {
    format!("PATH=$T/bin:/usr/bin:/bin SOURCE_DATE_EPOCH=1709251200 rman {options}")
}

#[test]
fn the_page_works_as_any_other() {
    let site = site_with("cat $T/help");
    let out = |options| site.out(&line(&format!("--from-help brew {options}")));
    assert_has(&out(""), "brew - make tea");
    assert_has(&out("--option=--time"), "steep for SECS");
    assert_lacks(&out("--option=--time"), "milk");
    assert_has(&out("--heading=commands"), "fill a cup");
    assert_has(&out("--outline"), "SYNOPSIS");
    assert_has(&out("--search=milk"), "add milk");
    assert_has(&out("-Thtml"), "</html>");
    assert_has(&out("-Tmarkdown"), "add milk");
    assert_has(&out("-Tjson"), r#"{"name":"--time","argument":"SECS""#);
    assert_has(&out("--generate=fish"), "milk");
    assert_has(&out("--generate=fish"), "pour");
    assert_eq!(out("--lint --fail-on=style"), "");
    out("--site=out");
    assert_has(&site.files_in("out").join(" "), "brew.1.html");
}

#[test]
fn the_source_gives_the_same_page() {
    let site = site_with("cat $T/help");
    let source = site.out(&line("--from-help -Tman brew"));
    assert_has(&source, ".TH BREW 1 2024-03-01 brew\n");
    site.write("brew.1", source);
    assert_eq!(site.out(&line("-l brew.1")), site.out(&line("--from-help brew")));
}

#[test]
fn subcommands_are_passed_as_they_are_with_no_shell_and_no_input() {
    let site = site_with("cat $T/help; echo; printf '<%s>' \"$@\"; cat");
    let run = site.feed(&line("--from-help brew pour 'a;b $HOME'"), "typed");
    assert_has(&run.out, "<pour><a;b $HOME><--help>");
    assert_lacks(&run.out, "typed");
    assert_has(&site.out(&line("--from-help=brew pour")), "BREW-POUR(1)");
}

#[test]
fn standard_input_is_named_by_its_usage_or_by_the_operands() {
    let site = site_with("touch $T/ran");
    assert_has(&site.feed(&line("--from-help=-"), HELP).out, "BREW(1)");
    assert_has(&site.feed(&line("--from-help=- brew pour"), HELP).out, "BREW-POUR(1)");
    assert_has(&site.feed(&line("--from-help=-"), b"Br\xfcht Tee auf.\n").out, "ht Tee");
    assert_has(&site.feed(&line("--from-help=-"), "\n").err, "standard input: there is no text");
    assert!(!site.path("ran").exists());
}

#[test]
fn help_counts_on_standard_error_and_after_a_failure_but_warnings_do_not() {
    let page = |script| site_with(script).out(&line("--from-help brew"));
    assert_has(&page("cat $T/help >&2; exit 2"), "add milk");
    assert_lacks(&page("echo 'the kettle is old' >&2; cat $T/help"), "kettle");
    let both = page("echo 'Usage: brew [flags]'; echo '  -hot  boil first' >&2");
    assert_has(&both, "brew [flags]");
    assert_has(&both, "boil first");
}

#[test]
fn a_program_without_help_gets_a_message() {
    for (script, message) in [
        ("true", "'brew --help' printed no help\n"),
        ("echo 'no kettle' >&2; exit 4", "printed no help (exit status: 4); it said: no kettle"),
        ("yes", "'brew --help' printed more than 2 MiB, and was stopped"),
    ] {
        let run = site_with(script).run(&line("--from-help brew"));
        assert_eq!((run.status, &*run.out), (3, ""));
        assert_has(&run.err, message);
    }
    let run = Site::new().run(&line("--from-help brew"));
    assert_eq!((run.status, &*run.err), (16, "rman: there is no command 'brew'\n"));
}

#[test]
fn a_program_that_does_not_end_is_stopped() {
    let run = site_with("sleep 600").run(&line("--from-help brew"));
    assert_eq!(run.status, 3);
    assert_has(&run.err, "'brew --help' did not finish in 10 seconds");
}

#[test]
fn an_interrupt_stops_the_program_and_what_it_started() {
    use std::io::Read;
    use std::os::unix::process::ExitStatusExt;

    use rustix::process::{Pid, Signal, kill_process};

    let site = site_with("mkfifo $T/pipe; sleep 600 >$T/pipe");
    let mut rman = site.command(&line("--from-help brew")).spawn().unwrap();
    while !site.path("pipe").exists() {
        assert!(rman.try_wait().unwrap().is_none());
        std::thread::sleep(Duration::from_millis(10));
    }
    let mut pipe = std::fs::File::open(site.path("pipe")).unwrap();
    kill_process(Pid::from_child(&rman), Signal::INT).unwrap();
    assert_eq!(rman.wait().unwrap().signal(), Some(Signal::INT.as_raw()));
    // The pipe ends when `sleep` does.
    assert_eq!(pipe.read(&mut [0]).unwrap(), 0);
}

#[test]
fn nothing_is_run_without_the_option_or_after_a_usage_error() {
    let site = site_with("touch $T/ran");
    assert_eq!(site.run(&line("brew")).status, 16);
    for (options, message) in [
        ("-Tman brew", "-Tman needs --from-help"),
        ("--from-help", "--from-help needs a command"),
        ("--from-help -w brew", "--from-help does not go with -w"),
        ("--from-help --fix brew", "no file to repair"),
        ("--from-help -Tman --outline brew", "-Tman writes the whole page"),
    ] {
        let run = site.run(&line(options));
        assert_eq!(run.status, 1, "{options}");
        assert_has(&run.err, message);
    }
    assert!(!site.path("ran").exists());
}
