//! Links the rings of pockets, from the middle out to the walls.
//!
//! The shortest way from a ring to the next one out lies between the two, so the tool can take it
//! without lifting. Where several rings lead to one, the first is linked and the others end.

use std::cmp::Reverse;

use super::route::{Lanes, Route, Stretch};
use super::task::Job;
use crate::OperationKind;
use crate::approximate::CircularArc;

/// The routes, with chains of rings in place of the rings.
pub(super) fn linked(routes: Vec<Route>, job: &Job) -> Vec<Route> {
    let (mut rings, mut done): (Vec<_>, Vec<_>) =
        routes.into_iter().partition(|route| route.is(OperationKind::Pocket, job));
    rings.sort_by_key(|ring| Reverse(ring.purpose.ring));
    let lanes = Lanes::new(&rings);
    let keys: Vec<_> =
        rings.iter().map(|ring| (ring.purpose.task, ring.purpose.ring, ring.closed)).collect();
    // For each ring, the chain that it belongs to and the place at which that arrives.
    let mut arrivals = vec![None; rings.len()];
    let (mut chains, mut waiting) = (Vec::with_capacity(rings.len()), Vec::new());
    for (k, mut ring) in rings.into_iter().enumerate() {
        let chain = match arrivals[k] {
            None => done.len(),
            Some((chain, stretch, share)) => {
                ring.start_at(stretch, share);
                let inner: &mut Route = &mut done[chain];
                let link =
                    Stretch { arc: CircularArc::line(inner.end(), ring.start()), is_tab: false };
                ring.stretches = [&inner.stretches[..], &[link], &ring.stretches].concat();
                chain
            }
        };
        let (task, level, _) = keys[k];
        let outer = level
            .checked_sub(1)
            .and_then(|next| lanes.nearest(ring.end(), |i| keys[i] == (task, next, true)));
        // Rings are less than a radius apart, unless one of them is missing.
        match outer.filter(|foot| foot.away <= job.tasks[task].radius) {
            Some(foot) if arrivals[foot.route].is_none() => {
                arrivals[foot.route] = Some((chain, foot.stretch, foot.share))
            }
            Some(foot) => waiting.push((chain, foot.route)),
            None => {}
        }
        ring.closed &= chain == done.len();
        done.splice(chain..done.len().min(chain + 1), [ring]);
        chains.push(chain);
    }
    waiting.into_iter().for_each(|(chain, ring)| done[chain].before = Some(chains[ring]));
    done
}
