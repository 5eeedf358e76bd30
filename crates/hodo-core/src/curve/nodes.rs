//! Editing a path at its nodes.

use std::collections::BTreeMap;

use super::{CurveError, Join, Node, Path, Segment, Similarity};
use crate::Complex;

/// Longer paths are edited locally even if they are one spline, to keep a drag instant.
const LONGEST_RESPLINE: usize = 200;
/// No edit may shrink a segment below this share of its length.
const SHORTEST: f64 = 1e-6;

impl Path {
    /// This path with a segment split exactly at `t`. The new node has the index `segment + 1`.
    pub fn with_node_inserted(&self, segment: usize, t: f64) -> Result<Self, CurveError> {
        let whole = self.segments.get(segment).ok_or(CurveError::NoSuchIndex(segment))?;
        let parts = whole.split(t);
        if !parts.iter().all(|part| part.arc_length() > SHORTEST * whole.arc_length()) {
            return Err(CurveError::ZeroLength);
        }
        let mut path = self.clone();
        path.segments.splice(segment..=segment, parts);
        Ok(path)
    }

    /// This path with one node moved.
    ///
    /// A spline through its nodes stays one. Elsewhere only the two segments at the node change,
    /// and smooth joins keep their direction.
    pub fn with_node_moved(&self, node: usize, to: Complex) -> Result<Self, CurveError> {
        self.carried(&[(node, to)], Similarity::IDENTITY, &|node| self.join(node))
    }

    /// This path with some nodes moved together, and each join of the kind that `joins` gives.
    ///
    /// A spline through its nodes stays one. Elsewhere a segment between two moved nodes keeps its
    /// shape, and one with a single moved node is stretched. Where that breaks a join of continuous
    /// curvature, the segments beside it [mend it](Self::with_curvature_joins) if they can.
    pub fn with_nodes_moved(
        &self,
        nodes: &[usize],
        by: Similarity,
        joins: &dyn Fn(usize) -> Option<Join>,
    ) -> Result<Self, CurveError> {
        let target = |&node: &usize| {
            Ok((node, by.point(self.node(node).ok_or(CurveError::NoSuchIndex(node))?)))
        };
        let moves: Vec<_> = nodes.iter().map(target).collect::<Result<_, _>>()?;
        let path = self.carried(&moves, by, joins)?;
        let was_kept = |node| {
            joins(node).map(|join| {
                if join == Join::Curvature { self.join(node).unwrap_or(join) } else { join }
            })
        };
        Ok(path.with_curvature_joins(&was_kept).unwrap_or(path))
    }

    /// Puts nodes at their targets. `by` turns their tangents, and moves what lies between two.
    fn carried(
        &self,
        moves: &[(usize, Complex)],
        by: Similarity,
        joins: &dyn Fn(usize) -> Option<Join>,
    ) -> Result<Self, CurveError> {
        let mut targets = BTreeMap::new();
        for &(node, to) in moves {
            self.node(node).ok_or(CurveError::NoSuchIndex(node))?;
            to.norm_sqr().is_finite().then_some(()).ok_or(CurveError::NotFinite)?;
            targets.insert(node, to);
        }
        if let Some(mut nodes) = self.spline_nodes(joins) {
            for (&node, &to) in &targets {
                nodes[node] = match nodes[node] {
                    Node::Corner(_) => Node::Corner(to),
                    _ => Node::Smooth(to),
                };
            }
            let path = Self::through(&nodes, self.closed)?;
            let whole = path.node_count() == self.node_count();
            return if whole { Ok(path) } else { Err(CurveError::ZeroLength) };
        }

        let mut path = self.clone();
        for i in targets.keys().flat_map(|&node| self.sides(node)).flatten() {
            let (old, nodes) = (&self.segments[i], [i, self.end_node(i)]);
            let [start, end] = nodes.map(|node| targets.get(&node).copied());
            let mut new = match (start, end) {
                (Some(start), Some(_)) => Segment::new(start, old.transformed(by).preimage),
                _ => old.stretched(start.unwrap_or(old.start), end.unwrap_or(old.end())),
            };
            if new.arc_length() <= SHORTEST * old.arc_length() {
                return Err(CurveError::ZeroLength);
            }
            let turn = |new: &Segment, side: usize| {
                let (node, t) = (nodes[side], side as f64);
                let wanted = if targets.contains_key(&node) {
                    by.vector(old.tangent(t))
                } else {
                    old.tangent(t)
                };
                let is_smooth = joins(node).is_some_and(|join| join != Join::Corner);
                (is_smooth && start.is_some() != end.is_some())
                    .then(|| (wanted / new.tangent(t)).arg())
            };
            new = turn(&new, 0).map_or(new, |angle| new.with_start_turned(angle));
            new = turn(&new, 1).map_or(new, |angle| new.with_end_turned(angle));
            path.segments[i] = new;
        }
        Ok(path)
    }

    /// This path without one node. One segment with the same outer tangents replaces its two.
    pub fn with_node_removed(&self, node: usize) -> Result<Self, CurveError> {
        let mut path = self.clone();
        match self.sides(node) {
            [None, None] => return Err(CurveError::NoSuchIndex(node)),
            _ if self.node_count() <= 2 => return Err(CurveError::TooFewNodes),
            [Some(before), Some(after)] => {
                path.segments[before] = merged(&self.segments[before], &self.segments[after])?;
                path.segments.remove(after);
            }
            [Some(only), None] | [None, Some(only)] => drop(path.segments.remove(only)),
        }
        Ok(path)
    }

    /// This path with both tangents at a node turned to meet halfway.
    pub fn with_smooth_node(&self, node: usize) -> Result<Self, CurveError> {
        self.join(node).ok_or(CurveError::NoSuchIndex(node))?;
        let mut path = self.clone();
        path.turn_at(node, 0.5, 0.0);
        Ok(path)
    }

    /// This path with both tangents at a node aimed at the neighbouring nodes.
    pub fn with_corner_node(&self, node: usize) -> Result<Self, CurveError> {
        let [Some(before), Some(after)] = self.sides(node) else {
            return Err(CurveError::NoSuchIndex(node));
        };
        let mut path = self.clone();
        let to_chord = |s: &Segment, t| (s.preimage.chord() * s.tangent(t).conj()).arg();
        let arriving = &mut path.segments[before];
        *arriving = arriving.with_end_turned(to_chord(arriving, 1.0));
        let leaving = &mut path.segments[after];
        *leaving = leaving.with_start_turned(to_chord(leaving, 0.0));
        if path.is_smooth(node) {
            // The three nodes are in line, so the corner needs an angle of its own.
            path.turn_at(node, 0.5, 15f64.to_radians());
        }
        Ok(path)
    }

    /// The nodes from which [`Path::through`] builds this very path, if there are any.
    fn spline_nodes(&self, joins: &dyn Fn(usize) -> Option<Join>) -> Option<Vec<Node>> {
        if self.segments.len() > LONGEST_RESPLINE {
            return None;
        }
        let node = |i| match joins(i) {
            Some(Join::Tangent) => None,
            Some(Join::Corner) => self.node(i).map(Node::Corner),
            _ => self.node(i).map(Node::Smooth),
        };
        let nodes: Vec<_> = (0..self.node_count()).map(node).collect::<Option<_>>()?;
        let spline = Self::through(&nodes, self.closed).ok()?;
        let same = |(a, b): (&Segment, &Segment)| {
            a.polynomial().distance(&b.polynomial()) < 1e-9 * a.arc_length()
        };
        let matches = spline.segments.len() == self.segments.len()
            && spline.segments.iter().zip(&self.segments).all(same);
        matches.then_some(nodes)
    }
}

/// One quintic in place of two segments. It undoes an exact split of a quintic.
fn merged(before: &Segment, after: &Segment) -> Result<Segment, CurveError> {
    let (start, end) = (before.start, after.end());
    let length = before.arc_length() + after.arc_length();
    if before.is_straight() && after.is_straight() {
        let apart = (end - start).norm() > SHORTEST * length;
        return apart.then(|| Segment::line(start, end)).ok_or(CurveError::ZeroLength);
    }
    // After a split at t, the speeds on the two sides of the node are as t to 1 − t.
    let t = before.speed(1.0) / (before.speed(1.0) + after.speed(0.0));
    let t = if (0.01..0.99).contains(&t) { t } else { before.arc_length() / length };
    Ok(Segment::hermite(start, before.derivative(0.0) / t, end, after.derivative(1.0) / (1.0 - t)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::samples::{self, c};

    fn blob() -> Path {
        let points = [c(0., 0.), c(10., -4.), c(20., 3.), c(14., 12.), c(2., 9.)];
        Path::through(&points.map(Node::Smooth), true).unwrap()
    }

    fn joins(path: &Path) -> Vec<Join> {
        assert!(Path::new(path.segments.clone(), path.closed).is_ok());
        (0..path.node_count()).filter_map(|node| path.join(node)).collect()
    }

    #[test]
    fn removing_an_inserted_node_gives_the_curve_back() {
        let curve = samples::example_6();
        let split = Path::from(curve).with_node_inserted(0, 0.3).unwrap();
        assert_eq!(joins(&split), [Join::Curvature]);
        let whole = split.with_node_removed(1).unwrap();
        assert!(whole.segments()[0].polynomial().distance(&curve.polynomial()) < 1e-13);
        assert_eq!(whole.with_node_removed(0), Err(CurveError::TooFewNodes));
        assert_eq!(whole.with_node_inserted(0, 0.0), Err(CurveError::ZeroLength));
    }

    #[test]
    fn a_moved_node_keeps_a_spline_a_spline_and_other_joins_smooth() {
        let moved = blob().with_node_moved(0, c(-3.0, -2.0)).unwrap();
        assert_eq!(joins(&moved), [Join::Curvature; 5]);

        let edited = blob().with_node_inserted(2, 0.4).unwrap();
        let moved = edited.with_node_moved(0, c(-3.0, -2.0)).unwrap();
        assert_eq!(moved.node(0), Some(c(-3.0, -2.0)));
        assert!(!joins(&moved).contains(&Join::Corner));
        assert_eq!(moved.segments()[1..5], edited.segments()[1..5]);
    }

    #[test]
    fn a_node_turns_into_a_corner_and_back() {
        let cornered = blob().with_corner_node(2).unwrap();
        assert_eq!(joins(&cornered).iter().position(|j| *j == Join::Corner), Some(2));
        assert!(!joins(&cornered.with_smooth_node(2).unwrap()).contains(&Join::Corner));
        assert_eq!(joins(&blob().with_node_removed(0).unwrap()).len(), 4);
    }
}
