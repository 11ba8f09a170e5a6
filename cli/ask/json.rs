//! Prints the results of `--search` and `--explain` as a JSON array.

use serde_json::Value;

use crate::output::report::{self, Failure};

pub fn print_json(items: Vec<Value>) -> Result<(), Failure> {
    report::print(Value::Array(items).to_string() + "\n")
}
