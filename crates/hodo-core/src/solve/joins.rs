//! Making the curvature continuous at nodes where it jumps.
//!
//! A node is *broken* if it should have continuous curvature and has not. The curved segments beside
//! broken nodes are *free*, and free segments that follow one another form a *run*. For each run:
//!
//! 1. List the conditions: each segment keeps its chord, each smooth node has one direction, each
//!    node of continuous curvature has one curvature, and the run's outer ends keep their directions.
//! 2. Take the shortest step in the coefficients of w that meets them to first order, and repeat.
//!
//! Straight segments stay straight, so a curve beside one loses its curvature there.

use nalgebra::{DMatrix, DVector};

use crate::{Complex, CurveError, Join, Path, Preimage, Segment};

/// The matrices are dense, so a longer run is mended in parts of this many segments.
const LONGEST_RUN: usize = 8;
/// The conditions are met to this, with lengths as shares of a segment's.
const ACCURACY: f64 = 1e-12;
/// The step of the difference quotients, and the longest step and change, as shares of ‖w‖.
const NUDGE: f64 = 1e-7;
const LONGEST_STEP: f64 = 0.15;
const LARGEST_CHANGE: f64 = 0.8;
const MOST_STEPS: usize = 40;

impl Path {
    /// This path with continuous curvature at the smooth nodes for which `joins` asks for that.
    ///
    /// The nodes stay. The segments beside those where it jumps change as little as they can.
    pub fn with_curvature_joins(
        &self,
        joins: &dyn Fn(usize) -> Option<Join>,
    ) -> Result<Self, CurveError> {
        let (mut path, count) = (self.clone(), self.segments.len());
        for node in (0..count).filter(|&node| joins(node) == Some(Join::Curvature)) {
            let is_broken = |node| {
                joins(node) == Some(Join::Curvature) && path.join(node) == Some(Join::Tangent)
            };
            let [Some(before), _] = path.sides(node) else { continue };
            if !is_broken(node) {
                continue;
            }
            let mut run = vec![before];
            while run.len() < LONGEST_RUN.min(count) && is_broken(path.end_node(run[run.len() - 1]))
            {
                run.push(path.end_node(run[run.len() - 1]));
            }
            run.retain(|&i| !path.segments[i].is_straight());
            let mended = Run { path: &path, joins, free: &run }
                .solve()
                .ok_or(CurveError::NoCurvatureJoin)?;
            run.iter().zip(mended).for_each(|(&i, segment)| path.segments[i] = segment);
        }
        Ok(path)
    }
}

struct Run<'a> {
    path: &'a Path,
    joins: &'a dyn Fn(usize) -> Option<Join>,
    free: &'a [usize],
}

impl Run<'_> {
    /// Quintics if they can do it, and else septics.
    fn solve(&self) -> Option<Vec<Segment>> {
        [2, 3].into_iter().find_map(|degree| self.solve_in(degree))
    }

    fn solve_in(&self, degree: usize) -> Option<Vec<Segment>> {
        let first = |&i: &usize| {
            Segment::new(
                self.path.segments[i].start,
                self.path.segments[i].preimage.elevated(degree),
            )
        };
        let first: Vec<_> = self.free.iter().map(first).collect();
        let segments = |x: &DVector<f64>| -> Vec<_> {
            let changed = |(i, old): (usize, &Segment)| {
                let (w, norm) = (old.preimage.coefficients(), old.preimage.norm());
                let coefficient =
                    |k: usize| w[k] + Complex::new(x[8 * i + 2 * k], x[8 * i + 2 * k + 1]) * norm;
                Segment::new(old.start, Preimage::from_fn(w.len() - 1, coefficient))
            };
            first.iter().enumerate().map(changed).collect()
        };
        let mut x = DVector::zeros(8 * first.len());
        for _ in 0..MOST_STEPS {
            let errors = self.errors(&segments(&x));
            if errors.iter().all(|error| error.abs() < ACCURACY) {
                return (x.amax() <= LARGEST_CHANGE).then(|| segments(&x));
            }
            let column = |k: usize| {
                let mut nudged = x.clone();
                nudged[k] += NUDGE;
                (self.errors(&segments(&nudged)) - &errors) / NUDGE
            };
            let slopes = DMatrix::from_columns(&(0..x.len()).map(column).collect::<Vec<_>>());
            let gram = &slopes * slopes.transpose()
                + DMatrix::identity(errors.len(), errors.len()) * ACCURACY;
            let step = slopes.tr_mul(&gram.cholesky()?.solve(&errors));
            x -= &step * (LONGEST_STEP / step.amax()).min(1.0);
        }
        None
    }

    /// Numbers that are zero when these, in place of the free segments, meet the conditions.
    fn errors(&self, segments: &[Segment]) -> DVector<f64> {
        let changed = |i: usize| self.free.iter().position(|&free| free == i).map(|k| &segments[k]);
        let mut errors = Vec::new();
        for (&i, new) in self.free.iter().zip(segments) {
            let old = &self.path.segments[i];
            let drift = (new.preimage.chord() - old.preimage.chord()) / old.arc_length();
            errors.extend([drift.re, drift.im]);
            for (side, node) in [i, self.path.end_node(i)].into_iter().enumerate() {
                let (t, neighbour) = (side as f64, self.path.sides(node)[side]);
                let is_shared = neighbour.and_then(changed).is_some() && self.path.is_smooth(node);
                if is_shared && side == 0 {
                    continue;
                }
                let other = neighbour.map(|j| changed(j).unwrap_or(&self.path.segments[j]));
                let direction =
                    other.filter(|_| is_shared).map_or(old.tangent(t), |other| other.tangent(0.0));
                errors.push((new.tangent(t) / direction).arg());
                let is_kept = is_shared
                    || self.path.join(node) == Some(Join::Curvature)
                    || other.is_some_and(Segment::is_straight);
                if let Some(other) =
                    other.filter(|_| is_kept && (self.joins)(node) == Some(Join::Curvature))
                {
                    errors.push(
                        (new.curvature(t) - other.curvature(1.0 - t))
                            * old.arc_length().min(other.arc_length()),
                    );
                }
            }
        }
        DVector::from_vec(errors)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::samples::{self, c};
    use crate::{Node, Similarity};

    /// The curvature of the circle through three points at one end of a segment.
    fn sampled_curvature(segment: &Segment, end: f64) -> f64 {
        let [a, b, c] =
            [-1e-4, 0.0, 1e-4].map(|step| segment.translated(-segment.start).point(end + step));
        2.0 * ((b - a).conj() * (c - b)).im / ((b - a).norm() * (c - b).norm() * (c - a).norm())
    }

    fn assert_curvature_is_continuous(path: &Path) {
        for pair in path.segments().windows(2) {
            assert!((pair[0].end() - pair[1].start).norm() < 1e-9);
            assert!((pair[0].tangent(1.0) - pair[1].tangent(0.0)).norm() < 1e-9);
            assert!(
                (sampled_curvature(&pair[0], 1.0) - sampled_curvature(&pair[1], 0.0)).abs() < 1e-6
            );
        }
    }

    #[test]
    fn jumps_are_mended_and_stay_mended_when_a_node_moves() {
        let mut rng = fastrand::Rng::with_seed(12);
        for _ in 0..30 {
            let node = |i: u32| {
                let x = f64::from(i);
                Node::Tangent(
                    c(30.0 * x, 25.0 * x.sin()) + samples::point(&mut rng) * 2.0,
                    c(30.0, 25.0 * x.cos()),
                )
            };
            let path = Path::through(&(0..13).map(node).collect::<Vec<_>>(), false).unwrap();
            let joins = |node| (1..12).contains(&node).then_some(Join::Curvature);
            let mended = path.with_curvature_joins(&joins).unwrap();
            assert_curvature_is_continuous(&mended);
            assert!(
                (0..13).all(|i| (mended.node(i).unwrap() - path.node(i).unwrap()).norm() < 1e-9)
            );

            let shift = samples::point(&mut rng) * 5.0;
            let moved =
                mended.with_nodes_moved(&[4, 5], Similarity::translation(shift), &joins).unwrap();
            assert_curvature_is_continuous(&moved);
            assert!((moved.node(5).unwrap() - path.node(5).unwrap() - shift).norm() < 1e-9);
            assert_eq!(moved.segments()[9], mended.segments()[9]);
        }
    }

    #[test]
    fn a_corner_that_is_straight_for_now_is_still_a_corner() {
        let line =
            Path::through(&[c(0.0, 0.0), c(5.0, 0.0), c(10.0, 0.0)].map(Node::Corner), false)
                .unwrap();
        let bent = line.with_nodes_moved(&[1], Similarity::translation(c(0.0, 12.0)), &|node| {
            (node == 1).then_some(Join::Corner)
        });
        assert!((bent.unwrap().arc_length() - 26.0).abs() < 1e-12);
    }
}
