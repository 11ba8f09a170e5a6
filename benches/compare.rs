//! Times rman beside whichever of mandoc and man-db are installed, as whole processes.
//!
//! `cargo bench --bench compare -- [DIRECTORY [CHART.svg]]`. `RMAN` names another binary to measure.

#[path = "../tests/support/pages.rs"]
mod pages;

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;
use std::{env, fs};

use wait4::Wait4;

const ROUNDS: usize = 7;
/// man-db takes so long that it runs in the first round only.
const SLOW: &str = "man-db";
const SAMPLE: usize = 200;
const PDF_SAMPLE: usize = 20;

struct Formatter {
    name: &'static str,
    program: String,
    options: &'static [&'static str],
}

struct Job {
    name: String,
    /// The pages of each process.
    runs: Vec<Vec<PathBuf>>,
}

/// A formatter's name, its median seconds, and their ratio to rman's.
type Figure = (&'static str, f64, f64);

impl Formatter {
    /// Returns the peak memory in bytes, or `None` if the program is not installed.
    fn run(&self, pages: &[PathBuf]) -> Option<u64> {
        let mut command = Command::new(&self.program);
        command
            .args(self.options)
            .args(pages)
            .stdin(Stdio::null())
            .stdout(Stdio::null())
            .stderr(Stdio::null());
        command.envs([("LC_ALL", "C.UTF-8"), ("MANWIDTH", "80"), ("MAN_KEEP_FORMATTING", "1")]);
        Some(command.spawn().ok()?.wait4().ok()?.rusage.maxrss)
    }

    fn seconds(&self, job: &Job) -> f64 {
        let start = Instant::now();
        job.runs.iter().for_each(|pages| assert!(self.run(pages).is_some()));
        start.elapsed().as_secs_f64()
    }
}

fn jobs(pages: &[PathBuf]) -> Vec<Job> {
    let sample: Vec<_> = pages.iter().step_by(pages.len().div_ceil(SAMPLE)).cloned().collect();
    let largest = largest(pages);
    vec![
        Job {
            name: format!("{} pages, a process each", sample.len()),
            runs: sample.iter().map(|page| vec![page.clone()]).collect(),
        },
        Job { name: format!("{} pages in one process", sample.len()), runs: vec![sample] },
        Job {
            name: format!("{}, 10 times", largest.file_name().unwrap_or_default().display()),
            runs: vec![vec![largest.clone()]; 10],
        },
    ]
}

/// Typical pages, and the largest. Each has a process, since several would make a book.
fn pdf_jobs(pages: &[PathBuf]) -> [Job; 2] {
    let sample = pages.iter().step_by(pages.len().div_ceil(PDF_SAMPLE));
    let runs: Vec<_> = sample.map(|page| vec![page.clone()]).collect();
    let largest = largest(pages);
    let name = largest.file_name().unwrap_or_default().display();
    [
        Job { name: format!("{} pages as PDF, a process each", runs.len()), runs },
        Job { name: format!("{name} as PDF"), runs: vec![vec![largest.clone()]] },
    ]
}

fn largest(pages: &[PathBuf]) -> &PathBuf {
    pages.iter().max_by_key(|page| pages::read(page).len()).expect("a page")
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// The formatters take turns, so that a busy moment slows them alike. rman is the first.
fn measure(job: &Job, formatters: &[Formatter]) -> Vec<Figure> {
    let mut times = vec![Vec::new(); formatters.len()];
    for round in 0..ROUNDS {
        for (formatter, times) in formatters.iter().zip(&mut times) {
            times.extend((round == 0 || formatter.name != SLOW).then(|| formatter.seconds(job)));
        }
    }
    let medians: Vec<f64> = times.into_iter().map(median).collect();
    formatters.iter().zip(&medians).map(|(f, &own)| (f.name, own, own / medians[0])).collect()
}

/// Measures a job, and prints the figures.
fn report(job: Job, formatters: &[Formatter]) -> (String, Vec<Figure>) {
    let figures = measure(&job, formatters);
    println!("{}", job.name);
    for (name, seconds, ratio) in &figures {
        println!("  {name:8}{:9.1} ms {ratio:7.1}x", seconds * 1000.0);
    }
    (job.name, figures)
}

/// Bars of each formatter's speed, as a share of the fastest.
fn chart(results: &[(String, Vec<Figure>)]) -> String {
    const FULL_BAR: f64 = 380.0;
    let (mut body, mut y) = (String::new(), 4);
    for (job, figures) in results {
        y += 26;
        _ = writeln!(
            body,
            r#"<text x="12" y="{y}" font-weight="bold">{}</text>"#,
            job.replace(['&', '<'], "?")
        );
        let least = figures.iter().map(|figure| figure.2).fold(1.0, f64::min);
        for (name, seconds, ratio) in figures {
            y += 20;
            let (width, fill) =
                (FULL_BAR * least / ratio, if *name == "rman" { "#1a7f37" } else { "#8c959f" });
            _ = writeln!(
                body,
                r#"<text x="12" y="{y}">{name}</text><rect x="76" y="{}" width="{width:.0}" height="14" fill="{fill}"/><text x="{:.0}" y="{y}">{:.0} ms</text>"#,
                y - 12,
                width + 82.0,
                seconds * 1000.0
            );
        }
    }
    let height = y + 36;
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"540\" height=\"{height}\" font-family=\"sans-serif\" font-size=\"13\">\n\
         <rect width=\"540\" height=\"{height}\" fill=\"white\"/>\n{body}\
         <text x=\"12\" y=\"{}\" fill=\"#57606a\">Speed: a longer bar is faster.</text>\n</svg>\n",
        height - 10
    )
}

fn main() {
    let mut arguments = env::args().skip(1).filter(|argument| !argument.starts_with("--"));
    let directory = arguments.next().unwrap_or_else(|| "/usr/share/man/man1".into());
    let pages = pages::under(Path::new(&directory));
    assert!(!pages.is_empty(), "{directory} has no pages");
    let installed = |options: [&'static [&'static str]; 3]| {
        let rman = env::var("RMAN").unwrap_or_else(|_| env!("CARGO_BIN_EXE_rman").into());
        let programs = [("rman", &rman[..]), ("mandoc", "mandoc"), (SLOW, "man")];
        let all = programs.into_iter().zip(options);
        let all = all.map(|((name, program), options)| Formatter {
            name,
            program: program.into(),
            options,
        });
        all.filter(|formatter| formatter.run(&pages[..1]).is_some()).collect::<Vec<_>>()
    };
    let formatters = installed([&["-l"], &["-Tutf8"], &["-l"]]);
    let results: Vec<_> = jobs(&pages).into_iter().map(|job| report(job, &formatters)).collect();

    let printers = installed([&["-Tpdf", "-l"], &["-Tpdf"], &["-Tpdf", "-l"]]);
    pdf_jobs(&pages).into_iter().for_each(|job| _ = report(job, &printers));
    let peak = printers[0].run(&[largest(&pages).clone()]).expect("rman runs");
    println!("  rman's peak memory: {:.0} MB", peak as f64 / 1e6);
    if let Some(path) = arguments.next() {
        fs::write(&path, chart(&results)).unwrap_or_else(|error| panic!("{path}: {error}"));
    }
}
