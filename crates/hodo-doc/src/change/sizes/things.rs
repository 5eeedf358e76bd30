//! The twins of the marks, labels, folds and offsets that a step has changed.

use std::collections::HashSet;

use super::follower::{Follower, put, unlike};
use super::step::Changed;
use crate::change::Refusal;
use crate::document::sizes::counterpart;
use crate::{
    Document, Edit, Fold, Label, Mark, MarkId, PathAnchor, PathOffset, PlacedMark, Placement,
};

fn placed(document: &Document, id: u64) -> Option<PlacedMark> {
    let path = document.marks.iter().find(|mark| mark.id.0 == id)?.span.path;
    document.marks_on(|named| named.id() == path).into_iter().find(|placed| placed.id.mark == id)
}

impl Follower<'_> {
    pub fn follow_things(&mut self) -> Result<(), Refusal> {
        self.follow_marks()?;
        self.follow_labels()?;
        let step = self.step;
        for fold @ Changed { new, .. } in &step.folds {
            let Some(&twin) = fold.latest().and_then(|fold| self.twins.get(&fold.span.path)) else {
                continue;
            };
            let new = new.as_ref().map(|fold| self.span(fold.span).map(Fold::new)).transpose()?;
            if let Some((fold, i)) = new.as_ref().zip(self.document().path_index(twin)) {
                fold.line(&self.document().paths[i])
                    .map_err(|cause| Refusal::Invalid(cause.to_owned()))?;
            }
            let others =
                self.document().folds.iter().filter(|fold| fold.span.path != twin).cloned();
            self.edit(Edit::Folds(others.chain(new).collect()))?;
        }
        self.follow_offsets()
    }

    fn follow_marks(&mut self) -> Result<(), Refusal> {
        let (step, mut gone) = (self.step, HashSet::new());
        for change in &step.marks {
            let Some(mark) = change.latest().filter(|mark| self.path(mark.span.path).is_some())
            else {
                continue;
            };
            let twin = change
                .old
                .as_ref()
                .and_then(|_| self.mark(MarkId { mark: mark.id.0, number: 0 }))
                .map(|id| id.mark);
            let (Some(new), true) = (&change.new, twin.is_some() || change.old.is_none()) else {
                gone.extend(twin);
                continue;
            };
            let Some(mut new) = self.twin_mark(new, twin)? else { continue };
            let mut marks = self.document().marks.clone();
            new.id.0 = twin.unwrap_or(0);
            let index = put(&mut marks, |mark| Some(mark.id.0) == twin, Some(new));
            self.edit(Edit::Marks(marks))?;
            let id = self.document().marks[index].id.0;
            self.new_marks.insert(mark.id.0, id);
        }
        let document = self.document();
        match gone.is_empty() {
            true => Ok(()),
            false => self.edit(Edit::Marks(
                document.marks_where(|k| !gone.contains(&document.marks[k].id.0)),
            )),
        }
    }

    /// A new mark has the same figures in every size. One that was there already keeps its difference
    /// from the leader's. `None` if it depends on a mark that this size lacks.
    fn twin_mark(&mut self, new: &Mark, twin: Option<u64>) -> Result<Option<Mark>, Refusal> {
        let mut mark = Mark { span: self.span(new.span)?, ..new.clone() };
        let source = if let Placement::Matched { source, .. } = &mut mark.placement {
            Some(source)
        } else {
            None
        };
        for id in mark.ends.iter_mut().flatten().chain(source) {
            let Some(twin) = self.mark(*id) else { return Ok(None) };
            *id = twin;
        }
        let [was, is] = [self.step.before, self.step.after].map(|state| placed(state, new.id.0));
        let (own, side) = (
            twin.and_then(|twin| placed(self.document(), twin)),
            usize::from(new.placement.is_from_end()),
        );
        match (&mut mark.placement, was.zip(own)) {
            (Placement::Along(length), Some((was, own))) => {
                *length = (length.abs() + own.distances[side] - was.distances[side])
                    .max(0.0)
                    .copysign(*length);
            }
            (Placement::Point(anchor), earlier) => {
                let (is, named) = (
                    is.ok_or_else(unlike)?,
                    &self.document().paths[self.path(new.span.path).ok_or_else(unlike)?],
                );
                let has_stayed = |(was, _): &(PlacedMark, _)| {
                    (was.at - is.at).norm() <= 1e-9 * named.path.arc_length()
                };
                let along = earlier
                    .filter(has_stayed)
                    .map(|(_, own)| own.along)
                    .or_else(|| self.along(new.span.path, is.along));
                *anchor = PathAnchor::at(named, named.path.at_length(along.ok_or_else(unlike)?));
            }
            _ => {}
        }
        Ok(Some(mark))
    }

    /// A label lies as far from its anchor in every size.
    fn follow_labels(&mut self) -> Result<(), Refusal> {
        let (step, mut edits) = (self.step, Vec::new());
        let path = |label: &Label| label.follows.map(|anchor| anchor.path);
        for Changed { old, new } in &step.labels {
            let twin = old.as_ref().and_then(|(index, old)| {
                let (twin, all) = (*self.twins.get(&path(old)?)?, &step.before.labels);
                Some(
                    all[counterpart(
                        all,
                        *index,
                        |label| path(label) == path(old),
                        |label| path(label) == Some(twin),
                    )?]
                    .id(),
                )
            });
            let image =
                new.as_ref().filter(|_| twin.is_some() || old.is_none()).and_then(|label| {
                    let own = &step.after.paths[step.after.path_index(path(label)?)?];
                    let (at, named) =
                        (label.follows?.locate(own)?, &self.document().paths[self.path(own.id())?]);
                    let there = named.path.at_length(self.along(own.id(), own.path.length_to(at))?);
                    Some(Label {
                        at: label.at + named.path.point(there) - own.path.point(at),
                        follows: Some(PathAnchor::at(named, there)),
                        layer: step
                            .after
                            .layer_in(&label.layer, self.size)
                            .filter(|_| step.after.size_index(&label.layer).is_some())
                            .or(named.layer.clone()),
                        id: crate::model::identity::Ignored(twin.unwrap_or_default()),
                        ..label.clone()
                    })
                });
            edits.extend((twin.is_some() || image.is_some()).then_some((twin, image)));
        }
        if edits.is_empty() {
            return Ok(());
        }
        let mut labels = self.document().labels.clone();
        for (twin, image) in edits {
            put(&mut labels, |label| Some(label.id()) == twin, image);
        }
        self.edit(Edit::Labels(labels))
    }

    fn follow_offsets(&mut self) -> Result<(), Refusal> {
        let (step, mut added, mut gone) = (self.step, Vec::new(), Vec::new());
        for Changed { old, new } in &step.offsets {
            gone.extend(
                old.as_ref().and_then(|(_, old)| old.copied(|id| self.twins.get(&id).copied())),
            );
            let Some(own) = new
                .as_ref()
                .and_then(|new| new.copied(|id| self.twins.contains_key(&id).then_some(id)))
            else {
                continue;
            };
            let exceptions =
                own.exceptions.iter().map(|&(span, distance)| Ok((self.span(span)?, distance)));
            let exceptions = exceptions.collect::<Result<_, Refusal>>()?;
            let hems = own.hems.iter().map(|&span| self.span(span)).collect::<Result<_, _>>()?;
            added.push(PathOffset {
                paths: own.paths.iter().map(|id| self.twins[id]).collect(),
                exceptions,
                hems,
                ..own
            });
        }
        let is_gone = |offset: &&PathOffset| {
            gone.iter().any(|old| (&old.paths, old.distance) == (&offset.paths, offset.distance))
        };
        let kept = self.document().offsets.iter().filter(|offset| !is_gone(offset)).cloned();
        match added.is_empty() && gone.is_empty() {
            true => Ok(()),
            false => self.edit(Edit::Offsets(kept.chain(added).collect())),
        }
    }
}
