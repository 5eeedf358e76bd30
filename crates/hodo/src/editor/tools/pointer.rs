//! One frame's input for a tool, and what the tool has to say back.

use std::f64::consts::PI;
use std::ops::Deref;

use hodo_core::Complex;
use hodo_doc::Document;

use super::snap::{self, Skip, Snap};
use crate::editor::canvas::Input;

pub struct Pointer {
    input: Input,
    /// What the last point snapped to.
    pub snapped: Option<Snap>,
    /// How far the view should pan.
    pub pan: Complex,
}

impl Deref for Pointer {
    type Target = Input;

    fn deref(&self) -> &Input {
        &self.input
    }
}

impl Pointer {
    pub fn new(input: Input) -> Self {
        Self { input, snapped: None, pan: Complex::ZERO }
    }

    /// Turns a point to a multiple of 15° about a pivot if that is asked for, or puts it on the grid.
    pub fn align(&self, point: Complex, pivot: Option<Complex>) -> Complex {
        let round = |x: f64, step: f64| (x / step).round() * step;
        match (pivot.filter(|_| self.constrains), self.grid) {
            (Some(pivot), _) => {
                let direction = Complex::cis(round_angle((point - pivot).arg()));
                // So that level and upright lines are exactly so.
                let exact = |x: f64| if x.abs() < 1e-9 { 0.0 } else { x };
                let direction = Complex::new(exact(direction.re), exact(direction.im));
                pivot + direction * ((point - pivot) * direction.conj()).re
            }
            (None, Some(step)) => Complex::new(round(point.re, step), round(point.im, step)),
            (None, None) => point,
        }
    }

    /// The same, unless it snaps to a path.
    pub fn snap(&mut self, document: &Document, point: Complex, pivot: Option<Complex>) -> Complex {
        self.snap_except(document, point, pivot, &|_, _| false)
    }

    /// The same, for a point that takes some of the drawing along.
    pub fn snap_except(
        &mut self,
        document: &Document,
        point: Complex,
        pivot: Option<Complex>,
        skip: Skip,
    ) -> Complex {
        let is_free = self.snaps && !(self.constrains && pivot.is_some());
        self.snapped = is_free.then(|| snap::find(document, point, self.radius, skip)).flatten();
        self.snapped.map_or_else(|| self.align(point, pivot), |snapped| snapped.at)
    }
}

/// The nearest multiple of 15°.
pub fn round_angle(angle: f64) -> f64 {
    (angle * 12.0 / PI).round() * PI / 12.0
}
