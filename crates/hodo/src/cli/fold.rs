//! `hodo fold`.

use std::path::PathBuf;

use hodo_doc::change::Change;
use hodo_doc::{Document, Edit, Fold, History, Rule};
use serde_json::{Value, json};

use super::change;
use super::failure::Failure;
use super::input::PathName;
use super::nodes::{Nodes, nodes, places};
use super::table::{json_line, pair, point};

#[derive(clap::Args)]
pub(super) struct SetFold {
    /// The drawing
    file: PathBuf,
    /// The path: its name, or its number counted from 0
    #[arg(long, value_name = "I", default_value = "0")]
    path: PathName,
    /// The straight edge of a closed path. An open one is folded about the line through its ends
    #[arg(long, value_name = "A:B", value_parser = nodes, default_value = "all", hide_default_value = true)]
    span: Nodes,
    /// Also add rules that keep both sides square to the fold, so that the whole is smooth
    #[arg(long)]
    square: bool,
    /// Remove the fold of the path
    #[arg(long, conflicts_with_all = ["span", "square"])]
    remove: bool,
    /// Save the drawing. Only a .hodo file keeps the fold
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Print the folds as JSON
    #[arg(long)]
    json: bool,
}

impl SetFold {
    pub(super) fn run(&self) -> Result<String, Failure> {
        let mut history = History::new(super::input::read(&self.file)?);
        let path = self.path.find(history.document(), &self.file)?;
        let place = places(&mut history, &[(path, self.span)])?[0];
        let (document, mut folds) = (history.document(), history.document().folds.clone());
        folds.retain(|fold| fold.span.path != document.paths[path].id());
        if self.remove && folds == document.folds {
            return Err(Failure::Usage(format!("path {} has no fold", path)));
        }
        folds.extend(document.lasting_span(place).filter(|_| !self.remove).map(Fold::new));
        let named = &document.paths[path];
        let square =
            place.ends(&named.path).map(|node| Rule::angle((named, node), 90f64.to_radians()));
        change::make(&mut history, Edit::Folds(folds).into())?;
        for rule in square.into_iter().filter(|_| self.square) {
            change::make(&mut history, Change::SetRule(rule))?;
        }
        let document = history.document();
        super::output::write(document, self.output.as_deref())?;
        Ok(if self.json {
            json_line(&json!({ "folds": report(document) }))
        } else {
            describe(document)
        })
    }
}

pub(super) fn report(document: &Document) -> Vec<Value> {
    document
        .folded()
        .map(|folded| json!({ "path": folded.path, "line": folded.line.map(pair) }))
        .collect()
}

/// A line for each fold.
pub(super) fn describe(document: &Document) -> String {
    let line = |hodo_doc::Folded { path, line: [from, to], .. }| {
        format!("Fold of path {path}: from {} to {}\n", point(from), point(to))
    };
    document.folded().map(line).collect()
}
