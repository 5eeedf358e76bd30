//! `hodo mark`.

use std::path::PathBuf;

use clap::ArgGroup;
use hodo_doc::{Document, Edit, History, Mark, MarkKind, PathAnchor, PlacedMark, Placement};
use serde_json::{Value, json};

use super::change;
use super::failure::Failure;
use super::input::PathName;
use super::nodes::{Nodes, mark, nodes};
use super::number::{finite, positive};
use super::table::{number, pair, point};

#[derive(clap::Args)]
#[command(group(ArgGroup::new("what").required(true).multiple(true)))]
pub(super) struct SetMark {
    /// The drawing
    file: PathBuf,
    /// The path: its name, or its number counted from 0
    #[arg(long, value_name = "I", default_value = "0")]
    path: PathName,
    /// The mark is on the span from A to B. An end is a node, or a mark such as m0. A closed path may wrap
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
    /// It stays as far along the span as mark K is along its own
    #[arg(long = "match", value_name = "K", group = "what", conflicts_with_all = ["at", "along", "count", "remove"])]
    source: Option<usize>,
    /// With --match: what is added to that length
    #[arg(long, value_name = "E", value_parser = finite, allow_hyphen_values = true, requires = "source", conflicts_with_all = ["at", "along", "count", "remove"])]
    ease: Option<f64>,
    /// With --match: count from the end of this span, as for seams that run in opposite directions
    #[arg(long, requires = "source", conflicts_with_all = ["at", "along", "count", "remove"])]
    from_end: bool,
    /// It is repeated at steps of S, from --at, --along or --match if one is given
    #[arg(long, value_name = "S", value_parser = positive, allow_hyphen_values = true, group = "what")]
    every: Option<f64>,
    /// N marks divide the span equally
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..1000), allow_hyphen_values = true, group = "what", conflicts_with_all = ["at", "along", "every"])]
    count: Option<u16>,
    /// Remove mark K, counted from 0 as `hodo info` lists them. A series of --every goes as a whole
    #[arg(long, value_name = "K", group = "what", conflicts_with_all = ["at", "along", "every", "count"])]
    remove: Option<usize>,
    /// In a graded pattern, the other sizes do not follow
    #[arg(long)]
    this_size: bool,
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
        history.set_sizes_follow(!self.this_size);
        let document = history.document();
        let marks = match self.remove {
            Some(k) => {
                let gone = mark(document, k)?.mark;
                document.marks_where(|index| index != gone)
            }
            None => [document.marks.clone(), self.marks(document)?].concat(),
        };
        change::make(&mut history, Edit::Marks(marks).into())?;
        let document = history.document();
        super::output::write(document, self.output.as_deref())?;
        Ok(if self.json {
            format!("{}\n", json!({ "marks": report(document) }))
        } else {
            describe(document)
        })
    }

    fn marks(&self, document: &Document) -> Result<Vec<Mark>, Failure> {
        let kind = match self.kind {
            Kind::Notch => MarkKind::Notch,
            Kind::Tab => MarkKind::Tab,
            Kind::Point => MarkKind::Point,
        };
        let path = self.path.find(document, &self.file)?;
        let (named, (span, ends)) = (&document.paths[path], self.span.named(document, path)?);
        let is_loop = ends == [None; 2] && span.nodes.is_some_and(|[from, to]| from == to);
        let on_span = |placement| {
            let mut mark = Mark::new(kind, span, placement);
            mark.ends = ends;
            mark
        };
        if let Some(count) = self.count {
            return Ok(Mark::shares(kind, is_loop, count.into()).map(on_span).collect());
        }
        let placement = match (self.at, self.source) {
            (Some(share), _) => {
                let along = document.along_span(&on_span(Placement::Share(share)), share);
                Placement::Point(PathAnchor::at(
                    named,
                    named.path.at_length(along.unwrap_or_default()),
                ))
            }
            (_, Some(k)) => {
                let (source, ease) = (mark(document, k)?.id, self.ease.unwrap_or(0.0));
                Placement::Matched { source, ease, from_end: [self.from_end, false] }
            }
            // Round a whole loop the steps start at its node, and elsewhere one step past the start.
            _ => Placement::Along(self.along.or(self.every.filter(|_| !is_loop)).unwrap_or(0.0)),
        };
        let mark = self.every.into_iter().fold(on_span(placement), Mark::every);
        document.check_mark(&mark).map_err(|error| Failure::Failed(error.to_string()))?;
        Ok(vec![mark])
    }
}

pub(super) fn report(document: &Document) -> Vec<Value> {
    let one = |PlacedMark { kind, path, at, along, is_broken, .. }| {
        let (at, along) = (!is_broken).then(|| (pair(at), along)).unzip();
        json!({ "kind": kind.keyword(), "path": path, "at": at, "along": along, "broken": is_broken })
    };
    document.placed_marks().into_iter().map(one).collect()
}

/// A line for each place of each mark.
pub(super) fn describe(document: &Document) -> String {
    let line = |(k, PlacedMark { kind, path, at, along, is_broken, .. }): (usize, _)| {
        let place = match is_broken {
            true => "broken: its span is too short for it".to_owned(),
            false => format!("{} along it, at {}", number(along), point(at)),
        };
        format!("Mark {k}: {} on path {path}, {place}\n", kind.keyword())
    };
    document.placed_marks().into_iter().enumerate().map(line).collect()
}
