//! How time and memory grow with the page, in each mode and on each shape of page.
//!
//! `cargo bench --bench growth -- [SHAPE | MODE]...`. `RMAN` names another binary to measure.

use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::{env, io};

use wait4::Wait4;

/// About the size of bash(1). Each shape is also made ten times as large.
const LARGE_PAGE: usize = 350_000;
const ROUNDS: usize = 3;

const MODES: [(&str, &[&str]); 10] = [
    ("text", &["tea"]),
    ("html", &["-Thtml", "tea"]),
    ("markdown", &["-Tmarkdown", "tea"]),
    ("json", &["-Tjson", "tea"]),
    ("pdf", &["-Tpdf", "tea"]),
    ("ps", &["-Tps", "tea"]),
    ("lint", &["--lint", "man/man1/tea.1"]),
    ("index", &["--search=documentation"]),
    ("explain", &["--explain=tea pour --o7 -x --missing"]),
    ("complete", &["--generate=fish", "tea"]),
];

const ENTRY: &str =
    ".TP\n.B \\-\\-o%\nSome ordinary documentation, with \\fIemphasis\\fP and of a usual length.\n";
const COMMAND: &str =
    ".TP\n.B pour%\nSome ordinary documentation of a subcommand, of a usual length.\n";

/// The name of each shape, and its source. The pieces at odd places are repeated to fill the page,
/// with a new number for `%` each time.
#[rustfmt::skip]
const SHAPES: [(&str, &[&str]); 19] = [
    ("entries", &["", ENTRY]),
    ("paragraph", &["", "some ordinary documentation ", "\n"]),
    ("word", &["", "documentation", "\n"]),
    ("table", &[".TS\nl l n.\n", "a name\tits description\t12.5\n", ".TE\n"]),
    ("equations", &["", ".EQ\nx = {-b +- sqrt {b sup 2 - 4ac}} over 2a\n.EN\nSome words.\n"]),
    ("macro", &[".de M\n", ENTRY, "..\n.M\n"]),
    ("subcommands", &["", ENTRY, ".SH COMMANDS\n", COMMAND]),
    ("synopsis", &[".SH SYNOPSIS\ntea\n", "[\\-\\-p% value]\n", ".SH COMMANDS\n", COMMAND, "", ENTRY]),
    ("heading", &[".SH ", "a long heading ", "\n", ENTRY]),
    ("help-text", &[".nf\n\\-x  first\n", "    more of the same description\n"]),
    ("signs", &["", "a <= b & \"c\" *\n"]),
    ("spellings", &[".TP\n", "\\-\\-o%, ", "\nText.\n"]),
    ("tiny-entries", &["", ".IP \\-x\na\n"]),
    ("tiny-lines", &[".nf\n", "a\n"]),
    ("tiny-cells", &["", ".TS\nl l l.\na\tb\tc\nd\te\tf\ng\th\ti\nj\tk\tl\nm\tn\to\n.TE\n"]),
    ("fonts", &["", "\\fBa\\fIb\n"]),
    ("references", &["", "a(1)\n"]),
    ("headings", &["", ".SH a\n"]),
    ("indents", &["", ".RS\na\n.RS\nb\n.RS\nc\n.RE\n.RE\n.RE\n"]),
];

struct Figures {
    seconds: f64,
    peak_bytes: u64,
    /// Whether a limit stopped the page, so that its time no longer grows.
    is_stopped: bool,
}

/// Writes the page a piece at a time, because a child's peak memory starts at its parent's.
fn write_page(path: &Path, pieces: &[&str], size: usize) -> io::Result<()> {
    let mut file = BufWriter::new(File::create(path)?);
    file.write_all(b"'\\\" te\n.TH TEA 1\n.SH NAME\ntea \\- brew\n")?;
    if !pieces[0].contains("SYNOPSIS") {
        file.write_all(b".SH SYNOPSIS\ntea [options] command\n.SH OPTIONS\n")?;
    }
    for pair in pieces.chunks(2) {
        file.write_all(pair[0].as_bytes())?;
        let (mut left, mut number) = (size / (pieces.len() / 2), 0);
        while let Some(repeated) = pair.get(1).filter(|_| left > 0) {
            let text = repeated.replace('%', &number.to_string());
            file.write_all(text.as_bytes())?;
            (left, number) = (left.saturating_sub(text.len()), number + 1);
        }
    }
    file.flush()
}

fn run(home: &Path, arguments: &[&str]) -> io::Result<Figures> {
    let program = env::var_os("RMAN").unwrap_or_else(|| env!("CARGO_BIN_EXE_rman").into());
    let (cache, errors) = (tempfile::tempdir()?, home.join("errors"));
    let mut command = Command::new(program);
    command.args(arguments).current_dir(home).env_clear().env("LANG", "C.UTF-8");
    command.env("MANPATH", home.join("man")).env("XDG_CACHE_HOME", cache.path());
    command.env("MAN_TEST_DISABLE_SYSTEM_CONFIG", "1");
    command.stdout(Stdio::null()).stderr(File::create(&errors)?);
    let usage = command.spawn()?.wait4()?;
    // Processor time depends less than the clock on what else the machine is doing.
    let seconds = (usage.rusage.utime + usage.rusage.stime).as_secs_f64();
    assert!(usage.status.code().is_some(), "rman {arguments:?}: {}", usage.status);
    let is_stopped = fs::read_to_string(errors)?.contains(" limit");
    Ok(Figures { seconds, peak_bytes: usage.rusage.maxrss, is_stopped })
}

fn fastest(home: &Path, arguments: &[&str]) -> io::Result<Figures> {
    let rounds = (0..ROUNDS).map(|_| run(home, arguments)).collect::<io::Result<Vec<_>>>()?;
    Ok(rounds.into_iter().min_by(|a, b| a.seconds.total_cmp(&b.seconds)).expect("a round"))
}

/// The rows that the arguments name, or all if they name none.
fn chosen<'r>(rows: &[(&'r str, &'r [&'r str])]) -> Vec<(&'r str, &'r [&'r str])> {
    let named: Vec<_> =
        rows.iter().filter(|row| env::args().any(|own| own == row.0)).copied().collect();
    if named.is_empty() { rows.to_vec() } else { named }
}

fn main() -> io::Result<()> {
    let homes = [tempfile::tempdir()?, tempfile::tempdir()?];
    println!("shape        mode         1x ms   10x ms  ratio  10x memory/page");
    for (shape, pieces) in chosen(&SHAPES) {
        for (home, times) in homes.iter().zip([1, 10]) {
            fs::create_dir_all(home.path().join("man/man1"))?;
            write_page(&home.path().join("man/man1/tea.1"), pieces, times * LARGE_PAGE)?;
        }
        for (mode, arguments) in chosen(&MODES) {
            let small = fastest(homes[0].path(), arguments)?;
            let large = fastest(homes[1].path(), arguments)?;
            println!(
                "{shape:13}{mode:9}{:9.1}{:9.1}{:7.1}{:17.1}{}",
                small.seconds * 1000.0,
                large.seconds * 1000.0,
                large.seconds / small.seconds,
                large.peak_bytes as f64 / (10 * LARGE_PAGE) as f64,
                if large.is_stopped { "  stopped by a limit" } else { "" }
            );
        }
    }
    Ok(())
}
