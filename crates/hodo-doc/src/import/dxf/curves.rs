//! The entities that are curves, as outlines in the drawing.

use std::f64::consts::{PI, TAU};

use hodo_core::Complex;
use nalgebra::Vector3;

use super::Skipped;
use super::record::{Entity, Record};
use super::space::{Space, normal, turn};
use super::spline;
use crate::FileError;
use crate::approximate::{Outline, Piece};

/// A sweep within this many radians of a whole turn is one. Programs round 2π to six digits.
const WHOLE_TURN: f64 = 1e-5;
/// An arc of a polyline that bulges less than this is a line.
const FLAT: f64 = 1e-12;
const CLOSED: i64 = 1;
const SPATIAL: i64 = 8;
const MESH: i64 = 16 | 64;
/// A vertex of the frame round a smoothed polyline, and not of the curve.
const FRAME: i64 = 16;

/// What an entity draws.
#[derive(Default)]
pub(super) struct Curve {
    pub outline: Outline,
    /// The least and the greatest width of a polyline, in the drawing.
    pub widths: [f64; 2],
    /// Whether it leaves the level, so that looking down on it changes it.
    pub is_spatial: bool,
}

/// A point of a polyline, and the bulge of the piece that leaves it.
type Vertex = (Vector3<f64>, f64);

/// `None` for a kind of entity that is no curve.
pub(super) fn of(
    entity: &Entity,
    space: &Space,
) -> Result<Option<Result<Curve, Skipped>>, FileError> {
    let record = &entity.record;
    Ok(Some(Ok(match record.kind() {
        "LINE" => {
            let ends = [record.point(10)?, record.point(11)?];
            polyline(&ends.map(|end| (end, 0.0)), false, space)
        }
        "CIRCLE" | "ARC" => {
            let (plane, radius) = (space.plane_of(record)?, record.real(40, 0.0)?.abs());
            let [from, to] = match record.kind() {
                "ARC" => [record.real(50, 0.0)?, record.real(51, 360.0)?],
                _ => [0.0, 360.0],
            };
            let axes = [Vector3::x(), Vector3::y()].map(|axis| plane.vector(axis * radius));
            let sweep = if from == to { 0.0 } else { sweep((to - from).to_radians()) };
            let outline = ellipse(plane.point(record.point(10)?), axes, turn(from), sweep);
            Curve { outline, is_spatial: plane.leans(), ..Curve::default() }
        }
        "ELLIPSE" => {
            let (major, from) = (record.point(11)?, record.real(41, 0.0)?);
            let minor = normal(record)?.cross(&major) * record.real(40, 1.0)?;
            let (axes, sweep) =
                ([major, minor].map(|v| space.vector(v)), sweep(record.real(42, TAU)? - from));
            let outline = ellipse(space.point(record.point(10)?), axes, Complex::cis(from), sweep);
            Curve { outline, is_spatial: space.plane_of(record)?.leans(), ..Curve::default() }
        }
        "LWPOLYLINE" => {
            let plane = space.plane_of(record)?.moved(Vector3::z() * record.real(38, 0.0)?);
            flat_polyline(
                record,
                &record.parts(10).collect::<Vec<_>>(),
                record.real(43, 0.0)?,
                &plane,
            )?
        }
        "POLYLINE" if record.has_flag(MESH)? => return Ok(Some(Err("Skipped a mesh"))),
        "POLYLINE" => {
            let mut vertices = Vec::with_capacity(entity.members.len());
            for vertex in &entity.members {
                vertices.extend((!vertex.has_flag(FRAME)?).then_some(*vertex));
            }
            if record.has_flag(SPATIAL)? {
                let points = vertices.iter().map(|vertex| Ok((vertex.point(10)?, 0.0)));
                polyline(
                    &points.collect::<Result<Vec<_>, FileError>>()?,
                    record.has_flag(CLOSED)?,
                    space,
                )
            } else {
                let plane = space.plane_of(record)?.moved(Vector3::z() * record.real(30, 0.0)?);
                flat_polyline(record, &vertices, record.real(40, 0.0)?, &plane)?
            }
        }
        "SPLINE" => {
            let read = |code| {
                record.parts(code).map(|part| part.point(code)).collect::<Result<Vec<_>, _>>()
            };
            let (controls, fit_points) = (read(10)?, read(11)?);
            let is_spatial = is_spatial(controls.iter().chain(&fit_points), space);
            let outline = spline::outline(record, &controls, &fit_points, space)?;
            return Ok(Some(outline.map(|outline| Curve {
                outline,
                is_spatial,
                ..Curve::default()
            })));
        }
        _ => return Ok(None),
    })))
}

/// Anticlockwise, above 0 and up to a whole turn.
fn sweep(difference: f64) -> f64 {
    let sweep = difference.rem_euclid(TAU);
    let is_whole =
        sweep > TAU - WHOLE_TURN || sweep == 0.0 || (sweep < WHOLE_TURN && difference > PI);
    if is_whole { TAU } else { sweep }
}

/// centre + a·cos θ + b·sin θ, from the θ of the unit vector `from`, in equal parts of at most a
/// quarter turn. A drawing program gives a circle its nodes in the same places.
fn ellipse(centre: Complex, [a, b]: [Complex; 2], from: Complex, sweep: f64) -> Outline {
    let count = (sweep / (TAU / 4.0) - WHOLE_TURN).ceil().max(1.0);
    let part = |k: usize| {
        let at = from * turn((sweep * k as f64 / count).to_degrees());
        let radius = a * at.re + b * at.im;
        Piece::Arc {
            start: centre + radius,
            along: b * at.re - a * at.im,
            inward: -radius,
            sweep: sweep / count,
        }
    };
    let parts = if sweep > 0.0 && (a, b) != Default::default() { count as usize } else { 0 };
    Outline { pieces: (0..parts).map(part).collect(), closed: sweep == TAU }
}

fn flat_polyline(
    record: &Record,
    vertices: &[Record],
    usual_width: f64,
    plane: &Space,
) -> Result<Curve, FileError> {
    let (mut points, mut widths) = (Vec::with_capacity(vertices.len()), [f64::INFINITY, 0.0]);
    let closed = record.has_flag(CLOSED)?;
    for (i, vertex) in vertices.iter().enumerate() {
        points.push((
            Vector3::new(vertex.real(10, 0.0)?, vertex.real(20, 0.0)?, 0.0),
            vertex.real(42, 0.0)?,
        ));
        for code in [40, 41].into_iter().filter(|_| closed || i + 1 < vertices.len()) {
            let width = vertex.real(code, usual_width)?.abs() * plane.magnification();
            widths = [widths[0].min(width), width.max(widths[1])];
        }
    }
    Ok(Curve { widths: [widths[0].min(widths[1]), widths[1]], ..polyline(&points, closed, plane) })
}

/// Each vertex has the bulge of the piece that leaves it: the tangent of a quarter of its sweep.
fn polyline(vertices: &[(Vector3<f64>, f64)], closed: bool, space: &Space) -> Curve {
    let next = vertices.iter().skip(1).chain(vertices.first().filter(|_| closed));
    let piece = |(&(from, bulge), &(to, _)): (&Vertex, &Vertex)| {
        let (start, end) = (space.point(from), space.point(to));
        if start == end {
            return None;
        }
        if bulge.abs() < FLAT {
            return Some(Piece::Line(start, end));
        }
        let (half, side) = (2.0 * bulge.abs().atan(), bulge.signum());
        let chord = Complex::new(to.x - from.x, to.y - from.y);
        let along = chord * Complex::cis(-side * half) / (2.0 * half.sin());
        let [along, inward] =
            [along, along * Complex::I * side].map(|v| space.vector(Vector3::new(v.re, v.im, 0.0)));
        Some(Piece::Arc { start, along, inward, sweep: 2.0 * half })
    };
    Curve {
        outline: Outline { pieces: vertices.iter().zip(next).filter_map(piece).collect(), closed },
        is_spatial: is_spatial(vertices.iter().map(|(point, _)| point), space),
        ..Curve::default()
    }
}

fn is_spatial<'a>(mut points: impl Iterator<Item = &'a Vector3<f64>>, space: &Space) -> bool {
    let Some(&first) = points.next() else { return false };
    points.any(|&point| {
        let rise = (space.height(point) - space.height(first)).abs();
        rise > 1e-6 * (space.vector(point - first).norm() + space.height(first).abs())
    })
}
