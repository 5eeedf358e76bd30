//! An index of upright boxes, each given by its lower left and upper right corners.

use hodo_core::Complex;
use static_aabb2d_index::{Control, StaticAABB2DIndex, StaticAABB2DIndexBuilder};

/// Finds boxes by their place. Each is known by its position in the list that the index was made of.
pub(crate) struct Boxes(Option<StaticAABB2DIndex<f64>>);

impl Boxes {
    pub fn new(boxes: impl ExactSizeIterator<Item = [Complex; 2]>) -> Self {
        let mut builder = StaticAABB2DIndexBuilder::new(boxes.len());
        for [low, high] in boxes {
            builder.add(low.re, low.im, high.re, high.im);
        }
        Self(builder.build().ok())
    }

    /// Those that meet the square which reaches this far from a point.
    pub fn near(&self, Complex { re: x, im: y }: Complex, reach: f64) -> Vec<usize> {
        let query = |index: &StaticAABB2DIndex<f64>| {
            index.query(x - reach, y - reach, x + reach, y + reach)
        };
        self.0.as_ref().map(query).unwrap_or_default()
    }

    /// The box whose content is nearest to a point, and that distance. `measure` gives the
    /// distance to the content of a box, or `None` to pass it over.
    pub fn nearest(
        &self,
        point: Complex,
        mut measure: impl FnMut(usize) -> Option<f64>,
    ) -> Option<(usize, f64)> {
        let mut best: Option<(usize, f64)> = None;
        let mut visit = |i, square: f64| {
            let least = best.map_or(f64::INFINITY, |(_, distance)| distance);
            if square >= least * least {
                return Control::Break(());
            }
            best = measure(i).filter(|away| *away < least).map(|away| (i, away)).or(best);
            Control::Continue
        };
        self.0.as_ref()?.visit_neighbors(point.re, point.im, &mut visit);
        best
    }
}
