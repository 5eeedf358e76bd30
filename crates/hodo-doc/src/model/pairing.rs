//! Which points of two paths correspond: those of two sizes, or of one path before and after an edit.

use hodo_core::Join;

use super::ruler::Ruler;

/// Some nodes are paired, and between those a point keeps its share of the length.
pub(crate) struct Pairing {
    /// The lengths from the starts of the two paths. They rise, and go once round closed paths.
    pub pairs: Vec<[f64; 2]>,
    is_closed: bool,
}

impl Pairing {
    /// For two states of one path. `None` if their nodes are not in the same order.
    pub fn of_states(rulers: [&Ruler; 2]) -> Option<Self> {
        Self::by_ids(rulers, u64::MAX)
    }

    /// For one line in two sizes. Corners that were added later are paired where both have as many.
    pub fn of_twins(rulers: [&Ruler; 2]) -> Option<Self> {
        let mut pairing = Self::by_ids(rulers, rulers[0].named.member.as_ref()?.shared)?;
        let first = pairing.pairs[0];
        let corners = [0, 1].map(|side| {
            let (ruler, named) = (rulers[side], rulers[side].named);
            let nodes =
                (0..named.path.node_count()).filter(|&node| named.join(node) == Some(Join::Corner));
            let mut lengths: Vec<_> =
                nodes.map(|node| ruler.unwound(ruler.at_node(node), first[side])).collect();
            lengths.sort_by(f64::total_cmp);
            lengths
        });
        let mut more = Vec::new();
        for ends in pairing.pairs.windows(2) {
            let [a, b] = [0, 1].map(|side| {
                let all = &corners[side];
                &all[all.partition_point(|&at| at <= ends[0][side])
                    ..all.partition_point(|&at| at < ends[1][side])]
            });
            more.extend(a.iter().zip(b).filter(|_| a.len() == b.len()).map(|(a, b)| [*a, *b]));
        }
        pairing.pairs.extend(more);
        pairing.pairs.sort_by(|a, b| a[0].total_cmp(&b[0]));
        Some(pairing)
    }

    fn by_ids(rulers @ [a, b]: [&Ruler; 2], below: u64) -> Option<Self> {
        let (is_closed, totals) = (a.named.path.is_closed(), rulers.map(Ruler::total));
        (is_closed == b.named.path.is_closed()).then_some(())?;
        let nodes = (0..a.named.path.node_count()).filter(|&node| a.named.node_id(node).0 < below);
        let mut pairs: Vec<_> = nodes
            .filter_map(|node| Some([a.at_node(node), b.length_to(a.named.node_id(node))?]))
            .collect();
        if is_closed {
            pairs.resize(pairs.len().max(1), [0.0; 2]);
            let first = pairs[0];
            pairs.iter_mut().for_each(|pair| pair[1] = b.unwound(pair[1], first[1]));
            pairs.push([0, 1].map(|side| first[side] + totals[side]));
        } else {
            pairs.retain(|pair| (0..2).all(|side| 0.0 < pair[side] && pair[side] < totals[side]));
            pairs = [&[[0.0; 2]], &pairs[..], &[totals]].concat();
        }
        pairs.is_sorted_by(|a, b| a[0] < b[0] && a[1] < b[1]).then_some(Self { pairs, is_closed })
    }

    /// For a length along one of the paths: the index of the pair before it, and its share of the way to the next.
    pub fn interval(&self, side: usize, length: f64) -> (usize, f64) {
        let (first, last) = (self.pairs[0][side], self.pairs[self.pairs.len() - 1][side]);
        let length =
            if self.is_closed { first + (length - first).rem_euclid(last - first) } else { length };
        let k = self.pairs[1..self.pairs.len() - 1].partition_point(|pair| pair[side] <= length);
        (k, (length - self.pairs[k][side]) / (self.pairs[k + 1][side] - self.pairs[k][side]))
    }

    /// The length along the other path, for one along this side. It may be once round a closed path.
    pub fn across(&self, side: usize, length: f64) -> f64 {
        let (k, share) = self.interval(side, length);
        self.pairs[k][1 - side] + share * (self.pairs[k + 1][1 - side] - self.pairs[k][1 - side])
    }
}
