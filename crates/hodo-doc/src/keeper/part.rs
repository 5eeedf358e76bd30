//! The part of a document that a change can reach through its rules.

use std::collections::BTreeSet;

use hodo_core::Effort;

use crate::{Document, NamedPath, PathId, Progress};

pub(super) struct Part {
    /// Those paths and rules, as they are shown.
    pub now: Document,
    /// The index in the document of each of its paths,
    pub paths: Vec<usize>,
    /// and of each of its rules.
    pub rules: Vec<usize>,
    /// The paths on locked layers.
    pub locked: Vec<PathId>,
}

impl Part {
    /// A rule counts if it is on and holds, or is the one that is `wanted`. A change spreads from
    /// an obstacle to the curve that keeps clear of it, and the other way only to a cable.
    pub fn new(document: &Document, mut moving: BTreeSet<PathId>, wanted: Option<usize>) -> Self {
        let mut left: Vec<_> = (0..document.rules.len()).collect();
        let (mut rules, mut named) = (Vec::new(), moving.clone());
        loop {
            let is_near = |&mut k: &mut usize| {
                document.rules[k].is_on && document.rules[k].paths().any(|id| moving.contains(&id))
            };
            let near: Vec<_> = left.extract_if(.., is_near).collect();
            if near.is_empty() {
                break;
            }
            for (k, rule) in near.into_iter().map(|k| (k, &document.rules[k])) {
                if Some(k) == wanted || rule.holds(document) {
                    let count =
                        if rule.kind.has_obstacles() { rule.spans.len() } else { usize::MAX };
                    moving.extend(rule.paths().take(count));
                    moving.extend(
                        rule.paths()
                            .skip(count)
                            .filter(|&id| wanted.is_none() && document.is_cable(id)),
                    );
                    named.extend(rule.paths());
                    rules.push(k);
                }
            }
        }
        rules.sort_unstable();
        let paths: Vec<_> = (0..document.paths.len())
            .filter(|&i| named.contains(&document.paths[i].id()))
            .collect();
        let mut now = Document::new(
            document.units,
            paths.iter().map(|&i| document.paths[i].clone()).collect(),
        );
        now.rules = rules.iter().map(|&k| document.rules[k].clone()).collect();
        now.folds =
            document.folds.iter().filter(|fold| named.contains(&fold.span.path)).cloned().collect();
        let layers = document.layers_where(|layer| layer.locked);
        let locked = now.paths.iter().filter(|named| layers.contains(&named.layer));
        Self { locked: locked.map(NamedPath::id).collect(), now, paths, rules }
    }

    /// What one change may take, however many spans and attempts that needs.
    pub fn effort(&self, progress: &Progress) -> Effort {
        progress.stopping(Effort::new(self.now.segment_count()))
    }

    /// The paths of a draft that differ from those shown, under their indices in the document.
    pub fn changes(&self, draft: Document) -> Vec<(usize, NamedPath)> {
        let all = self.paths.iter().copied().zip(draft.paths).zip(&self.now.paths);
        all.filter(|((_, new), old)| !new.is_identical_to(old)).map(|(new, _)| new).collect()
    }
}
