//! `hodo mark`.

use std::path::PathBuf;

use clap::ArgGroup;
use hodo_core::Path;
use hodo_doc::{
    Document, Edit, History, Mark, MarkKind, NamedPath, PathAnchor, PlacedMark, SpanPlace,
};
use serde_json::{Value, json};

use super::change;
use super::failure::Failure;
use super::input::Choice;
use super::nodes::{Nodes, nodes};
use super::number::{finite, positive};
use super::table::{number, pair, point};

/// A length may pass the end of its span by this share of it, which is rounding.
const ROUNDING: f64 = 1e-12;

#[derive(clap::Args)]
#[command(group(ArgGroup::new("what").required(true).multiple(true)))]
pub(super) struct SetMark {
    /// The drawing
    file: PathBuf,
    /// The path, counted from 0
    #[arg(long, value_name = "I", default_value_t = 0)]
    path: usize,
    /// The mark is on the span from node A to node B. A closed path may wrap
    #[arg(long, value_name = "A:B|all", value_parser = nodes, default_value = "all")]
    span: Nodes,
    /// What it stands for
    #[arg(long, value_enum, default_value = "notch")]
    kind: Kind,
    /// It starts at this share of the span's length, and goes with that point of the curve
    #[arg(long, value_name = "F", value_parser = share, allow_hyphen_values = true, group = "what")]
    at: Option<f64>,
    /// It stays S along the span from its start; a negative S counts from its end
    #[arg(long, value_name = "S", value_parser = finite, allow_hyphen_values = true, group = "what", conflicts_with = "at")]
    along: Option<f64>,
    /// It is repeated at steps of S, from --at or --along if one is given
    #[arg(long, value_name = "S", value_parser = positive, allow_hyphen_values = true, group = "what")]
    every: Option<f64>,
    /// N marks divide the span equally
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..1000), allow_hyphen_values = true, group = "what", conflicts_with_all = ["at", "along", "every"])]
    count: Option<u16>,
    /// Remove mark K, counted from 0 as `hodo info` lists them. A series of --every goes as a whole
    #[arg(long, value_name = "K", group = "what", conflicts_with_all = ["at", "along", "every", "count"])]
    remove: Option<usize>,
    /// Save the drawing. Only a .hodo file keeps the marks
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Print the marks as JSON
    #[arg(long)]
    json: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Kind {
    Notch,
    Tab,
    Point,
}

fn share(text: &str) -> Result<f64, String> {
    Some(finite(text)?)
        .filter(|x| (0.0..=1.0).contains(x))
        .ok_or("it must be from 0 to 1".to_owned())
}

impl SetMark {
    pub(super) fn run(&self) -> Result<String, Failure> {
        let mut history = History::new(super::input::read(&self.file)?);
        let (document, mut marks) = (history.document(), history.document().marks.clone());
        if let Some(k) = self.remove {
            let placed = document.placed_marks();
            let missing = || {
                Failure::Usage(format!("there is no mark {k}; the drawing has {}", placed.len()))
            };
            marks.remove(placed.get(k).ok_or_else(missing)?.mark);
        } else {
            Choice { path: self.path, segment: 0 }.find(document, &self.file)?;
            marks.extend(
                self.marks(&document.paths[self.path], self.span.place(document, self.path)?)?,
            );
        }
        change::make(&mut history, Edit::Marks(marks).into())?;
        let document = history.document();
        super::output::write(document, self.output.as_deref())?;
        Ok(if self.json {
            format!("{}\n", json!({ "marks": report(document) }))
        } else {
            describe(document)
        })
    }

    fn marks(&self, named: &NamedPath, place: SpanPlace) -> Result<Vec<Mark>, Failure> {
        let kind = match self.kind {
            Kind::Notch => MarkKind::Notch,
            Kind::Tab => MarkKind::Tab,
            Kind::Point => MarkKind::Point,
        };
        if let Some(count) = self.count {
            return Ok(Mark::spread(kind, named, place, count.into()));
        }
        let (path, [from, to]) = (&named.path, place.ends(&named.path));
        let length = place.length(path);
        // Round a whole loop the steps start at its node, and elsewhere one step past the start.
        let along = self.along.or(self.every.filter(|_| from != to)).unwrap_or(0.0);
        let is_backwards = along.is_sign_negative();
        let anchor = match self.at {
            Some(share) => {
                PathAnchor::at(named, path.at_length(length_to(path, from, share * length)))
            }
            None if along.abs() > length * (1.0 + ROUNDING) => {
                return Err(Failure::Failed(format!(
                    "the span is only {} long, so no mark can be {} along it",
                    number(length),
                    along.abs()
                )));
            }
            None => PathAnchor::along(named, if is_backwards { to } else { from }, along),
        };
        let mut mark = Mark::new(kind, anchor);
        if let Some(step) = self.every {
            let until = (from != to)
                .then(|| PathAnchor::along(named, if is_backwards { from } else { to }, 0.0));
            mark = mark.every(if is_backwards { -step } else { step }, until);
        }
        mark.check_on(named).map_err(|error| Failure::Usage(error.to_string()))?;
        Ok(vec![mark])
    }
}

/// The length from the start of a path to the point that is some way past a node.
fn length_to(path: &Path, node: usize, past: f64) -> f64 {
    let length =
        path.segments()[..node].iter().map(|segment| segment.arc_length()).sum::<f64>() + past;
    if path.is_closed() { length % path.arc_length() } else { length }
}

pub(super) fn report(document: &Document) -> Vec<Value> {
    let one = |PlacedMark { kind, path, at, along, .. }| json!({ "kind": kind.keyword(), "path": path, "at": pair(at), "along": along });
    document.placed_marks().into_iter().map(one).collect()
}

/// A line for each place of each mark.
pub(super) fn describe(document: &Document) -> String {
    let line = |(k, PlacedMark { kind, path, at, along, .. }): (usize, _)| {
        format!(
            "Mark {k}: {} on path {path}, {} along it, at {}\n",
            kind.keyword(),
            number(along),
            point(at)
        )
    };
    document.placed_marks().into_iter().enumerate().map(line).collect()
}
