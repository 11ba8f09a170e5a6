//! Compares the reading of shell syntax with `bash -n`, on lines of this machine's scripts.

use std::collections::BTreeSet;
use std::fs;
use std::process::Command;
use std::rc::Rc;

use rman_search::Usage;
use rman_search::explain::{UsageSource, explain};

const MOST_LINES: usize = 3000;

struct NoPages;

impl UsageSource for NoPages {
    fn command(&self, _: &str) -> Option<Rc<Usage>> {
        None
    }

    fn subcommand(&self, _: &str, _: &str) -> Option<Rc<Usage>> {
        None
    }

    fn builtin(&self, _: &str) -> Option<(Rc<Usage>, usize)> {
        None
    }

    fn file_format(&self, _: &str) -> Option<Rc<Usage>> {
        None
    }
}

fn lines_of_scripts() -> Vec<String> {
    let files = ["/usr/bin", "/usr/sbin"].into_iter().flat_map(fs::read_dir).flatten().flatten();
    let small = files.filter(|file| file.metadata().is_ok_and(|own| own.len() < 200_000));
    let texts = small.flat_map(|file| fs::read_to_string(file.path()));
    let is_script = |text: &String| {
        text.lines().next().is_some_and(|first| first.starts_with("#!") && first.ends_with("sh"))
    };
    let mut lines = BTreeSet::new();
    for script in texts.filter(is_script) {
        let own = script.lines().map(str::trim).filter(|line| !line.starts_with('#'));
        lines.extend(own.filter(|line| !line.ends_with('\\')).map(String::from));
    }
    let step = lines.len().div_ceil(MOST_LINES).max(1);
    lines.into_iter().step_by(step).collect()
}

#[test]
#[ignore = "reads the scripts of this machine, and needs bash"]
fn a_line_is_read_if_bash_reads_it_and_refused_if_a_quote_is_open() {
    let (lines, mut wrong) = (lines_of_scripts(), Vec::new());
    assert!(lines.len() > 100, "this machine has too few scripts");
    for line in &lines {
        let mut bash = Command::new("bash");
        let answer = bash.env("LC_ALL", "C").args(["-O", "extglob", "-nc", "--", line]).output();
        let complaint = String::from_utf8_lossy(&answer.unwrap().stderr).into_owned();
        let has_open_quote = ["`\"'", "`''"]
            .iter()
            .any(|quote| complaint.contains(&format!("looking for matching {quote}")));
        // Any other complaint may only mean that the line is a fragment, which rman accepts.
        let is_read = explain(line, &NoPages).is_ok();
        if complaint.is_empty() && !is_read || has_open_quote && is_read {
            wrong.push(line);
        }
    }
    assert!(wrong.is_empty(), "{} of {} lines: {wrong:#?}", wrong.len(), lines.len());
}
