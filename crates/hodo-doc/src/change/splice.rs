//! How undo keeps only the segments that a step has changed.

use std::ops::Range;

use hodo_core::{Path, Segment};

use crate::model::identity::NodeRecord;
use crate::{Document, NamedPath};

/// The difference between two states of a path whose curve and nodes alone have changed.
#[derive(Debug)]
pub(super) struct Splice {
    path: usize,
    pub segments: Replacement<Segment>,
    nodes: Replacement<NodeRecord>,
    next_id: u64,
}

/// Some items in place of a run of others.
#[derive(Debug)]
pub(super) struct Replacement<T> {
    replaced: Range<usize>,
    pub items: Vec<T>,
}

impl<T: Copy + PartialEq> Replacement<T> {
    fn between(from: &[T], to: &[T]) -> Self {
        let same = |(a, b): &(&T, &T)| a == b;
        let head = from.iter().zip(to).take_while(same).count();
        let tail = from[head..].iter().rev().zip(to[head..].iter().rev()).take_while(same).count();
        Self { replaced: head..from.len() - tail, items: to[head..to.len() - tail].to_vec() }
    }

    /// Makes the change and returns its reverse.
    fn apply(self, all: &mut Vec<T>) -> Self {
        let replaced = self.replaced.start..self.replaced.start + self.items.len();
        Self { replaced, items: all.splice(self.replaced, self.items).collect() }
    }
}

impl Splice {
    /// The splice that turns `from` into `to`, if both can be rebuilt from their segments.
    pub fn between(path: usize, from: &NamedPath, to: &NamedPath) -> Option<Self> {
        let (a, b) = (from.path.segments(), to.path.segments());
        let rebuilt =
            |segments: &[Segment]| Path::new(segments.to_vec(), from.path.is_closed()).ok();
        rebuilt(a)?;
        let alike = NamedPath { identity: to.identity.clone(), ..from.holding(rebuilt(b)?) };
        (alike == *to).then(|| Self {
            path,
            segments: Replacement::between(a, b),
            nodes: Replacement::between(&from.identity.nodes, &to.identity.nodes),
            next_id: to.identity.next,
        })
    }

    /// Makes the change and returns its reverse.
    pub fn apply(self, document: &mut Document) -> Option<Self> {
        let named = document.paths.get_mut(self.path)?;
        let mut all = named.path.segments().to_vec();
        let segments = self.segments.apply(&mut all);
        named.path = Path::new(all, named.path.is_closed()).ok()?;
        let nodes = self.nodes.apply(&mut named.identity.nodes);
        Some(Self {
            path: self.path,
            segments,
            nodes,
            next_id: std::mem::replace(&mut named.identity.next, self.next_id),
        })
    }
}
