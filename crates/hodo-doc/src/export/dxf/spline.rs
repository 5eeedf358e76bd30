//! Chains of Bézier curves of one degree, which is the form that a DXF spline takes.

use std::f64::consts::FRAC_PI_2;

use hodo_core::{Complex, Path, Segment};

use crate::FileError;
use crate::approximate::{self, Cubic, Outline, Piece};
use crate::limits::MOST_OUTPUT;
use crate::output::Output;

/// No weight is below this share of the largest. CAD programs need them safely positive.
const LIGHTEST: f64 = 1e-4;
/// A segment is halved at most this often to make them so.
const MOST_HALVINGS: u32 = 16;
/// Gaps and specks below this share of the drawing's size are rounding.
const ROUNDING: f64 = 1e-9;

/// Each span shares its first point with the span before.
pub(super) struct Spline {
    pub degree: usize,
    pub points: Vec<Complex>,
    /// Empty for a polynomial spline.
    pub weights: Vec<f64>,
}

/// A control point multiplied by its weight, and the weight.
type Weighted = (Complex, f64);

impl Spline {
    fn new(degree: usize) -> Self {
        Self { degree, points: Vec::new(), weights: Vec::new() }
    }

    pub fn of_cubics(cubics: &[Cubic]) -> Self {
        let mut spline = Self::new(3);
        spline.points.extend(cubics.first().map(|first| first.points[0]));
        spline.points.extend(cubics.iter().flat_map(|cubic| &cubic.points[1..]));
        spline
    }

    fn push_polynomial(&mut self, points: &[Complex]) {
        self.push(points.iter().map(|&point| (point, 1.0)).collect());
    }

    /// Raises the span to the spline's degree, and reparametrises it so that its ends weigh 1.
    fn push(&mut self, mut span: Vec<Weighted>) {
        while span.len() <= self.degree {
            let mix = |k: usize| {
                let share = k as f64 / span.len() as f64;
                let (a, b) = (span[k.saturating_sub(1)], span[k.min(span.len() - 1)]);
                (b.0 + (a.0 - b.0) * share, b.1 + (a.1 - b.1) * share)
            };
            span = (0..=span.len()).map(mix).collect();
        }
        let (first, last) = (span[0].1, span[self.degree].1);
        let ratio = (first / last).powf(1.0 / self.degree as f64);
        for (k, (point, weight)) in
            span.into_iter().enumerate().skip(usize::from(!self.points.is_empty()))
        {
            self.points.push(point / weight);
            self.weights.push(if k == self.degree {
                1.0
            } else {
                weight * ratio.powi(k as i32) / first
            });
        }
    }

    /// An arc in quadratic spans of at most a quarter turn.
    fn push_arc(&mut self, arc: &Piece, sweep: f64) {
        let spans = (sweep / FRAC_PI_2).ceil();
        let half = sweep / spans / 2.0;
        for k in 0..spans as usize {
            let [from, to] = [k, k + 1].map(|k| k as f64 / spans);
            let corner = arc.point(from) + arc.derivative(from) * (half.tan() / sweep);
            self.push(vec![
                (arc.point(from), 1.0),
                (corner * half.cos(), half.cos()),
                (arc.point(to), 1.0),
            ]);
        }
    }
}

/// The paths or their offsets at their true degree: the highest in each path.
pub(super) fn exact(output: &mut Output) -> Result<Vec<Spline>, FileError> {
    let (paths, extent) = (&output.entries, Outline::extent(&output.outlines));
    let mut offsets =
        Offsets { output, tolerance: output.tolerance()?, spans: 0, approximated: false };
    let mut splines = Vec::with_capacity(paths.len());
    for (index, (entry, outline)) in paths.iter().zip(&output.outlines).enumerate() {
        output.progress.reach(index, paths.len())?;
        let segments =
            entry.source.path.segments().iter().map(|s| s.preimage.degree()).max().unwrap_or(1);
        let m = outline.pieces.iter().map(degree).max().unwrap_or(1);
        splines.push(if entry.is_offset {
            offsets
                .rational(&outline.tidied(ROUNDING * extent.size()).0, 4 * m.max(segments) + 1)?
        } else {
            polynomial(&entry.source.path, 2 * segments + 1)
        });
    }
    if offsets.approximated {
        output.warn(
            "Next to a point where the curve stops, the offset has no positive weights, so a \
             short part of it is within the tolerance and not exact."
                .to_owned(),
        );
    }
    Ok(splines)
}

/// That of its pre-image. Merged outlines have pieces of several paths.
fn degree(piece: &Piece) -> usize {
    if let Piece::Offset { segment, .. } = piece { segment.preimage.degree() } else { 1 }
}

fn polynomial(path: &Path, degree: usize) -> Spline {
    let mut spline = Spline::new(degree);
    let segments = path.segments().iter().filter(|segment| segment.arc_length() > 0.0);
    segments.for_each(|segment| spline.push_polynomial(&segment.control_points()));
    Spline { weights: Vec::new(), ..spline }
}

struct Offsets<'a> {
    output: &'a Output<'a>,
    tolerance: f64,
    spans: usize,
    approximated: bool,
}

impl Offsets<'_> {
    fn rational(&mut self, pieces: &[Piece], degree: usize) -> Result<Spline, FileError> {
        let mut spline = Spline::new(degree);
        for piece in pieces {
            self.output.progress.check()?;
            match *piece {
                Piece::Line(start, end) => spline.push_polynomial(&[start, end]),
                Piece::Cubic(points) => spline.push_polynomial(&points),
                Piece::Rational(ref curve) => {
                    spline.push(curve.controls().iter().map(|&(p, w)| (p * w, w)).collect());
                }
                Piece::Arc { sweep, .. } => spline.push_arc(piece, sweep),
                Piece::Offset { segment, distance, backwards } => {
                    self.push(&mut spline, segment, distance, backwards, MOST_HALVINGS)?;
                }
            }
        }
        Ok(spline)
    }

    fn push(
        &mut self,
        spline: &mut Spline,
        segment: Segment,
        distance: f64,
        backwards: bool,
        halvings: u32,
    ) -> Result<(), FileError> {
        let offset = segment.offset(distance);
        let (points, weights) = (offset.weighted_points(), offset.weights());
        let heaviest = weights.iter().copied().fold(0.0, f64::max);
        if weights.iter().all(|&weight| weight > LIGHTEST * heaviest) {
            self.spans += 1;
            if self.spans > MOST_OUTPUT {
                let cause =
                    format!("the exact offset needs too many curves: the limit is {MOST_OUTPUT}");
                return Err(FileError::because(cause));
            }
            spline.push(points.iter().copied().zip(weights.iter().copied()).collect());
        } else if halvings > 0 {
            for half in segment.split(0.5) {
                self.push(spline, half, distance, backwards, halvings - 1)?;
            }
        } else {
            let rest = [Outline {
                pieces: vec![Piece::Offset { segment, distance, backwards }],
                closed: false,
            }];
            // With a progress of its own, since it would set the output's back to zero.
            let fitted = approximate::approximate::<Cubic>(
                &rest,
                self.tolerance,
                MOST_OUTPUT,
                &crate::Progress::default(),
            )?;
            fitted.chains.iter().flatten().for_each(|cubic| spline.push_polynomial(&cubic.points));
            self.approximated = true;
        }
        Ok(())
    }
}
