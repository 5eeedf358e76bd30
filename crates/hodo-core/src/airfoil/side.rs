//! One side of an airfoil, as a height over its chord.

use std::f64::consts::PI;

use crate::poly::roots;
use crate::{ArcLength, Complex, Segment, Similarity};

/// It runs from the nose at 0 to its end near 1.
#[derive(Clone, Debug)]
pub(super) struct Side {
    segments: Vec<Segment>,
    /// For each segment, the largest x of its end and of those before it.
    reached: Vec<f64>,
}

impl Side {
    /// From at least one segment in the frame of the path.
    pub fn new(segments: &[Segment], nose: Complex, tail: Complex) -> Self {
        let (chord, origin) = (tail - nose, Complex::ZERO);
        let mut frame = Similarity::translation(-nose)
            .then(Similarity::rotation(-chord.arg(), origin))
            .then(Similarity::scaling(chord.norm().recip(), origin));
        if tail.re < nose.re {
            frame = frame.then(Similarity::reflection(origin, Complex::ONE));
        }
        let segments = Vec::from_iter(segments.iter().map(|segment| segment.transformed(frame)));
        let reached = segments.iter().scan(0f64, |most, segment| {
            *most = most.max(segment.end().re);
            Some(*most)
        });
        Self { reached: reached.collect(), segments }
    }

    pub fn end(&self) -> Complex {
        self.segments[self.segments.len() - 1].end()
    }

    /// How far it runs along the chord, forwards and backwards together.
    pub fn travel(&self) -> f64 {
        let along = |segment: &Segment| {
            let points = segment.control_points();
            let x = [0.0, 0.25, 0.5, 0.75, 1.0].map(|t| points.point(t).re);
            x.windows(2).map(|pair| (pair[1] - pair[0]).abs()).sum::<f64>()
        };
        self.segments.iter().map(along).sum()
    }

    /// Its height where it first gets to `x`. Beyond either end it has the height of that end.
    pub fn height(&self, x: f64) -> f64 {
        let Some(segment) = self.segments.get(self.reached.partition_point(|&most| most < x))
        else {
            return self.end().im;
        };
        let points = segment.control_points();
        match (points[0], points[points.len() - 1]) {
            (start, _) if start.re >= x => start.im,
            (_, end) if end.re <= x => end.im,
            _ => points.point(roots::crossing(0.0, 1.0, |t| points.point(t).re - x)).im,
        }
    }

    /// The ends of so many steps, which are shortest at the nose and at the tail.
    pub fn points(&self, steps: usize) -> Vec<Complex> {
        let length: f64 = self.segments.iter().map(Segment::arc_length).sum();
        let (mut index, mut before) = (0, 0.0);
        let point = |i: usize| {
            let along = length * (1.0 - (PI * i as f64 / steps as f64).cos()) / 2.0;
            while index + 1 < self.segments.len()
                && along > before + self.segments[index].arc_length()
            {
                (index, before) = (index + 1, before + self.segments[index].arc_length());
            }
            let segment = &self.segments[index];
            segment.point(ArcLength::new(segment).parameter(along - before))
        };
        (0..=steps).map(point).collect()
    }
}
