//! The rules that keep the angles of corners.

use super::{Demand, Description, Rule};
use crate::model::succession::Succession;
use crate::{NamedPath, NodeId};

/// The miss, in radians, within which an angle holds.
pub(crate) const SAME_ANGLE: f64 = 2e-10;
/// Where paths are split or joined, a corner is found again within this share of its path's length,
/// if its angle is within this many radians of what it was.
const NEAR: f64 = 1e-3;
const ALIKE: f64 = 0.05;

pub(super) const ANGLE: Description = Description {
    keyword: "angle",
    flag: "angle",
    title: ["Angle", "The two sides of the corner meet at an angle that you give."],
    value_name: "Angle",
    others: None,
    sentence: "{corners} is {value}",
    label: "{value}",
    label_at: 0.0,
    is_percent: false,
    least: (0.0, "an angle must be above 0° and below 360°"),
    demand: Demand::Angle,
};

pub(super) const FLOWS: Description = Description {
    keyword: "flows",
    flag: "flows",
    title: ["Flow", "The two corners add up to 180°, so that the sewn edge runs on smoothly."],
    others: Some(["With", "Select the other corner."]),
    sentence: "{corners} add up to {value}",
    label: "together {value}",
    ..ANGLE
};

impl Rule {
    /// The index of the path and of the node for each of its corners; `None` if one is gone.
    #[doc(hidden)]
    pub fn corners(&self, paths: &[NamedPath]) -> Option<Vec<(usize, usize)>> {
        let corner = |(id, &node): (_, &NodeId)| {
            let path = paths.iter().position(|named| named.id() == id)?;
            Some((path, paths[path].node_index(node)?))
        };
        self.paths().zip(&self.nodes).map(corner).collect()
    }

    /// The sum of the angles of its corners.
    pub(crate) fn angle_sum(&self, paths: &[NamedPath]) -> Option<f64> {
        Some(
            self.corners(paths)?
                .into_iter()
                .map(|(path, node)| paths[path].inner_angle(node))
                .sum(),
        )
    }

    /// This rule of angles after a change of paths; `None` if it has lost a corner.
    pub(super) fn with_corners_followed(&self, succession: &Succession) -> Option<Self> {
        let mut rule = self.clone();
        for (span, id) in rule.spans.iter_mut().chain(&mut rule.others).zip(&mut rule.nodes) {
            let Some(old) = succession.old(span.path) else { continue };
            if succession.in_same_form(old).is_some_and(|new| new.node_index(*id).is_some()) {
                continue;
            }
            let node = old.node_index(*id)?;
            let (at, angle, near) =
                (old.path.node(node)?, old.inner_angle(node), NEAR * old.path.arc_length());
            let nodes = succession.candidates(span.path).into_iter();
            let (new, node) = nodes
                .flat_map(|new| (0..new.path.node_count()).map(move |node| (new, node)))
                .find(|&(new, node)| {
                    new.path.node(node).is_some_and(|point| (point - at).norm() <= near)
                        && (new.inner_angle(node) - angle).abs() <= ALIKE
                })?;
            (span.path, *id) = (new.id(), new.node_id(node));
        }
        Some(rule)
    }
}
