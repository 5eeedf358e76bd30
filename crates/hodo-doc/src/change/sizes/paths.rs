//! What becomes of the twins of the paths that a step has changed, added or removed.

use std::collections::HashMap;

use hodo_core::{Complex, Path, Similarity};

use super::carry::{self, Relation};
use super::follower::{Follower, unlike};
use super::step::Changed;
use crate::change::Refusal;
use crate::model::succession::Succession;
use crate::{Edit, NamedPath, PieceRole};

/// The motion, scaling or reflection that takes one path to another, if there is one.
pub(super) fn similarity(old: &Path, new: &Path) -> Option<Similarity> {
    (old.segments().len() == new.segments().len()).then_some(())?;
    let points = |path: &Path| {
        Vec::from_iter(path.segments().iter().flat_map(|s| [s.start, s.point(0.4), s.end()]))
    };
    let (from, to) = (points(old), points(new));
    let far = (0..from.len())
        .max_by(|&a, &b| (from[a] - from[0]).norm().total_cmp(&(from[b] - from[0]).norm()))?;
    let (ratio, shift) =
        ((to[far] - to[0]) / (from[far] - from[0]), Similarity::translation(to[0] - from[0]));
    let turned = shift
        .then(Similarity::rotation(ratio.arg(), to[0]))
        .then(Similarity::scaling(ratio.norm(), to[0]));
    let near = 1e-10 * new.arc_length() + 1e-14 * to[0].norm();
    let fits = |by: &Similarity| {
        from.iter().zip(&to).all(|(from, to)| (by.point(*from) - to).norm() <= near)
    };
    [shift, turned, turned.then(Similarity::reflection(to[0], to[far] - to[0]))]
        .into_iter()
        .find(fits)
}

impl Follower<'_> {
    pub fn follow_paths(&mut self) -> Result<(), Refusal> {
        let step = self.step;
        let pairs = || step.paths.iter().filter_map(|change| Some((change.old?.1, change.new?)));
        // A piece that is moved as a whole takes its other sizes along, since they lie on top of it.
        let outlines = pairs().filter(|(old, _)| old.role() == Some(PieceRole::Outline));
        let motions: HashMap<_, _> = outlines
            .filter_map(|(old, new)| Some((old.piece(), similarity(&old.path, &new.path)?)))
            .collect();
        let (mut updated, mut gone, mut added) = (Vec::new(), Vec::new(), Vec::new());
        for Changed { old, new } in &step.paths {
            let twin = old.and_then(|(_, old)| self.path(old.id()));
            let twin = twin.filter(|&i| !step.touched.contains(&self.document().paths[i].id()));
            match (twin, old, new) {
                (Some(i), Some((_, old)), Some(new)) => {
                    let motion = motions
                        .get(&old.piece())
                        .filter(|_| similarity(&old.path, &new.path).is_some());
                    updated.push((i, self.changed(&self.document().paths[i], [old, new], motion)?));
                }
                (Some(i), ..) => gone.push(i),
                (_, old, Some(new)) if old.is_none_or(|(_, old)| old.member.is_none()) => {
                    added.extend(self.copy(new).map(|copy| (new.id(), copy)));
                }
                _ => {}
            }
        }
        if !gone.is_empty() && step.paths.iter().any(|change| change.new.is_some()) {
            return Err(cannot_be_cut());
        }
        updated.sort_by_key(|(i, _)| *i);
        gone.sort_unstable();
        let (ids, copies): (Vec<_>, Vec<_>) = added.into_iter().unzip();
        let first = self.document().paths.len() - gone.len();
        if !updated.is_empty() {
            self.edit(Edit::Update(updated))?;
        }
        if !(gone.is_empty() && copies.is_empty()) {
            self.edit(Edit::Exchange(gone, (first..).zip(copies).collect()))?;
        }
        let new_ids: Vec<_> = self.document().paths[first..].iter().map(NamedPath::id).collect();
        self.twins.extend(ids.into_iter().zip(new_ids));
        Ok(())
    }

    fn changed(
        &self,
        twin: &NamedPath,
        [old, new]: [&NamedPath; 2],
        motion: Option<&Similarity>,
    ) -> Result<NamedPath, Refusal> {
        let mut twin = match motion {
            Some(&by) if old.path != new.path => twin.transformed(by),
            _ if old.path.is_closed() != new.path.is_closed() => return Err(cannot_be_cut()),
            _ if Succession::new([old], [new], false).reverses(old) => twin.reversed(),
            _ if self.step.sets_rule() => twin.clone(),
            _ => carry::carried(twin, [old, new], Relation::Twin).ok_or_else(unlike)?,
        };
        if old.name != new.name {
            twin.name.clone_from(&new.name);
        }
        if old.style != new.style {
            twin.style.clone_from(&new.style);
        }
        Ok(twin)
    }

    /// For a path that is new in a piece. The copy of a graded path gets the twin of that, and any
    /// other is moved as far as the outline beside it is graded.
    fn copy(&self, new: &NamedPath) -> Option<NamedPath> {
        let (member, before) = (new.member.as_ref()?, self.step.before);
        let source = before.paths.iter().find_map(|old| {
            let twin = self
                .twins
                .get(&old.id())
                .filter(|_| old.member.as_ref().is_some_and(|other| other.line == member.line))?;
            let by = similarity(&old.path, &new.path)?;
            Some(before.paths[before.path_index(*twin)?].transformed(by))
        });
        let mut copy = source.unwrap_or_else(|| {
            let ends =
                [0, new.path.node_count() - 1].map(|node| new.path.node(node).unwrap_or_default());
            let [from, to] = ends.map(|end| end + self.grade_at(new, end).unwrap_or_default());
            match new.path.segments() {
                [line] if line.is_straight() && from != to => {
                    new.reshaped(hodo_core::Segment::line(from, to).into())
                }
                _ => {
                    new.transformed(Similarity::translation((from + to - ends[0] - ends[1]) / 2.0))
                }
            }
        });
        copy.set_piece(&member.piece);
        (copy.identity.path, copy.layer) =
            (Default::default(), before.layer_in(&new.layer, self.size));
        Some(copy)
    }

    /// How far this size's outline is from the leader's, at the place of that which is nearest to a point.
    fn grade_at(&self, member: &NamedPath, point: Complex) -> Option<Complex> {
        let is_outline = |named: &&NamedPath| {
            named.role() == Some(PieceRole::Outline) && named.piece() == member.piece()
        };
        let outline = self
            .step
            .after
            .paths
            .iter()
            .filter(is_outline)
            .find(|named| self.twins.contains_key(&named.id()))?;
        let (foot, twin) =
            (outline.path.nearest(point), &self.document().paths[self.path(outline.id())?].path);
        Some(
            twin.point(twin.at_length(self.along(outline.id(), outline.path.length_to(foot))?))
                - outline.path.point(foot),
        )
    }
}

fn cannot_be_cut() -> Refusal {
    Refusal::Invalid(
        "a graded path can be split, joined, opened or closed in one size only".to_owned(),
    )
}
