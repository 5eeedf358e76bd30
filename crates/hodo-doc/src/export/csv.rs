//! Points at equal steps of arc length, which is exact along an offset too.

use std::collections::HashSet;

use hodo_core::{ArcLength, Complex, Segment};

use crate::approximate::{Outline, Piece, is_gentle};
use crate::limits::{MOST_OUTPUT, check_rows};
use crate::output::{Entry, Output};
use crate::{FileError, PlacedMark, Units};

/// Without a step, a path gets this many, or this many for each segment if that is more.
const USUAL_STEPS: usize = 100;
const STEPS_PER_SEGMENT: usize = 4;
/// Lengths that differ by less than this share are the same.
const SAME_LENGTH: f64 = 1e-12;
/// A mark that is within this share of the length of a step shares its row.
const AT_A_STEP: f64 = 1e-9;
/// A segment is halved at most this often, which only one that all but stops needs.
const MOST_HALVINGS: u32 = 36;

pub(super) fn write(output: &mut Output, separator: u8) -> Result<Vec<u8>, FileError> {
    let paths = &output.entries;
    let usual =
        |entry: &Entry| USUAL_STEPS.max(STEPS_PER_SEGMENT * entry.source.path.segments().len());
    let thinning = paths.iter().map(usual).sum::<usize>().div_ceil(MOST_OUTPUT / 2);
    let mut plans = Vec::with_capacity(paths.len());
    let mut rows = 0.0;
    for (outline, entry) in output.outlines.iter().zip(paths) {
        let length: f64 = stretches(outline).map(|stretch| stretch.length).sum();
        let step = output.options.step.unwrap_or(length / (usual(entry) / thinning).max(1) as f64);
        // The last step may be short. The end itself always gets a row.
        let steps = if length > 0.0 { (length / step * (1.0 - SAME_LENGTH)).ceil() } else { 0.0 };
        rows += steps + 1.0;
        plans.push((length, step, steps as usize));
    }
    check_rows(rows)?;

    let mut table =
        csv::WriterBuilder::new().has_headers(false).delimiter(separator).from_writer(Vec::new());
    // A reader takes millimetres for granted, so only another unit needs its column.
    let unit = Some(output.document.units).filter(|units| *units != Units::Millimetres);
    let header = ["path", "s", "x", "y", "heading", "curvature"].into_iter();
    let mut marks = output.part.marks();
    marks.retain(|placed| !placed.is_broken);
    marks.sort_by(|a, b| a.path.cmp(&b.path).then(a.along.total_cmp(&b.along)));
    let mark_column = (!marks.is_empty()).then_some("mark");
    table
        .write_record(header.chain(unit.map(|_| "unit")).chain(mark_column))
        .map_err(FileError::because)?;
    let mut written = Vec::with_capacity(rows as usize);
    for (((outline, entry), label), (length, step, steps)) in
        output.outlines.iter().zip(paths).zip(labels(paths)).zip(plans)
    {
        let own = marks
            .iter()
            .filter(|placed| !entry.is_offset && placed.path == output.part.index(entry.index));
        let stations = stations(length, (0..steps).map(|k| k as f64 * step), own);
        let mut row = |(s, mark): (f64, &str), piece: &Piece, t: f64, point: Complex| {
            written.push(point);
            output.progress.reach(written.len(), rows as usize)?;
            let curvature = Some(curvature(piece, t) + 0.0).filter(|value| value.is_finite());
            let numbers =
                (s, point.re + 0.0, point.im + 0.0, piece.direction(t).arg() + 0.0, curvature);
            table
                .serialize((
                    &label,
                    numbers,
                    unit.map(Units::symbol).as_slice(),
                    mark_column.map(|_| mark).as_slice(),
                ))
                .map_err(FileError::because)
        };
        let (mut next, mut before) = (0, 0.0);
        for stretch in stretches(outline) {
            while next + 1 < stations.len() && stations[next].0 < before + stretch.length {
                let t = stretch.parameter(stations[next].0 - before);
                row(stations[next], &stretch.piece, t, stretch.piece.point(t))?;
                next += 1;
            }
            before += stretch.length;
        }
        if let (Some(first), Some(last)) = (outline.pieces.first(), outline.pieces.last()) {
            row(
                stations[stations.len() - 1],
                last,
                1.0,
                if outline.closed { first.point(0.0) } else { last.point(1.0) },
            )?;
        }
    }
    output.points = written;
    table.into_inner().map_err(FileError::because)
}

/// The length at each row of a path, with the kind of the mark there. A mark between two steps gets
/// a row of its own.
fn stations<'a>(
    length: f64,
    steps: impl Iterator<Item = f64>,
    marks: impl Iterator<Item = &'a PlacedMark>,
) -> Vec<(f64, &'static str)> {
    let (mut stations, near): (Vec<_>, _) =
        (steps.chain([length]).map(|s| (s, "")).collect(), AT_A_STEP * length);
    for placed in marks {
        let next =
            stations.partition_point(|(s, _)| *s < placed.along - near).min(stations.len() - 1);
        if stations[next].0 > placed.along + near {
            stations.insert(next, (placed.along, ""));
        }
        stations[next].1 = placed.kind.keyword();
    }
    stations
}

/// A different cell for each path: its name, or else its index.
fn labels(paths: &[Entry]) -> impl Iterator<Item = String> {
    let mut taken = HashSet::new();
    paths.iter().enumerate().map(move |(index, entry)| {
        let mut label = Some(as_text(entry.name.unwrap_or_default()))
            .filter(|name| !name.is_empty())
            .unwrap_or(index.to_string());
        while !taken.insert(label.clone()) {
            label = format!("{label} ({index})");
        }
        label
    })
}

/// A name as a cell. A spreadsheet would run some as formulas or reformat them, and we would read a comment.
pub(crate) fn as_text(name: &str) -> String {
    let name = name.replace(char::is_control, " ").trim().to_owned();
    let is_misread =
        name.starts_with(['=', '+', '-', '@', '\'', '#', '/']) || name.parse::<f64>().is_ok();
    if is_misread { format!("'{name}") } else { name }
}

/// A piece along which the length has a closed form.
struct Measured {
    piece: Piece,
    length: f64,
}

fn stretches(outline: &Outline) -> impl Iterator<Item = Measured> {
    let pieces = outline.pieces.iter().flat_map(|piece| {
        let &Piece::Offset { segment, distance, backwards } = piece else {
            return vec![piece.clone()];
        };
        let mut parts = Vec::new();
        halve(segment, if distance == 0.0 { 0 } else { MOST_HALVINGS }, &mut parts);
        parts.into_iter().map(|segment| Piece::Offset { segment, distance, backwards }).collect()
    });
    pieces.map(|piece| Measured { length: length_to(&piece, 1.0), piece })
}

/// Into parts that each turn by less than half a turn, so that an argument tells their angle.
fn halve(segment: Segment, halvings: u32, parts: &mut Vec<Segment>) {
    if halvings == 0 || is_gentle(&segment) {
        parts.push(segment);
    } else {
        segment.split(0.5).into_iter().for_each(|half| halve(half, halvings - 1, parts));
    }
}

/// An offset is longer than its curve by the distance times the angle turned.
fn length_to(piece: &Piece, t: f64) -> f64 {
    match *piece {
        Piece::Offset { segment, distance, .. } => {
            let turned = (segment.tangent(t) * segment.tangent(0.0).conj()).arg();
            (ArcLength::new(&segment).at(t) + distance * turned).abs()
        }
        _ => piece.derivative(0.0).norm() * t,
    }
}

impl Measured {
    /// The t at a length from the start: Newton's method inside a shrinking bracket.
    fn parameter(&self, length: f64) -> f64 {
        if let Piece::Offset { segment, distance: 0.0, .. } = &self.piece {
            return ArcLength::new(segment).parameter(length);
        }
        let (mut low, mut high, mut t) = (0.0, 1.0, (length / self.length).clamp(0.0, 1.0));
        for _ in 0..f64::MANTISSA_DIGITS {
            let excess = length_to(&self.piece, t) - length;
            if excess.abs() <= SAME_LENGTH * self.length {
                break;
            }
            (low, high) = if excess > 0.0 { (low, t) } else { (t, high) };
            let next = t - excess / self.piece.derivative(t).norm();
            t = if next > low && next < high { next } else { low.midpoint(high) };
        }
        t
    }
}

/// Positive in a left turn. The pieces of an export are offsets, arcs of circles and lines.
fn curvature(piece: &Piece, t: f64) -> f64 {
    match *piece {
        Piece::Offset { segment, distance, .. } => {
            let radius = segment.curvature(t).recip();
            radius.signum() / (radius + distance).abs()
        }
        Piece::Arc { along, inward, .. } => (along.conj() * inward).im / along.norm().powi(3),
        _ => 0.0,
    }
}
