//! Times rman beside whichever of mandoc and man-db are installed, as whole processes.
//!
//! `cargo bench --bench compare -- [DIRECTORY [CHART.svg]]`

#[path = "../tests/support/pages.rs"]
mod pages;

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;
use std::{env, fs};

const ROUNDS: usize = 7;
/// man-db takes so long that it runs in the first round only.
const SLOW: &str = "man-db";
const SAMPLE: usize = 200;

struct Formatter {
    name: &'static str,
    program: &'static str,
    option: &'static str,
}

struct Job {
    name: String,
    /// The pages of each process.
    runs: Vec<Vec<PathBuf>>,
}

/// A formatter's name, its median seconds, and their ratio to rman's.
type Figure = (&'static str, f64, f64);

impl Formatter {
    fn run(&self, pages: &[PathBuf]) -> bool {
        let mut command = Command::new(self.program);
        command
            .arg(self.option)
            .args(pages)
            .stdin(Stdio::null())
            .stdout(Stdio::null())
            .stderr(Stdio::null());
        command.envs([("LC_ALL", "C.UTF-8"), ("MANWIDTH", "80"), ("MAN_KEEP_FORMATTING", "1")]);
        command.status().is_ok()
    }

    fn seconds(&self, job: &Job) -> f64 {
        let start = Instant::now();
        job.runs.iter().for_each(|pages| assert!(self.run(pages)));
        start.elapsed().as_secs_f64()
    }
}

fn jobs(pages: &[PathBuf]) -> Vec<Job> {
    let sample: Vec<_> = pages.iter().step_by(pages.len().div_ceil(SAMPLE)).cloned().collect();
    let largest = pages.iter().max_by_key(|page| pages::read(page).len()).expect("a page");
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
    let mut formatters = vec![
        Formatter { name: "rman", program: env!("CARGO_BIN_EXE_rman"), option: "-l" },
        Formatter { name: "mandoc", program: "mandoc", option: "-Tutf8" },
        Formatter { name: SLOW, program: "man", option: "-l" },
    ];
    formatters.retain(|formatter| formatter.run(&pages[..1]));
    let mut results = Vec::new();
    for job in jobs(&pages) {
        let figures = measure(&job, &formatters);
        println!("{}", job.name);
        for (name, seconds, ratio) in &figures {
            println!("  {name:8}{:9.1} ms {ratio:7.1}x", seconds * 1000.0);
        }
        results.push((job.name, figures));
    }
    if let Some(path) = arguments.next() {
        fs::write(&path, chart(&results)).unwrap_or_else(|error| panic!("{path}: {error}"));
    }
}
