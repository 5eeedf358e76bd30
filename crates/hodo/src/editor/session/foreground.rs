//! The part of the drawing that is painted afresh on every frame. The rest is kept as it was painted.
//!
//! Every change to a curve is first taken in here, so what is kept can never be stale.

use std::collections::{BTreeMap, BTreeSet};

use hodo_doc::NamedPath;

/// A path of up to this many segments comes to the foreground whole.
pub const SHORT_PATH: usize = 200;
/// A span of more segments is too long to trace in every frame. It is there only while it changes.
pub const LONG_SPAN: usize = 3000;

/// By the indices of paths. `None` is all of a path's segments.
#[derive(Clone, Debug, Default)]
pub struct Foreground(BTreeMap<usize, Option<BTreeSet<usize>>>);

impl Foreground {
    pub fn paths(&self) -> impl ExactSizeIterator<Item = usize> {
        self.0.keys().copied()
    }

    pub fn has_path(&self, path: usize) -> bool {
        self.0.contains_key(&path)
    }

    pub fn has(&self, path: usize, segment: usize) -> bool {
        self.0
            .get(&path)
            .is_some_and(|part| part.as_ref().is_none_or(|part| part.contains(&segment)))
    }

    /// Those of a path that has this many.
    pub fn segments(&self, path: usize, count: usize) -> Vec<usize> {
        match self.0.get(&path) {
            Some(Some(part)) => part.iter().copied().collect(),
            Some(None) => (0..count).collect(),
            None => Vec::new(),
        }
    }

    /// Takes in some segments of a path. Returns whether any is new.
    pub(super) fn add(
        &mut self,
        index: usize,
        named: &NamedPath,
        segments: impl Iterator<Item = usize>,
    ) -> bool {
        // Dashes run on through the path, so a new length shifts all that follow.
        let is_dashed = named.style.stroke.as_ref().is_some_and(|stroke| !stroke.dashes.is_empty());
        if named.path.segments().len() <= SHORT_PATH || is_dashed {
            return self.0.insert(index, None) != Some(None);
        }
        let part = self.0.entry(index).or_insert(Some(BTreeSet::new()));
        part.as_mut()
            .is_some_and(|part| segments.filter(|&segment| part.insert(segment)).count() > 0)
    }

    /// Takes in what differs between two states of a path. Returns whether what is kept is now stale.
    pub(super) fn cover(&mut self, index: usize, old: &NamedPath, new: &NamedPath) -> bool {
        let (before, after) = (old.path.segments(), new.path.segments());
        let has_grown = match before.len() == after.len() {
            true => self.add(index, new, (0..after.len()).filter(|&i| before[i] != after[i])),
            false => {
                let same = |(a, b): &(_, _)| a == b;
                let head = before.iter().zip(after).take_while(same).count();
                let tail = before[head..]
                    .iter()
                    .rev()
                    .zip(after[head..].iter().rev())
                    .take_while(same)
                    .count();
                if let Some(Some(part)) = self.0.get_mut(&index) {
                    let later =
                        part.split_off(&head).into_iter().filter(|i| i + tail >= before.len());
                    part.extend(later.map(|i| i + after.len() - before.len()));
                }
                let was_whole = self.0.get(&index) == Some(&None);
                self.add(index, new, head..after.len() - tail);
                !was_whole
            }
        };
        has_grown || (&old.layer, &old.style, old.shape) != (&new.layer, &new.style, new.shape)
    }
}
