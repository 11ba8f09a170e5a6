//! Renders the manual page of a clap command, and checks it against a snapshot.
//!
//! `cargo run --example snapshot` prints the page; `cargo test --example snapshot` checks it.

use std::io;

use clap::{Arg, Command};
use rman::{Category, Document, Options};

fn command() -> Command {
    let temperature = Arg::new("temperature").short('t').long("temperature").value_name("DEGREES");
    Command::new("kettle").about("Heat water").arg(temperature.help("Stop at this temperature"))
}

fn manual_page() -> io::Result<Document> {
    let mut source = Vec::new();
    clap_mangen::Man::new(command()).render(&mut source)?;
    Ok(rman::format(&source, &Options::new().width(60).warnings(Category::ALL)))
}

fn main() -> io::Result<()> {
    manual_page()?.write_to(io::stdout())
}

#[test]
fn the_manual_page_is_as_expected() {
    let page = manual_page().unwrap();
    assert_eq!(page.diagnostics(), []);
    insta::assert_snapshot!(page.text(), @r"
    kettle(1)         General Commands Manual         kettle(1)

    NAME
           kettle - Heat water

    SYNOPSIS
           kettle [-t|--temperature] [-h|--help]

    DESCRIPTION
           Heat water

    OPTIONS
           -t, --temperature <DEGREES>
                  Stop at this temperature

           -h, --help
                  Print help

                              kettle                  kettle(1)
    ");
}
