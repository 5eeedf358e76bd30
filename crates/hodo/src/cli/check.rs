//! `hodo check`.

use std::path::PathBuf;

use hodo_doc::{Document, Reading, Rule};
use serde_json::{Value, json};

use super::change::Words;
use super::failure::Failure;
use super::table::{json_line, number, row, table};
use crate::wording::Wording;

#[derive(clap::Args)]
pub(super) struct Check {
    /// The drawing
    file: PathBuf,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

impl Check {
    pub(super) fn run(&self) -> Result<String, Failure> {
        let document = super::input::read(&self.file)?;
        let (text, broken) = (report(&document, self.json), document.broken_rules());
        if broken.is_empty() {
            return Ok(text);
        }
        super::print(&text)?;
        Err(Failure::Failed(format!("broken: {}", Words(&document).list(&broken))))
    }
}

pub(super) fn report(document: &Document, as_json: bool) -> String {
    let read = document.rules.iter().filter_map(|rule| Some((rule, rule.reading(document)?)));
    if as_json {
        return json_line(
            &json!({ "rules": read.map(|(rule, reading)| entry(document, rule, reading)).collect::<Vec<_>>() }),
        );
    }
    let line = |(k, (rule, reading)): (usize, (&Rule, Reading))| {
        let state = if !rule.is_on {
            "off"
        } else if reading.holds {
            "holds"
        } else {
            "broken"
        };
        let [value, target] = [reading.value, reading.target].map(number);
        let size = size(document, rule).map_or(String::new(), |size| format!("in size {size}, "));
        vec![k.to_string(), state.to_owned(), value, target, size + &Words(document).rule(rule)]
    };
    match document.rules.is_empty() {
        true => "There are no rules.\n".to_owned(),
        false => {
            let header = row(["rule", "state", "value", "target", "asks"]);
            table(std::iter::once(header).chain(read.enumerate().map(line)))
        }
    }
}

/// In a pattern, the size of a rule's first path.
fn size<'a>(document: &'a Document, rule: &Rule) -> Option<&'a str> {
    document.size_of(document.path_index(rule.spans[0].path)?)
}

fn entry(document: &Document, rule: &Rule, reading: Reading) -> Value {
    json!({
        "kind": rule.kind.description().flag,
        "holds": reading.holds,
        "value": reading.value,
        "target": reading.target,
        "on": rule.is_on,
        "size": size(document, rule),
    })
}
