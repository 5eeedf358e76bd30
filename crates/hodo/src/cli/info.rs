//! `hodo info`.

use std::ops::Range;
use std::path::PathBuf;

use hodo_core::Segment;
use hodo_doc::NamedPath;
use serde::Serialize;

use super::failure::Failure;
use super::input::{self, Choice};
use super::table::{number, pair, pairs, point, points, row, table};

#[derive(clap::Args)]
pub(super) struct Info {
    /// The drawing: .hodo, .svg, .svgz, or points in .csv, .tsv or .txt
    file: PathBuf,
    /// List only this path, counted from 0
    #[arg(long, value_name = "I")]
    path: Option<usize>,
    /// List only this segment of that path, counted from 0
    #[arg(long, value_name = "J")]
    segment: Option<usize>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

// A drawing can have a million segments, too many for a tree of JSON values.
#[derive(Serialize)]
struct Report<'a> {
    units: &'a str,
    paths: Vec<PathReport<'a>>,
}

#[derive(Serialize)]
struct PathReport<'a> {
    name: Option<&'a str>,
    closed: bool,
    length: f64,
    segments: Vec<SegmentReport>,
}

#[derive(Serialize)]
struct SegmentReport {
    start: [f64; 2],
    end: [f64; 2],
    length: f64,
    preimage: Vec<[f64; 2]>,
    legendre: Vec<[f64; 2]>,
    control_points: Vec<[f64; 2]>,
}

impl Info {
    pub(super) fn run(&self) -> Result<String, Failure> {
        let document = input::read(&self.file)?;
        let mut paths = 0..document.paths.len();
        if self.path.or(self.segment).is_some() {
            let choice =
                Choice { path: self.path.unwrap_or(0), segment: self.segment.unwrap_or(0) };
            choice.find(&document, &self.file)?;
            paths = choice.path..choice.path + 1;
        }
        let units = document.units.symbol();
        if self.json {
            let paths = document.paths[paths].iter().map(|named| self.report(named)).collect();
            let text = serde_json::to_string(&Report { units, paths });
            return Ok(text.map_err(std::io::Error::from)? + "\n");
        }
        let described = paths.map(|index| self.describe(index, &document.paths[index]));
        Ok(format!("Units: {units}\n") + &described.collect::<String>())
    }

    fn segments(&self, named: &NamedPath) -> Range<usize> {
        self.segment.map_or(0..named.path.segments().len(), |only| only..only + 1)
    }

    fn report<'a>(&self, named: &'a NamedPath) -> PathReport<'a> {
        let report = |segment: &Segment| SegmentReport {
            start: pair(segment.start),
            end: pair(segment.end()),
            length: segment.arc_length(),
            preimage: pairs(segment.preimage.coefficients()),
            legendre: pairs(&segment.preimage.polynomial().legendre()),
            control_points: pairs(&segment.control_points()),
        };
        PathReport {
            name: named.name.as_deref(),
            closed: named.path.is_closed(),
            length: named.path.arc_length(),
            segments: named.path.segments()[self.segments(named)].iter().map(report).collect(),
        }
    }

    /// A line for each segment, or every form of it where there is only one.
    fn describe(&self, index: usize, named: &NamedPath) -> String {
        let (path, segments) = (&named.path, self.segments(named));
        // The quotes escape any control characters, which a terminal would obey.
        let name = named.name.as_ref().map(|name| format!(" {name:?}")).unwrap_or_default();
        let kind = if path.is_closed() { "closed" } else { "open" };
        let mut text =
            format!("\nPath {index}{name}: {kind}, length {}\n", number(path.arc_length()));
        let line = |k: usize| {
            let segment = &path.segments()[k];
            let degree = 2 * segment.preimage.degree() + 1;
            let (start, end) = (point(segment.start), point(segment.end()));
            vec![k.to_string(), degree.to_string(), number(segment.arc_length()), start, end]
        };
        let header = row(["segment", "degree", "length", "start", "end"]);
        text += &table(std::iter::once(header).chain(segments.clone().map(line)));
        if let [only] = &path.segments()[segments] {
            text += &table([
                row(["pre-image", &points(only.preimage.coefficients())]),
                row(["Legendre", &points(&only.preimage.polynomial().legendre())]),
                row(["control points", &points(&only.control_points())]),
            ]);
        }
        text
    }
}
