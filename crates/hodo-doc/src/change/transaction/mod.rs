//! Working out what a change comes to. That only reads the document, so it can run on any thread.

mod live;
mod rules;

use std::collections::HashSet;

use hodo_core::{NoSolution, Segment, SpanMethod};

use super::{Change, Outcome, Refusal, Transformed, guard};
use crate::attached::Attached;
use crate::document::attached::{Listed, each_kind};
use crate::model::succession::Succession;
use crate::{
    Document, Edit, History, Keeper, Kept, Label, Manner, MarkId, NamedPath, NodeId, PathId,
    Progress,
};

/// Up to this many segments, even a hard case of a span takes no longer than a frame or two.
/// Fairing takes ten times as long for each segment, and a drag that nothing holds back a tenth.
const QUICK: usize = 150;

impl History {
    /// Makes a change as one undo step with a name such as "Move node", or says why it cannot.
    pub fn change(&mut self, name: &'static str, change: Change) -> Result<Outcome, Refusal> {
        let mut outcome = Transaction::default().run(self, change, &Progress::default())?;
        std::mem::take(&mut outcome.edits).into_iter().for_each(|edit| self.edit(edit));
        self.carry_to_sizes()?;
        self.commit(name);
        Ok(outcome)
    }

    /// What a change would come to. Nothing is altered.
    pub fn preview(&self, change: Change) -> Result<Outcome, Refusal> {
        let outcome = Transaction::default().run(self, change, &Progress::default())?;
        if self.document().is_graded() {
            let mut trial = self.fork();
            outcome.edits.iter().for_each(|edit| trial.edit(edit.clone()));
            trial.carry_to_sizes()?;
        }
        Ok(outcome)
    }
}

/// Works out one change after another. Between the frames of a drag it remembers what the rules
/// have moved, so that those curves spring back and gather no error.
#[derive(Default)]
pub struct Transaction {
    keeper: Keeper,
}

/// One change while it is being worked out.
struct Draft<'a> {
    history: &'a History,
    document: &'a Document,
    keeper: &'a mut Keeper,
    outcome: Outcome,
}

impl Transaction {
    /// The edits of the outcome make the change, if the history has not been altered meanwhile.
    pub fn run(
        &mut self,
        history: &History,
        change: Change,
        progress: &Progress,
    ) -> Result<Outcome, Refusal> {
        self.keeper.progress = progress.clone();
        let (document, keeper) = (history.document(), &mut self.keeper);
        let mut draft = Draft { history, document, keeper, outcome: Outcome::default() };
        match change {
            Change::Edit(edit) => draft.edit(*edit),
            Change::Update(paths, manner) => draft.update(paths, manner),
            Change::Transform(images) => draft.transform(images),
            Change::Add(other) => draft.add(*other),
            Change::Simplify(place, tolerance) => draft
                .update(vec![(place.path, document.simplified(place, tolerance)?)], Manner::Edit),
            Change::ModifySegment(live, segment) => draft.modify_segment(live, segment),
            Change::ModifySpan(span, how) => draft.modify_span(span, *how, None, false),
            Change::AdjustSpan(span, how, swept) => draft.modify_span(span, *how, swept, true),
            Change::Apply => {
                draft.end_live();
                Ok(())
            }
            Change::Reset => draft.reset(),
            Change::SetRule(rule) => draft.set_rule(rule),
            Change::NodesAtMarks(ids) => draft.nodes_at_marks(&ids),
            Change::RemoveRule(id) => draft.remove_rule(id),
            Change::RestoreRules => draft.restore_rules(),
        }?;
        if progress.is_cancelled() { Err(NoSolution::Cancelled.into()) } else { Ok(draft.outcome) }
    }

    /// What the spans that the rules have moved were before, as far as the document still shows them.
    pub fn former_shapes(&self, document: &Document) -> Vec<Segment> {
        self.keeper.former_shapes(document)
    }
}

impl Change {
    /// Whether it is sure to take no longer than a frame or two.
    #[doc(hidden)]
    pub fn is_quick(&self, document: &Document) -> bool {
        let are_free = |paths: &mut dyn Iterator<Item = usize>| {
            let ruled: HashSet<_> = document.rules.iter().flat_map(|rule| rule.paths()).collect();
            paths.filter_map(|i| document.paths.get(i)).all(|named| !ruled.contains(&named.id()))
        };
        match self {
            Self::Update(paths, _) | Self::Transform(Transformed { paths, .. }) => {
                are_free(&mut paths.iter().map(|(i, _)| *i))
            }
            Self::Simplify(place, _) => {
                place.count <= QUICK && are_free(&mut [place.path].into_iter())
            }
            Self::ModifySpan(span, how) | Self::AdjustSpan(span, how, _) => {
                let count = |place| match document.live_place() == Some(place) {
                    true => document.live_base().len(),
                    false => place.count,
                };
                let most = |path| match how.method {
                    SpanMethod::Fair => QUICK / 10,
                    SpanMethod::Drag { .. }
                        if !how.has_limit() && are_free(&mut [path].into_iter()) =>
                    {
                        10 * QUICK
                    }
                    _ => QUICK,
                };
                document.locate(*span).is_none_or(|place| count(place) <= most(place.path))
            }
            Self::Edit(edit) => match &**edit {
                Edit::Exchange(out, _) => are_free(&mut out.iter().copied()),
                _ => true,
            },
            Self::SetRule(_) | Self::RestoreRules => false,
            _ => true,
        }
    }
}

impl Draft<'_> {
    /// Adds an edit that the guards let through.
    fn push(&mut self, edit: Edit) -> Result<(), Refusal> {
        guard::edit(self.document, &edit).map(|()| self.outcome.edits.push(edit))
    }

    fn edit(&mut self, edit: Edit) -> Result<(), Refusal> {
        let document = self.document;
        match edit.general(document).ok_or_else(|| Refusal::missing("path"))? {
            Edit::Update(paths) => self.update(paths, Manner::Edit),
            Edit::Exchange(out, new) => self.exchange(out, new),
            Edit::Layers(layers) => {
                let after = Document { layers, ..Document::default() };
                let shut = after.layers_where(|layer| layer.hidden || layer.locked);
                if document.live_path().is_some_and(|i| shut.contains(&document.paths[i].layer)) {
                    self.end_live();
                }
                self.push(Edit::Layers(after.layers))
            }
            Edit::Attached(list) => {
                guard::additions(document, &list)?;
                self.push(Edit::Attached(list))
            }
            other => self.push(other),
        }
    }

    fn nodes_at_marks(&mut self, ids: &[MarkId]) -> Result<(), Refusal> {
        let (paths, marks) = self.document.with_nodes_at(ids)?;
        if !paths.is_empty() {
            self.update(paths, Manner::Edit)?;
        }
        self.outcome.edits.push(Edit::Marks(marks));
        Ok(())
    }

    fn update(&mut self, paths: Vec<(usize, NamedPath)>, manner: Manner) -> Result<(), Refusal> {
        if !self.history.is_open() {
            self.keeper.settle();
        }
        let kept = self.keep(paths, manner, &[], |_| false)?;
        self.take_unless_live(kept)
    }

    /// Some paths with whatever the rules make follow them. The nodes that are `held` stay where
    /// they were put, and the pins of a path that `is_carried` go with it.
    fn keep(
        &mut self,
        paths: Vec<(usize, NamedPath)>,
        manner: Manner,
        held: &[(PathId, NodeId)],
        is_carried: impl Fn(usize) -> bool,
    ) -> Result<Kept, Refusal> {
        let document = self.document;
        let are_there = paths.iter().all(|(i, _)| *i < document.paths.len());
        if !are_there || !document.rules.is_empty() {
            guard::update(document, &paths)?;
        }
        paths
            .iter()
            .filter(|(i, _)| !is_carried(*i))
            .try_for_each(|edited| guard::pins(document, edited))?;
        if document.rules.is_empty() {
            return Ok(Kept::of(paths));
        }
        let kept = self.keeper.update(document, paths, held, manner);
        kept.map_err(|conflict| Refusal::of(conflict, document, document, None))
    }

    /// As [`take`](Self::take), after applying a live modification whose base would no longer fit.
    fn take_unless_live(&mut self, kept: Kept) -> Result<(), Refusal> {
        let document = self.document;
        let outdates = |(i, new): &(usize, NamedPath)| {
            let Some(old) = document.paths.get(*i).filter(|_| Some(*i) == document.live_path())
            else {
                return false;
            };
            let differs = |node| {
                (old.join(node), old.is_pinned(node)) != (new.join(node), new.is_pinned(node))
            };
            new.path != old.path
                || document.live_span.is_some() && (0..old.path.node_count()).any(differs)
        };
        if kept.paths.iter().any(outdates) {
            self.set_live(None, None);
        }
        self.take(kept)
    }

    fn take(&mut self, Kept { paths, rules, contacts, detour }: Kept) -> Result<(), Refusal> {
        self.outcome.contacts = contacts;
        self.outcome.detour = self.outcome.detour.or(detour);
        self.push(Edit::Update(paths))?;
        self.follow_rules(rules)
    }

    fn transform(
        &mut self,
        Transformed { paths, nodes, labels, is_mirrored }: Transformed,
    ) -> Result<(), Refusal> {
        let document = self.document;
        if !self.history.is_open() {
            self.keeper.settle();
        }
        let held: HashSet<_> = nodes.iter().collect();
        let is_carried = |i: usize| {
            let named = &document.paths[i];
            held.is_empty()
                || (0..named.path.node_count())
                    .all(|node| held.contains(&(named.id(), named.node_id(node))))
        };
        let ids = paths.iter().filter_map(|(i, _)| document.paths.get(*i)).map(NamedPath::id);
        let mirrored: HashSet<_> = ids.filter(|_| is_mirrored && nodes.is_empty()).collect();
        // No motion leads to a mirror image, so it may end up on the other side of an obstacle.
        let (manner, nodes) =
            if is_mirrored { (Manner::Edit, &[][..]) } else { (Manner::Move, &nodes[..]) };
        let kept = self.keep(paths, manner, nodes, is_carried)?;
        let labels = (!labels.is_empty()).then(|| self.labels_after(&kept, labels)).transpose()?;
        self.take_unless_live(kept)?;
        self.outcome.edits.extend(labels.map(Edit::Labels));
        if !mirrored.is_empty() && document.offsets.iter().any(|offset| !offset.is_outset) {
            let turned = document
                .offsets
                .iter()
                .flat_map(|offset| offset.turned(|id| mirrored.contains(&id)));
            self.outcome.edits.push(Edit::Offsets(turned.collect()));
        }
        Ok(())
    }

    /// All the labels, of which some have these images, and the others follow their paths.
    fn labels_after(
        &self,
        kept: &Kept,
        images: Vec<(usize, Label)>,
    ) -> Result<Vec<Label>, Refusal> {
        let old = kept.paths.iter().map(|(i, _)| &self.document.paths[*i]);
        let succession = Succession::new(old, kept.paths.iter().map(|(_, new)| new), false);
        let mut chosen = self.document.labels.clone();
        let mut all = Label::followed(&chosen, &[], &succession).unwrap_or_else(|| chosen.clone());
        for (i, image) in images {
            let followed = all.get_mut(i).ok_or_else(|| Refusal::missing("label"))?;
            // A label that is moved without its path belongs to the piece in which it is put down.
            let is_carried = followed.paths().iter().all(|&id| succession.old(id).is_some());
            let follows =
                if is_carried { followed.follows } else { self.document.anchor_in_piece(image.at) };
            *followed = Label { follows, ..image };
            chosen[i] = followed.clone();
        }
        guard::edit(self.document, &Edit::Attached(Label::list(chosen))).map(|()| all)
    }

    fn add(&mut self, other: Document) -> Result<(), Refusal> {
        fn appended<T: Listed>(document: &Document, other: &Document) -> Option<Edit> {
            let all = || Edit::Attached(T::list([&T::of(document)[..], T::of(other)].concat()));
            (!T::of(other).is_empty()).then(all)
        }
        let document = self.document;
        let mut other =
            other.in_units_of(document)?.fitted_to(document, &mut self.history.registry.clone());
        other.layers.splice(0..0, document.layers.iter().cloned());
        other.complete_layers();
        guard::unlocked(document, other.paths.iter().map(|named| &named.layer))?;
        let attached = each_kind!(appended(document, &other));
        if !other.operations.is_empty() {
            self.push(Edit::Operations(document.operations_joined_by(&other)))?;
        }
        if other.layers != document.layers {
            self.push(Edit::Layers(other.layers))?;
        }
        self.push(Edit::Exchange(Vec::new(), (document.paths.len()..).zip(other.paths).collect()))?;
        if !other.rules.is_empty() {
            self.push(Edit::Rules([&document.rules[..], &other.rules].concat()))?;
        }
        attached.into_iter().flatten().try_for_each(|edit| self.push(edit))
    }
}
