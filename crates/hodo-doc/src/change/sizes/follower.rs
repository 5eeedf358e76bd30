//! One size while it follows, and finding in it the places that correspond to the leader's.

use std::collections::HashMap;

use super::step::Step;
use crate::change::{Refusal, guard};
use crate::document::sizes::{Twins, counterpart};
use crate::model::pairing::Pairing;
use crate::model::ruler::Ruler;
use crate::{Document, Edit, History, MarkId, NodeId, PathId, Span};

/// A node stands for a place that is within this share of its path's length.
pub(super) const SAME_NODE: f64 = 1e-5;

pub(super) struct Follower<'a> {
    pub history: &'a mut History,
    pub step: &'a Step<'a>,
    /// The index of the size.
    pub size: usize,
    pub twins: Twins,
    /// The twins of the marks that the step has added, by their ids.
    pub new_marks: HashMap<u64, u64>,
}

pub(super) fn unlike() -> Refusal {
    Refusal::Invalid("its path no longer corresponds to the one that was changed".to_owned())
}

/// Makes an edit that the guards let through.
pub(super) fn make(history: &mut History, edit: Edit) -> Result<(), Refusal> {
    let edit = edit.general(history.document()).ok_or_else(unlike)?;
    guard::edit(history.document(), &edit).map(|()| history.edit(edit))
}

/// Puts `new` in place of the first item that passes a test, or else at the end. Returns that index.
pub(super) fn put<T>(list: &mut Vec<T>, is_old: impl Fn(&T) -> bool, new: Option<T>) -> usize {
    let index = list.iter().position(is_old).unwrap_or(list.len());
    list.splice(index..list.len().min(index + 1), new);
    index
}

impl<'a> Follower<'a> {
    pub fn new(history: &'a mut History, step: &'a Step<'a>, size: usize, twins: Twins) -> Self {
        Self { history, step, size, twins, new_marks: HashMap::new() }
    }

    pub fn document(&self) -> &Document {
        self.history.document()
    }

    pub fn edit(&mut self, edit: Edit) -> Result<(), Refusal> {
        make(self.history, edit)
    }

    /// The index of the twin of one of the leader's paths.
    pub fn path(&self, id: PathId) -> Option<usize> {
        self.document().path_index(*self.twins.get(&id)?)
    }

    /// The length along the twin for one along a path of the leader, as that is after the step.
    pub fn along(&self, id: PathId, length: f64) -> Option<f64> {
        let own = Ruler::new(&self.step.after.paths[self.step.after.path_index(id)?]);
        let twin = Ruler::new(&self.document().paths[self.path(id)?]);
        Some(twin.wrapped(Pairing::of_twins([&own, &twin])?.across(0, length)))
    }

    pub fn mark(&self, id: MarkId) -> Option<MarkId> {
        let marks = &self.step.before.marks;
        let old = || {
            let index = marks.iter().position(|mark| mark.id.0 == id.mark)?;
            let (own, twin) = (marks[index].span.path, *self.twins.get(&marks[index].span.path)?);
            Some(
                marks[counterpart(
                    marks,
                    index,
                    |mark| mark.span.path == own,
                    |mark| mark.span.path == twin,
                )?]
                .id
                .0,
            )
        };
        Some(MarkId { mark: self.new_marks.get(&id.mark).copied().or_else(old)?, ..id })
    }

    /// The twin of a node. If the size has no node there, it gets one, which does not change the curve.
    pub fn node(&mut self, path: PathId, id: NodeId) -> Result<NodeId, Refusal> {
        let (after, index) = (self.step.after, self.path(path).ok_or_else(unlike)?);
        let own = &after.paths[after.path_index(path).ok_or_else(unlike)?];
        if own.member.as_ref().is_some_and(|member| id.0 < member.shared)
            && self.document().paths[index].node_index(id).is_some()
        {
            return Ok(id);
        }
        let node = own.node_index(id).ok_or_else(unlike)?;
        let marks = after.marks_on(|named| named.id() == path).into_iter();
        let twin_mark = marks
            .filter(|placed| after.node_of_mark(placed) == Some(node))
            .find_map(|placed| self.mark(placed.id));
        if let Some(id) = twin_mark {
            let (paths, marks) = self.document().with_nodes_at(&[id])?;
            self.edit(Edit::Update(paths))?;
            self.edit(Edit::Marks(marks))?;
            let (document, twin) = (self.document(), &self.document().paths[index]);
            let placed = document
                .marks_on(|named| named.id() == twin.id())
                .into_iter()
                .find(|placed| placed.id == id);
            let node = placed.and_then(|placed| document.node_of_mark(&placed));
            return node
                .map(|node| twin.node_id(node))
                .ok_or_else(|| Refusal::Invalid("it has no room for the notch".to_owned()));
        }
        let length = self.along(path, Ruler::new(own).at_node(node)).ok_or_else(unlike)?;
        let twin = &self.document().paths[index];
        let ruler = Ruler::new(twin);
        if let Some(node) = ruler.node_near(length, SAME_NODE * ruler.total()) {
            return Ok(twin.node_id(node));
        }
        let at = ruler.locate(length);
        let new = twin.rebuilt(twin.path.with_node_inserted(at.segment, at.t)?);
        let id = new.node_id(at.segment + 1);
        self.edit(Edit::Update(vec![(index, new)])).map(|()| id)
    }

    pub fn span(&mut self, span: Span) -> Result<Span, Refusal> {
        let nodes = match span.nodes {
            Some([from, to]) => Some([self.node(span.path, from)?, self.node(span.path, to)?]),
            None => None,
        };
        Ok(Span { path: *self.twins.get(&span.path).ok_or_else(unlike)?, nodes })
    }
}
