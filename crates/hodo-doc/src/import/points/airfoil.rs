//! Airfoil coordinates, which say nothing of themselves but are known by their shape.
//!
//! Selig's order runs from the tail over the top to the nose, and back underneath. Lednicer's has
//! a row with two counts, and then each side from the nose to the tail. Some programs start at
//! the nose and go once round.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_3};

use hodo_core::{Complex, CurveError, Path};

use crate::approximate::Extent;
use crate::approximate::polygon::{Polygon, Vertex};
use crate::import::remarks::Remarks;

/// Real files have 20 to 500 points.
const POINTS: std::ops::RangeInclusive<usize> = 9..=5000;
/// These are shares of the chord: how near to an end counts as at it, the thickest section, and
/// how far the points may run backwards in all.
const AT_THE_END: f64 = 0.03;
const THICKEST: f64 = 0.6;
const BACKWARDS: f64 = 0.1;
/// A blunt tail has at most this share of the thickness.
const BLUNTEST: f64 = 0.45;
/// The steps in which a segment is followed, to see whether it crosses another.
const STEPS: u32 = 24;
/// Each round straightens the steps that cross, which bends those beside them a little.
const MOST_ROUNDS: usize = 20;

/// The closed outline with its corners at the tail, if the points are an airfoil's.
///
/// Without a title, they must have the usual chord of 1 or 100, before `scale`.
pub(super) fn recognise(
    points: &[Vertex],
    scale: f64,
    has_title: bool,
    remarks: &mut Remarks,
) -> Option<Polygon> {
    POINTS.contains(&points.len()).then_some(())?;
    let counts = points[0].at / scale;
    let is_whole = |x: f64| x > 1.5 && (x - x.round()).abs() < 1e-9;
    let has_counts = is_whole(counts.re)
        && is_whole(counts.im)
        && (counts.re + counts.im - points.len() as f64).abs() < 4.0;
    let points = &points[usize::from(has_counts)..];
    let extent: Extent = points.iter().map(|vertex| vertex.at).collect();
    let (chord, thickness) = (extent.high.re - extent.low.re, extent.high.im - extent.low.im);
    let is_usual = [scale, 100.0 * scale]
        .into_iter()
        .any(|usual| extent.low.re.abs().max((extent.high.re - usual).abs()) <= AT_THE_END * usual);

    let mut vertices = points.to_vec();
    let restart = points.windows(2).position(|pair| pair[0].at.re - pair[1].at.re > 0.9 * chord);
    restart.inspect(|&last| vertices[..=last].reverse());
    let is_at_nose = |vertex: &Vertex| vertex.at.re - extent.low.re <= AT_THE_END * chord;
    let from_nose =
        restart.is_none() && [0, points.len() - 1].iter().all(|&i| is_at_nose(&points[i]));
    if from_nose {
        vertices = from_tail(points);
    }
    let travel: f64 = vertices.windows(2).map(|pair| (pair[1].at.re - pair[0].at.re).abs()).sum();
    let is_at_tail = |vertex: &Vertex| extent.high.re - vertex.at.re <= AT_THE_END * chord;
    let (first, last) = (vertices[0], vertices[vertices.len() - 1]);
    let gap = (last.at - first.at).norm();
    let fits = (is_usual || has_title || has_counts)
        && is_at_tail(&first)
        && is_at_tail(&last)
        && thickness <= THICKEST * chord
        && travel <= (2.0 + BACKWARDS) * chord
        && gap <= BLUNTEST * thickness;
    fits.then_some(())?;

    let given = Polygon::new(vertices, false);
    let (is_blunt, count) = (!given.closed, given.vertices.len());
    let mut polygon = Polygon::new(given.vertices, true);
    (count >= *POINTS.start() - 1).then_some(())?;
    for i in 0..count {
        polygon.corners[i] = is_at_tail(&polygon.vertices[i]) && polygon.turn(i) > FRAC_PI_3;
    }
    // An ellipse turns as sharply at both ends.
    let nose = (0..count)
        .min_by(|&a, &b| polygon.vertices[a].at.re.total_cmp(&polygon.vertices[b].at.re))?;
    let tail: f64 = (0..count).filter(|&i| polygon.corners[i]).map(|i| polygon.turn(i)).sum();
    (tail > FRAC_PI_2.max(1.01 * polygon.turn(nose)) || has_counts || (has_title && is_usual))
        .then_some(())?;
    if is_blunt {
        (polygon.corners[0], polygon.corners[count - 1], polygon.straight[count - 1]) =
            (true, true, true);
    }
    let order = match restart {
        Some(_) => "in Lednicer's order",
        None if from_nose => "that starts at its nose",
        None => "in Selig's order",
    };
    let tail = match (is_blunt, polygon.corners.contains(&true)) {
        (true, _) => "a straight line across its blunt tail",
        (false, true) => "a corner at its tail",
        (false, false) => "a round tail",
    };
    let what = format!("The points are taken as an airfoil {order}, closed with {tail}");
    remarks.add(&what, || format!("line {}", points[0].line));
    if is_usual && scale == 1.0 && chord < 2.0 {
        remarks
            .add("Its chord is 1; --scale gives it a real one", || format!("line {}", first.line));
    }
    Some(polygon)
}

/// A list that goes round from the nose, as it would be from the tail and back.
fn from_tail(points: &[Vertex]) -> Vec<Vertex> {
    let (x, y) = (|i: usize| points[i].at.re, |i: usize| points[i].at.im);
    let tip = (1..points.len() - 1).max_by(|&a, &b| x(a).total_cmp(&x(b))).unwrap_or(1);
    // A blunt tail is a step beside the last point that runs more across the chord than along it.
    let is_across = |&i: &usize| (x(i + 1) - x(i)).abs() < (y(i + 1) - y(i)).abs();
    let (last, first) =
        [tip - 1, tip].into_iter().find(is_across).map_or((tip, tip), |i| (i, i + 1));
    [&points[first..], &points[..=last]].concat()
}

/// The path through the points. Where the two sides are so close that their splines would cross,
/// the steps are made straight, and so stay as far apart as the points are.
pub(super) fn untangled(mut polygon: Polygon, remarks: &mut Remarks) -> Result<Path, CurveError> {
    let mut path = polygon.path()?;
    for _ in 0..MOST_ROUNDS {
        let mut crossing = crossing_segments(&path);
        let place = |i: usize| format!("line {}", polygon.vertices[i].line);
        let Some(&first) = crossing.first() else { break };
        crossing.retain(|&i| !polygon.straight[i]);
        if crossing.is_empty() {
            remarks.add("The points themselves cross from one side to the other", || place(first));
            break;
        }
        for &i in &crossing {
            remarks.add("A step was kept straight, so that the sides do not cross", || place(i));
        }
        crossing.into_iter().for_each(|i| polygon.straight[i] = true);
        path = polygon.path()?;
    }
    Ok(path)
}

/// The segments that cross another, by a sweep from left to right over short chords.
fn crossing_segments(path: &Path) -> Vec<usize> {
    let mut chords = Vec::new();
    for (i, segment) in path.segments().iter().enumerate() {
        // Closer together near the ends, where a sharp tail crosses first.
        let at = |k: u32| match k {
            STEPS => path.segments()[path.end_node(i)].start,
            _ => segment.point((f64::from(k) / f64::from(STEPS) * FRAC_PI_2).sin().powi(2)),
        };
        chords.extend((0..STEPS).map(|k| (i, at(k), at(k + 1))));
    }
    let left = |(_, a, b): &(usize, Complex, Complex)| a.re.min(b.re);
    chords.sort_by(|a, b| left(a).total_cmp(&left(b)));
    let parts = |a: Complex, b: Complex, c: Complex, d: Complex| {
        ((b - a).conj() * (c - a)).im * ((b - a).conj() * (d - a)).im < 0.0
    };
    let mut found = Vec::new();
    for (k, &(i, a, b)) in chords.iter().enumerate() {
        let overlapping = chords[k + 1..].iter().take_while(|other| left(other) < a.re.max(b.re));
        for &(j, c, d) in overlapping.take(*POINTS.end()) {
            found.extend([i, j].into_iter().filter(|_| parts(a, b, c, d) && parts(c, d, a, b)));
        }
    }
    found.sort_unstable();
    found.dedup();
    found
}
