//! Pages that are made of help texts. The samples were written for these tests, each in the layout
//! of a library that prints help.

mod layouts;
mod properties;

use rman::Options;
use rman_help::Page;

const SAMPLES: [(&str, &str); 10] = [
    ("argparse", include_str!("samples/argparse.txt")),
    ("boxes", include_str!("samples/boxes.txt")),
    ("busybox", include_str!("samples/busybox.txt")),
    ("clap-long", include_str!("samples/clap-long.txt")),
    ("clap-short", include_str!("samples/clap-short.txt")),
    ("click", include_str!("samples/click.txt")),
    ("cobra", include_str!("samples/cobra.txt")),
    ("commander", include_str!("samples/commander.txt")),
    ("getopt", include_str!("samples/getopt.txt")),
    ("go-flag", include_str!("samples/go-flag.txt")),
];

fn source_of(help: &str) -> String {
    Page::from_help(help, &[]).to_man("2024-03-01")
}

fn formatted(source: &str, width: u32) -> String {
    rman::format(source.as_bytes(), &Options::new().width(width)).text().to_owned()
}

fn findings(source: &str) -> Vec<String> {
    rman::lint(source.as_bytes(), &Options::new()).iter().map(ToString::to_string).collect()
}

#[test]
fn each_style_gives_a_clean_page() {
    for (style, help) in SAMPLES {
        let source = source_of(help);
        assert_eq!(findings(&source), [""; 0], "{style}");
        insta::assert_snapshot!(style, formatted(&source, 78));
    }
}
