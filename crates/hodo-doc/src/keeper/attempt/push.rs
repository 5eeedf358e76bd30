//! Who gives way to whom when two curves come too near.
//!
//! A clearance names a span that keeps clear and an obstacle that does not care. But an open path
//! that keeps clear of something itself is a *cable*, and in a motion cables push each other,
//! whichever of them the rule names first.

use hodo_core::Obstacle;

use super::Attempt;
use crate::{Document, PathId, Span};

impl Document {
    pub(in crate::keeper) fn is_cable(&self, path: PathId) -> bool {
        let keeps_clear = self.rules.iter().filter(|rule| rule.is_on && rule.kind.has_obstacles());
        self.path_index(path).is_some_and(|index| !self.paths[index].path.is_closed())
            && keeps_clear.flat_map(|rule| &rule.spans).any(|span| span.path == path)
    }
}

impl Attempt<'_> {
    /// Whether a path stands its ground: it is locked, the designer moves it, or it has been pushed.
    fn is_settled(&self, path: PathId) -> bool {
        self.part.locked.contains(&path) || self.settled.contains(&path)
    }

    /// Whether a path that is a rule's obstacle is pushed away by the rule's span.
    fn gives_way(&self, path: PathId) -> bool {
        self.cause.is_motion
            && !self.cause.is_stiff
            && !self.is_settled(path)
            && self.draft.is_cable(path)
    }

    /// Whether a span has to keep clear of another by itself. `is_asked` says whether the rule asks
    /// that of it, or else asks it of the other.
    pub(super) fn must_avoid(&self, span: Span, other: Span, is_asked: bool) -> bool {
        match is_asked {
            true => span.path == other.path || !self.gives_way(other.path),
            false => {
                span.path != other.path
                    && self.cause.is_motion
                    && (self.cause.is_stiff || self.is_settled(other.path))
            }
        }
    }

    /// The runs that have to move for these broken radii and clearances. Those that were nearest to
    /// what pushes them come first, so that they push the others in turn.
    pub(super) fn pushed(&self, broken: &[usize]) -> Vec<Vec<usize>> {
        let (now, mut order) = (&self.part.now, vec![None::<f64>; self.fixed.len()]);
        let mut note = |atom: usize, gap: f64| {
            order[atom] = Some(order[atom].map_or(gap, |least| least.min(gap)))
        };
        for (k, rule) in broken.iter().map(|&k| (k, &self.draft.rules[k])) {
            for (&span, atoms) in rule.spans.iter().zip(&self.atoms.of_spans[k]) {
                if rule.others.is_empty() {
                    atoms.iter().for_each(|&atom| note(atom, f64::INFINITY));
                }
                for &other in rule
                    .others
                    .iter()
                    .filter(|&&other| other != span && self.is_too_near(span, other, rule.value))
                {
                    let curves = other
                        .to_path(&now.paths)
                        .zip(span.segments(&now.paths))
                        .filter(|_| self.cause.is_motion);
                    let gap = curves
                        .and_then(|(path, curve)| Obstacle::new(&path).gap(&curve, f64::INFINITY));
                    let gap = gap.map_or(0.0, |(gap, _)| gap);
                    if self.is_settled(span.path) && self.gives_way(other.path) {
                        let others = (0..self.fixed.len())
                            .filter(|&atom| self.atoms.spans[atom].path == other.path);
                        others.for_each(|atom| note(atom, gap));
                    } else {
                        atoms.iter().for_each(|&atom| note(atom, gap));
                    }
                }
            }
        }
        let mut runs = self.atoms.runs(|atom| !self.fixed[atom] && order[atom].is_some());
        let key = |run: &Vec<usize>| {
            run.iter().filter_map(|&atom| order[atom]).fold(f64::INFINITY, f64::min)
        };
        runs.sort_by(|a, b| key(a).total_cmp(&key(b)));
        runs
    }

    fn is_too_near(&self, span: Span, other: Span, least: f64) -> bool {
        let curves = self.prepared(other).zip(span.segments(&self.draft.paths));
        let below = least * (1.0 - crate::rule::ENOUGH);
        curves.is_none_or(|(obstacle, curve)| obstacle.gap(&curve, below).is_some())
            || self.has_crossed(span, other)
    }

    /// Whether a span has passed through another in a motion.
    pub(super) fn has_crossed(&self, span: Span, other: Span) -> bool {
        let (now, draft) = (&self.part.now, &self.draft);
        let crosses = || {
            let (old, new) = (span.segments(&now.paths)?, span.segments(&draft.paths)?);
            // A solver, or a slide, takes a curve round a resting obstacle by a way of its own.
            let is_slid = old.iter().map(|s| s.preimage).eq(new.iter().map(|s| s.preimage));
            let is_solved =
                self.atoms.apart.iter().flatten().any(|&k| self.atoms.spans[k].path == span.path);
            let is_resting = other.to_path(&now.paths) == other.to_path(&draft.paths)
                && !self.gives_way(other.path);
            let passes =
                |span, other, curve: &[_]| Some(self.obstacle(span, other)?.was_passed_by(curve));
            Some(!(is_resting && (is_slid || is_solved)) && passes(span, other, &new)?)
        };
        self.cause.is_motion && crosses() == Some(true)
    }
}
