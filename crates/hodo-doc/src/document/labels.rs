//! Which path a label belongs to.

use hodo_core::{Complex, Join};

use crate::{Document, PathAnchor};

impl Document {
    /// The anchor for a label at a point: a corner of the smallest piece that holds it, so that it
    /// stays where it is while an edge is reshaped.
    #[doc(hidden)]
    pub fn anchor_in_piece(&self, point: Complex) -> Option<PathAnchor> {
        let (hidden, background) = (self.layers_where(|layer| layer.hidden), self.background());
        let pieces = self.paths.iter().enumerate().filter(|&(i, named)| {
            (named.path.is_closed() || self.fold_of(i).is_some())
                && !hidden.contains(&named.layer)
                && Some(i) != background
                && named.path.winding(point) != 0
        });
        let (_, named) =
            pieces.min_by(|(_, a), (_, b)| a.path.arc_length().total_cmp(&b.path.arc_length()))?;
        // Lengths are not negative, so their bits are in their order.
        let cost = |&node: &usize| {
            let is_smooth = named.join(node).is_some_and(|join| join != Join::Corner);
            (is_smooth, named.path.node(node).map_or(u64::MAX, |at| (at - point).norm().to_bits()))
        };
        Some(PathAnchor::along(named, (0..named.path.node_count()).min_by_key(cost)?, 0.0))
    }
}
