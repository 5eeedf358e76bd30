//! The entity that a path becomes.

use std::fmt::{self, Formatter};

use super::group::{fixed, group, point, real};
use super::spline::Spline;
use crate::output::arcs::Polyline;

const PLANAR: u8 = 8;
const RATIONAL: u8 = 4;

pub(super) enum Curve {
    Spline(Spline),
    Arcs(Polyline),
}

impl Curve {
    pub fn is_empty(&self) -> bool {
        match self {
            Self::Spline(spline) => spline.points.is_empty(),
            Self::Arcs(line) => line.parts.is_empty(),
        }
    }

    /// The lines and arcs of a polyline. Anything else stays whole.
    pub fn exploded(self) -> Vec<Self> {
        let alone = |part: &_| Self::Arcs(Polyline { parts: vec![*part], closed: false });
        match &self {
            Self::Arcs(line) if line.centre().is_none() => line.parts.iter().map(alone).collect(),
            _ => vec![self],
        }
    }

    pub fn kind(&self) -> &'static str {
        let Self::Arcs(line) = self else { return "SPLINE" };
        match (line.centre(), &line.parts[..]) {
            (Some(_), _) if line.closed => "CIRCLE",
            // An arc with equal angles would be read as nothing.
            (Some(_), [first, .., last])
                if (last.end - first.start).norm() < 1e-6 * (first.end - first.start).norm() =>
            {
                "CIRCLE"
            }
            (Some(_), _) => "ARC",
            (None, [only]) if only.sweep == 0.0 => "LINE",
            (None, _) => "LWPOLYLINE",
        }
    }

    /// The groups that follow those of every entity.
    pub fn write(&self, f: &mut Formatter<'_>, scale: f64) -> fmt::Result {
        let line = match self {
            Self::Spline(curve) => return spline(f, curve, scale),
            Self::Arcs(line) => line,
        };
        let (first, last) = (line.parts[0], line.parts[line.parts.len() - 1]);
        match (self.kind(), line.centre()) {
            (kind, Some(centre)) => {
                fixed(f, "100 AcDbCircle")?;
                point(f, 10, centre * scale)?;
                real(f, 40, (first.start - centre).norm() * scale)?;
                if kind == "CIRCLE" {
                    return Ok(());
                }
                // An arc always runs anticlockwise.
                let ends = if first.sweep > 0.0 {
                    [first.start, last.end]
                } else {
                    [last.end, first.start]
                };
                fixed(f, "100 AcDbArc")?;
                (50..).zip(ends).try_for_each(|(code, end)| {
                    real(f, code, (end - centre).arg().to_degrees().rem_euclid(360.0))
                })
            }
            ("LINE", _) => {
                fixed(f, "100 AcDbLine")?;
                point(f, 10, first.start * scale)?;
                point(f, 11, first.end * scale)
            }
            _ => polyline(f, line, scale),
        }
    }
}

fn polyline(f: &mut Formatter<'_>, line: &Polyline, scale: f64) -> fmt::Result {
    let end = line.parts.last().filter(|_| !line.closed).map(|last| (last.end, 0.0));
    fixed(f, "100 AcDbPolyline")?;
    group(f, 90, line.parts.len() + usize::from(end.is_some()))?;
    group(f, 70, u8::from(line.closed))?;
    for (vertex, sweep) in line.parts.iter().map(|part| (part.start, part.sweep)).chain(end) {
        real(f, 10, vertex.re * scale)?;
        real(f, 20, vertex.im * scale)?;
        if sweep != 0.0 {
            real(f, 42, (sweep / 4.0).tan())?;
        }
    }
    Ok(())
}

/// Each inner knot is repeated as often as the degree, which keeps the Bézier points as they are.
fn spline(f: &mut Formatter<'_>, spline: &Spline, scale: f64) -> fmt::Result {
    let Spline { degree, points, weights } = spline;
    let spans = (points.len() - 1) / degree;
    fixed(f, "100 AcDbSpline|210 0.0|220 0.0|230 1.0")?;
    group(f, 70, if weights.is_empty() { PLANAR } else { PLANAR | RATIONAL })?;
    let knots = points.len() + degree + 1;
    [(71, *degree), (72, knots), (73, points.len()), (74, 0)]
        .into_iter()
        .try_for_each(|(code, count)| group(f, code, count))?;
    (0..knots).try_for_each(|k| real(f, 40, (k.saturating_sub(1) / degree).min(spans) as f64))?;
    weights.iter().try_for_each(|&weight| real(f, 41, weight))?;
    points.iter().try_for_each(|control| point(f, 10, control * scale))
}
