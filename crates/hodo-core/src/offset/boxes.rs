//! A spatial index of upright boxes, each given by its lower left and upper right corner.

use static_aabb2d_index::{Control, StaticAABB2DIndex, StaticAABB2DIndexBuilder};

use crate::Complex;

/// Finds the boxes that meet a box.
pub(super) struct Boxes(Option<StaticAABB2DIndex<f64>>);

impl Boxes {
    pub fn new(boxes: impl ExactSizeIterator<Item = [Complex; 2]>) -> Self {
        let mut builder = StaticAABB2DIndexBuilder::new_with_node_size(boxes.len(), 8);
        for [low, high] in boxes {
            builder.add(low.re, low.im, high.re, high.im);
        }
        Self(builder.build().ok())
    }

    /// Whether `test` holds for the index of any.
    pub fn any(&self, bounds: [Complex; 2], test: impl FnMut(usize) -> bool) -> bool {
        self.any_with(&mut Vec::new(), bounds, test)
    }

    /// The same, with room to work in that serves many searches.
    pub fn any_with(
        &self,
        stack: &mut Vec<usize>,
        [low, high]: [Complex; 2],
        mut test: impl FnMut(usize) -> bool,
    ) -> bool {
        let mut visit = |i| if test(i) { Control::Break(()) } else { Control::Continue };
        self.0.as_ref().is_some_and(|index| {
            let end =
                index.visit_query_with_stack(low.re, low.im, high.re, high.im, &mut visit, stack);
            matches!(end, Control::Break(()))
        })
    }

    pub fn each(&self, bounds: [Complex; 2], mut visit: impl FnMut(usize)) {
        self.any(bounds, |i| {
            visit(i);
            false
        });
    }
}

/// The square that reaches this far from a point.
pub(super) fn around(point: Complex, reach: f64) -> [Complex; 2] {
    [point - Complex::new(reach, reach), point + Complex::new(reach, reach)]
}

/// The smallest box round some points.
pub(super) fn holding(points: impl Iterator<Item = Complex>) -> [Complex; 2] {
    let none = Complex::new(f64::MAX, f64::MAX);
    points.fold([none, -none], crate::curve::holding)
}
