//! A spatial index of upright boxes, each given by its lower left and upper right corner.
//!
//! Boxes along a curve lie beside the ones before them, so they are indexed in short runs.

use std::ops::Range;

use static_aabb2d_index::{Control, StaticAABB2DIndex, StaticAABB2DIndexBuilder};

use crate::{Cancel, Complex};

const LONGEST_RUN: usize = 8;
/// Beyond this many times a box's size, a search outwards from the point beats one of a square.
const FAR: f64 = 30.0;
/// So many boxes are sampled, and are crowded if they meet more than so many others on average.
pub(super) const SAMPLES: usize = 24;
pub(super) const CROWDED: usize = 24;

type Bounds = [Complex; 2];

/// Finds the boxes that meet a box.
pub(super) struct Boxes {
    boxes: Vec<Bounds>,
    runs: Vec<(Bounds, Range<usize>)>,
    index: Option<StaticAABB2DIndex<f64>>,
    /// The mean of the boxes' widths plus heights.
    pub usual_size: f64,
}

fn meet([a, b]: &Bounds, [c, d]: &Bounds) -> bool {
    (a.re <= d.re) & (c.re <= b.re) & (a.im <= d.im) & (c.im <= b.im)
}

impl Boxes {
    pub fn new(boxes: impl Iterator<Item = Bounds>) -> Self {
        let (boxes, mut runs): (Vec<_>, Vec<(Bounds, Range<usize>)>) =
            (boxes.collect(), Vec::new());
        let size = |[low, high]: Bounds| (high - low).l1_norm();
        for (i, &own) in boxes.iter().enumerate() {
            let grown = |bounds: &Bounds| own.into_iter().fold(*bounds, crate::curve::holding);
            match runs.last_mut() {
                Some((bounds, run))
                    if run.len() < LONGEST_RUN
                        && size(grown(bounds)) <= 2.0 * (size(*bounds) + size(own)) =>
                {
                    (*bounds, run.end) = (grown(bounds), i + 1);
                }
                _ => runs.push((own, i..i + 1)),
            }
        }
        let mut builder = StaticAABB2DIndexBuilder::new_with_node_size(runs.len(), 8);
        for ([low, high], _) in &runs {
            builder.add(low.re, low.im, high.re, high.im);
        }
        let usual_size = boxes.iter().copied().map(size).sum::<f64>() / boxes.len().max(1) as f64;
        Self { boxes, runs, usual_size, index: builder.build().ok() }
    }

    fn any_run(&self, [low, high]: Bounds, mut test: impl FnMut(usize) -> bool) -> bool {
        let mut visit = |run| if test(run) { Control::Break(()) } else { Control::Continue };
        let search = |index: &StaticAABB2DIndex<f64>| {
            index.visit_query(low.re, low.im, high.re, high.im, &mut visit)
        };
        matches!(self.index.as_ref().map(search), Some(Control::Break(())))
    }

    fn members(&self, run: usize, bounds: Bounds) -> impl Iterator<Item = usize> {
        self.runs[run].1.clone().filter(move |&i| meet(&self.boxes[i], &bounds))
    }

    /// Whether `test` holds for the index of any.
    pub fn any(&self, bounds: Bounds, mut test: impl FnMut(usize) -> bool) -> bool {
        self.any_run(bounds, |run| self.members(run, bounds).any(&mut test))
    }

    pub fn each(&self, bounds: Bounds, mut visit: impl FnMut(usize)) {
        self.any(bounds, |i| {
            visit(i);
            false
        });
    }

    /// As [`any`](Self::any), for those within reach of a point, roughly the nearest first.
    pub fn any_near(
        &self,
        point: Complex,
        reach: f64,
        mut test: impl FnMut(usize) -> bool,
    ) -> bool {
        let bounds = around(point, reach);
        let Some(index) = self.index.as_ref().filter(|_| reach > FAR * self.usual_size) else {
            return self.any(bounds, test);
        };
        let mut visit = |run, square: f64| match square > reach * reach {
            true => Control::Break(false),
            false if self.members(run, bounds).any(&mut test) => Control::Break(true),
            false => Control::Continue,
        };
        matches!(index.visit_neighbors(point.re, point.im, &mut visit), Control::Break(true))
    }

    /// How many others a box meets, to judge by a sample. Only the pairs that pass a test count.
    pub fn crowding(&self, counts: impl Fn(usize, usize) -> bool) -> usize {
        let (sample, mut met) = ((0..self.boxes.len()).step_by(1 + self.boxes.len() / SAMPLES), 0);
        sample.clone().for_each(|i| self.each(self.boxes[i], |j| met += usize::from(counts(i, j))));
        met.div_ceil(sample.len().max(1))
    }

    pub fn are_crowded(&self) -> bool {
        self.boxes.len() > 4 * CROWDED && self.crowding(|_, _| true) > CROWDED
    }

    /// Shows `visit` each two that meet, the later first.
    pub fn pairs(&self, cancel: &Cancel, mut visit: impl FnMut(usize, usize)) {
        for (own, (bounds, _)) in self.runs.iter().enumerate().take_while(|_| !cancel.is_set()) {
            self.any_run(*bounds, |other| {
                if other > own {
                    return false;
                }
                for i in self.members(own, self.runs[other].0) {
                    let earlier = self.runs[other].1.start..self.runs[other].1.end.min(i);
                    earlier
                        .filter(|&j| meet(&self.boxes[j], &self.boxes[i]))
                        .for_each(|j| visit(i, j));
                }
                false
            });
        }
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
