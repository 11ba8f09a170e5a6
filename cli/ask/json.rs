//! Answers as data.

use serde_json::Value;

use crate::format::markup::Markup;
use crate::format::render::groff_device;
use crate::options::Arguments;
use crate::output::report::{self, Failure};

/// Whether `-Tjson` was given. The other formats that are made of a tree are refused.
pub fn wants_json(arguments: &Arguments, option: &str) -> Result<bool, Failure> {
    match groff_device(arguments).and_then(|name| Markup::named(&name)) {
        None => Ok(false),
        Some(Markup::Json) => Ok(true),
        Some(_) => Err(Failure::usage(format_args!("{option} writes text, or JSON with -Tjson"))),
    }
}

pub fn print_json(items: Vec<Value>) -> Result<(), Failure> {
    report::print(Value::Array(items).to_string() + "\n")
}
