//! `hodo info`.

use std::ops::Range;
use std::path::PathBuf;

use hodo_core::{Airfoil, Segment};
use hodo_doc::{Document, Label, Layer, NamedPath};
use serde::Serialize;
use serde_json::Value;

use super::failure::Failure;
use super::input::{self, Choice, PathName};
use super::table::{number, pair, pairs, point, points, row, table};
use super::{airfoil, fold, mark, motion, operation};

#[derive(clap::Args)]
pub(super) struct Info {
    /// The drawing: .hodo, .svg, .svgz, .dxf, or points in .csv, .tsv, .txt or .dat
    file: PathBuf,
    /// List only this path: its name, or its number counted from 0
    #[arg(long, value_name = "I")]
    path: Option<PathName>,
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
    page: Option<[[f64; 2]; 2]>,
    layers: Vec<LayerReport<'a>>,
    labels: Vec<LabelReport<'a>>,
    marks: Vec<Value>,
    folds: Vec<Value>,
    operations: Vec<Value>,
    sizes: &'a [String],
    base_size: Option<&'a str>,
}

#[derive(Serialize)]
struct LayerReport<'a> {
    name: &'a str,
    hidden: bool,
    locked: bool,
}

#[derive(Serialize)]
struct LabelReport<'a> {
    text: &'a str,
    at: [f64; 2],
    size: f64,
    angle: f64,
    layer: Option<&'a str>,
}

#[derive(Serialize)]
struct PathReport<'a> {
    name: Option<&'a str>,
    closed: bool,
    length: f64,
    layer: Option<&'a str>,
    stroke: Option<String>,
    stroke_width: Option<f64>,
    dashes: &'a [f64],
    fill: Option<String>,
    fill_rule: Option<&'static str>,
    piece: Option<&'a str>,
    size: Option<&'a str>,
    role: Option<&'static str>,
    quantity: Option<&'a str>,
    motion: Option<Value>,
    airfoil: Option<Value>,
    /// The index of the first path of its shape.
    shape: usize,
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
        if self.path.is_some() || self.segment.is_some() {
            let path = self.path.clone().unwrap_or("0".into());
            let (place, _) =
                Choice { path, segment: self.segment.unwrap_or(0) }.find(&document, &self.file)?;
            paths = place.path..place.path + 1;
        }
        let units = document.units.symbol();
        if self.json {
            let text = serde_json::to_string(&self.report(&document, paths));
            return Ok(text.map_err(std::io::Error::from)? + "\n");
        }
        let described = paths.map(|index| self.describe(&document, index));
        Ok(format!("Units: {units}\n") + &sheet(&document) + &described.collect::<String>())
    }

    fn segments(&self, named: &NamedPath) -> Range<usize> {
        self.segment.map_or(0..named.path.segments().len(), |only| only..only + 1)
    }

    fn report<'a>(&self, document: &'a Document, chosen: Range<usize>) -> Report<'a> {
        let in_shapes =
            document.shapes().flat_map(|shape| shape.clone().map(move |i| (i, shape.start)));
        let paths = in_shapes.filter(|(i, _)| chosen.contains(i));
        let layer = |Layer { name, hidden, locked, .. }: &'a Layer| LayerReport {
            name,
            hidden: *hidden,
            locked: *locked,
        };
        let label = |label: &'a Label| LabelReport {
            text: &label.text,
            at: pair(label.at),
            size: label.size,
            angle: label.angle,
            layer: label.layer.as_deref(),
        };
        Report {
            units: document.units.symbol(),
            paths: paths.map(|(i, shape)| self.path_report(document, i, shape)).collect(),
            page: document.page.map(|corners| corners.map(pair)),
            layers: document.layers.iter().map(layer).collect(),
            labels: document.labels.iter().map(label).collect(),
            marks: mark::report(document),
            folds: fold::report(document),
            operations: operation::report(document),
            sizes: document.sizes(),
            base_size: document.base_size(),
        }
    }

    fn path_report<'a>(
        &self,
        document: &'a Document,
        index: usize,
        shape: usize,
    ) -> PathReport<'a> {
        let named = &document.paths[index];
        let (stroke, fill) = (named.style.stroke.as_ref(), named.style.fill);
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
            layer: named.layer.as_deref(),
            stroke: stroke.map(|stroke| stroke.colour.to_string()),
            stroke_width: stroke.map(|stroke| stroke.width),
            dashes: stroke.map_or(&[], |stroke| &stroke.dashes),
            fill: fill.map(|fill| fill.colour.to_string()),
            fill_rule: fill.map(|fill| fill.rule.keyword()),
            piece: named.piece(),
            size: document.size_of(index),
            role: named.role().map(hodo_doc::PieceRole::keyword),
            quantity: named.quantity(),
            motion: named.motion.map(motion::report),
            airfoil: Airfoil::new(&named.path).ok().map(|foil| airfoil::report(foil.measures())),
            shape,
            segments: named.path.segments()[self.segments(named)].iter().map(report).collect(),
        }
    }

    /// A line for each segment, or every form of it where there is only one.
    fn describe(&self, document: &Document, index: usize) -> String {
        let named = &document.paths[index];
        let (path, segments) = (&named.path, self.segments(named));
        // The quotes escape any control characters, which a terminal would obey.
        let name = named.name.as_ref().map(|name| format!(" {name:?}")).unwrap_or_default();
        let kind = if path.is_closed() { "closed" } else { "open" };
        let mut text =
            format!("\nPath {index}{name}: {kind}, length {}", number(path.arc_length()));
        text.extend(
            named
                .role()
                .zip(named.piece())
                .map(|(role, piece)| format!(", {} of {piece:?}", role.keyword())),
        );
        text.extend(document.size_of(index).map(|size| format!(", size {size:?}")));
        text.extend(named.layer.as_ref().map(|layer| format!(", layer {layer:?}")));
        text.extend(
            named.style.stroke.as_ref().map(|stroke| format!(", stroke {}", stroke.colour)),
        );
        text.extend(named.style.fill.map(|fill| format!(", fill {}", fill.colour)));
        text.push('\n');
        text.extend(named.motion.map(motion::describe));
        text.extend(Airfoil::new(path).map(|foil| airfoil::describe(foil.measures())));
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

/// A line each for the page, the layers, the labels, the operations, the marks and the folds, if the drawing has them.
fn sheet(document: &Document) -> String {
    let page = document.page.map(|[low, high]| {
        format!("Page: {} × {}\n", number(high.re - low.re), number(high.im - low.im))
    });
    let sizes =
        document.base_size().map(|base| format!("Sizes: {:?}, base {base:?}\n", document.sizes()));
    let layers = document.layers.iter().map(|Layer { name, hidden, locked, .. }| {
        let [hidden, locked] = [(hidden, ", hidden"), (locked, ", locked")]
            .map(|(is, word)| if *is { word } else { "" });
        format!("Layer {name:?}{hidden}{locked}\n")
    });
    let labels =
        (!document.labels.is_empty()).then(|| format!("Labels: {}\n", document.labels.len()));
    page.into_iter()
        .chain(sizes)
        .chain(layers)
        .chain(labels)
        .chain([operation::describe(document), mark::describe(document), fold::describe(document)])
        .collect()
}
