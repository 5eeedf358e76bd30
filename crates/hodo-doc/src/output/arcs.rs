//! Outlines as lines and arcs of circles. What was an arc stays one, and the rest is fitted.

use std::f64::consts::{PI, TAU};

use hodo_core::Complex;

use super::{Entry, Output};
use crate::FileError;
use crate::approximate::{Biarc, CircularArc, Outline, Piece};
use crate::limits::MOST_OUTPUT;

/// Angles and shares of a radius that differ by less than this are the same.
const SAME: f64 = 1e-7;
/// A piece that turns by fewer radians than this is not worth a circle of its own.
const FLATTEST: f64 = 1e-3;
/// A curve is held against a circle at so many points, and this allows for the peaks between them.
const SAMPLES: u32 = 32;
const MARGIN: f64 = 1.02;

/// Each part starts where the one before it ends. None turns by more than half a turn.
#[derive(Default)]
pub(crate) struct Polyline {
    pub parts: Vec<CircularArc>,
    pub closed: bool,
}

impl Polyline {
    /// The centre, if all of it is on one circle.
    pub fn centre(&self) -> Option<Complex> {
        let first = self.parts.first().filter(|first| first.sweep.abs() > FLATTEST)?;
        let turn: f64 = self.parts.iter().map(|part| part.sweep).sum();
        let is_arc =
            self.parts.iter().all(|part| is_same_circle(first, part)) && turn.abs() < TAU + SAME;
        is_arc.then(|| first.centre())
    }

    /// Adds an exact arc, as part of the last if they are on one circle.
    fn push_arc(&mut self, arc: CircularArc) {
        match self.parts.last_mut() {
            Some(last)
                if is_same_circle(last, &arc) && (last.sweep + arc.sweep).abs() <= PI + SAME =>
            {
                (last.end, last.sweep) = (arc.end, last.sweep + arc.sweep);
            }
            _ => self.parts.push(arc),
        }
    }
}

fn is_same_circle(a: &CircularArc, b: &CircularArc) -> bool {
    a.sweep * b.sweep > 0.0
        && (a.centre() - b.centre()).norm() <= SAME * (a.start - a.centre()).norm()
}

/// One for each outline. That of one without length is empty.
pub(crate) fn polylines(output: &mut Output, tolerance: f64) -> Result<Vec<Polyline>, FileError> {
    // Each outline alternates between runs that are fitted, which may be empty, and arcs.
    let (mut runs, mut kept) = (Vec::new(), Vec::new());
    for (entry, outline) in output.entries.iter().zip(&output.outlines) {
        output.progress.check()?;
        let (mut run, mut arcs) = (Outline::default(), Vec::new());
        for piece in with_imported_arcs(output, entry, outline) {
            match as_arc(&piece, tolerance) {
                Some(arc) => {
                    runs.push(std::mem::take(&mut run));
                    arcs.push(arc);
                }
                None => run.pieces.push(piece),
            }
        }
        runs.push(Outline { closed: outline.closed && arcs.is_empty(), ..run });
        kept.push((arcs, outline.closed));
    }
    let mut fitted = output.follow::<Biarc>(&runs, tolerance, MOST_OUTPUT)?.into_iter();
    let polyline = |(arcs, closed): (Vec<CircularArc>, bool)| {
        let mut line = Polyline { parts: Vec::new(), closed };
        for arc in arcs.into_iter().map(Some).chain([None]) {
            line.parts.extend(fitted.next().iter().flatten().flat_map(Biarc::arcs));
            arc.into_iter().for_each(|arc| line.push_arc(arc));
        }
        // A speck beside an arc is a run of its own, which the fit cannot tell from a real one.
        let is_speck =
            |part: &CircularArc| (part.end - part.start).norm() < SAME.sqrt() * tolerance;
        line.parts.retain(|part| !is_speck(part));
        line
    };
    let lines: Vec<_> = kept.into_iter().map(polyline).collect();
    output.note_empty(lines.iter().filter(|line| line.parts.is_empty()).count());
    Ok(lines)
}

fn with_imported_arcs(output: &Output, entry: &Entry, outline: &Outline) -> Vec<Piece> {
    let (mut pieces, mut done) = (Vec::with_capacity(outline.pieces.len()), 0);
    for (run, source) in output.sources(entry) {
        if source.pieces.iter().any(is_circular) {
            pieces.extend_from_slice(&outline.pieces[done..run.start]);
            pieces.extend(source.pieces.iter().flat_map(|piece| match *piece {
                Piece::Arc { sweep, .. } if sweep > PI + SAME => {
                    vec![piece.part_of_arc(0.0, 0.5), piece.part_of_arc(0.5, 1.0)]
                }
                _ => vec![piece.clone()],
            }));
            done = run.end;
        }
    }
    pieces.extend_from_slice(&outline.pieces[done..]);
    pieces
}

fn is_circular(piece: &Piece) -> bool {
    let Piece::Arc { along, inward, .. } = piece else { return false };
    let ratio = inward / along;
    ratio.re.abs() + (ratio.im.abs() - 1.0).abs() < SAME
}

/// The arc with a piece's ends and directions, if there is one and it follows the piece.
///
/// The segments that stand in for an arc have their nodes on it, and so do their offsets.
fn as_arc(piece: &Piece, tolerance: f64) -> Option<CircularArc> {
    let [start, end] = [0.0, 1.0].map(|t| piece.point(t));
    let [first, last] = [0.0, 1.0].map(|t| (piece.direction(t) * (end - start).conj()).arg());
    let arc = CircularArc { start, end, sweep: last - first };
    let is_fit = (first + last).abs() < SAME
        && (FLATTEST..=PI + SAME).contains(&arc.sweep.abs())
        && (end - start).norm() > tolerance;
    let follows = || {
        let (centre, radius) = (arc.centre(), (start - arc.centre()).norm());
        let misses =
            |i| ((piece.point(f64::from(i) / f64::from(SAMPLES)) - centre).norm() - radius).abs();
        (1..SAMPLES).all(|i| MARGIN * misses(i) <= tolerance)
    };
    (is_fit && follows()).then_some(arc)
}
