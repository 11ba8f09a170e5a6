//! Every page in `corpus/`, on every device.

use std::fs;
use std::path::Path;

use rman::{Device, Emphasis, Options};

/// Shows Latin-1 as it looks, SGR as tags such as `<1>`, and a backspace as `⌫`.
fn readable(bytes: Vec<u8>, device: Device) -> String {
    let text = match device {
        Device::Latin1 => bytes.into_iter().map(char::from).collect(),
        _ => String::from_utf8(bytes).unwrap(),
    };
    let mut pieces = text.split("\x1b[");
    let first = pieces.next().unwrap_or_default().to_owned();
    let tagged = pieces.fold(first, |all, piece| all + "<" + &piece.replacen('m', ">", 1));
    tagged.replace('\x08', "⌫")
}

#[test]
fn pages_look_as_they_do_in_groff() {
    for entry in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("corpus")).unwrap() {
        let path = entry.unwrap().path();
        let source = fs::read(&path).unwrap();
        for (name, device, emphasis) in [
            ("utf8", Device::Utf8, Emphasis::Sgr),
            ("latin1", Device::Latin1, Emphasis::Plain),
            ("ascii", Device::Ascii, Emphasis::Plain),
        ] {
            let options = Options::new().width(80).device(device).emphasis(emphasis);
            let options = options.equations(true).date(1_700_000_000).system_name("Debian");
            let document = rman::format(&source, &options);
            assert!(document.is_complete(), "{:?}", document.diagnostics());
            let snapshot = format!("{}.{name}", path.file_name().unwrap().display());
            insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
                insta::assert_snapshot!(snapshot, readable(document.to_bytes(), device));
            });
        }
    }
}
