//! Undo and redo.

use std::sync::Arc;

use hodo_core::Path;

use super::edit::Edit;
use super::splice::Splice;
use crate::document::attached::List;
use crate::model::identity::Registry;
use crate::{Document, Live, LiveSpan, NamedPath, Place, Rule, SpanPlace};

/// A document with its past.
///
/// [`change`](Self::change) is the way to alter it. Beneath that, an [`Edit`] is made as it is given,
/// whatever the rules say. Edits gather in an open step until [`commit`](Self::commit) or [`abort`](Self::abort). A
/// committed step keeps only the segments that it changed.
///
/// ```
/// use hodo_core::{Complex, Segment};
/// use hodo_doc::{Document, Edit, History, NamedPath};
///
/// let mut history = History::new(Document::default());
/// let line = Segment::line(Complex::ZERO, Complex::ONE);
/// history.edit(Edit::Insert(0, NamedPath::new(None, line.into())));
/// history.commit("Draw");
/// let id = history.document().paths[0].id();
///
/// history.undo();
/// assert_eq!(history.document().path_index(id), None);
/// history.redo();
/// assert_eq!(history.document().path_index(id), Some(0));
/// ```
#[derive(Debug)]
pub struct History {
    document: Document,
    pub(super) registry: Registry,
    /// The edits that take back the open step, in the order they arose.
    open: Vec<Edit>,
    /// How many of those there were when the live modification last followed its path.
    followed: usize,
    past: Vec<Step>,
    future: Vec<Step>,
    state: u64,
    newest_state: u64,
    pub(super) sizes_follow: bool,
    pub(super) origin: Option<Arc<Origin>>,
}

/// Where the other sizes were when the live modification began. They follow it from there, so that
/// they gather no error and no nodes, and a reset puts them back exactly.
#[derive(Debug)]
pub(super) struct Origin {
    pub before: Arc<Document>,
    /// The document when they had last followed.
    pub after: Document,
    /// The rising indices of the paths that did.
    pub followers: Vec<usize>,
}

#[derive(Debug)]
struct Step {
    name: &'static str,
    /// Run from last to first, these lead to `state`.
    reversals: Vec<Reversal>,
    state: u64,
}

#[derive(Debug)]
enum Reversal {
    Edit(Box<Edit>),
    Splice(Splice),
}

impl History {
    /// A history with nothing to undo. Whatever has no id yet gets one.
    pub fn new(mut document: Document) -> Self {
        let mut registry = Registry::default();
        enrol_document(&mut document, &mut registry);
        Self {
            document,
            registry,
            open: vec![],
            followed: 0,
            past: vec![],
            future: vec![],
            state: 0,
            newest_state: 0,
            sizes_follow: true,
            origin: None,
        }
    }

    /// The document, with the edits of the open step.
    pub fn document(&self) -> &Document {
        &self.document
    }

    /// A copy with the open step but no past, on which edits can be tried or sent to a thread.
    #[doc(hidden)]
    pub fn fork(&self) -> Self {
        let (document, registry, open) =
            (self.document.clone(), self.registry.clone(), self.open.clone());
        let (followed, sizes_follow, origin) =
            (self.followed, self.sizes_follow, self.origin.clone());
        Self {
            document,
            registry,
            open,
            followed,
            sizes_follow,
            origin,
            ..Self::new(Document::default())
        }
    }

    /// Whether the changes from now on reach every size of a graded pattern, as they do at first.
    pub fn set_sizes_follow(&mut self, follow: bool) {
        self.origin.take_if(|_| self.sizes_follow != follow);
        self.sizes_follow = follow;
    }

    /// The document as it was before the open step. `None` if that has put another in its place.
    pub(super) fn document_before(&self) -> Option<Document> {
        self.open.iter().all(|edit| !matches!(edit, Edit::Replace(_))).then(|| {
            let mut past = self.fork();
            past.abort();
            past.document
        })
    }

    /// Whether edits have been made since the last step was closed.
    pub(super) fn is_open(&self) -> bool {
        !self.open.is_empty()
    }

    /// A number that tells committed states apart. Undo and redo bring back the old numbers.
    pub fn state(&self) -> u64 {
        self.state
    }

    /// A path as it was before the open step reshaped it, so that a drag gathers no error.
    pub fn path_before(&self, index: usize) -> Option<&Path> {
        self.before(index).map(|named| &named.path)
    }

    /// The same, with its name, style and ids.
    pub fn before(&self, index: usize) -> Option<&NamedPath> {
        let earlier = self.since_paths_moved().find_map(|edit| match edit {
            Edit::Update(paths) => {
                paths.binary_search_by_key(&index, |(i, _)| *i).ok().map(|k| &paths[k].1)
            }
            _ => None,
        });
        earlier.or_else(|| self.document.paths.get(index))
    }

    /// Adds an edit to the open step. One that names a path that does not exist is ignored.
    pub fn edit(&mut self, edit: Edit) {
        let Some(mut edit) = edit.general(&self.document) else { return };
        self.enrol(&mut edit);
        let moves_paths = edit.renumbers_paths() && !matches!(edit, Edit::Replace(_));
        let follows = moves_paths && !self.live_was_renumbered();
        let live_span = self.document.live_span.as_ref().filter(|_| moves_paths);
        let span_owner = live_span
            .and_then(|live| Some((live.clone(), self.document.paths.get(live.place.path)?.id())));
        let live = self.document.live.as_ref().filter(|_| follows);
        let owner = live
            .and_then(|live| Some((live.clone(), self.document.paths.get(live.place.path)?.id())));
        let Some(reversal) = edit.apply(&mut self.document) else { return };
        let attached = reversal.attached_after(&self.document);
        let remains = match reversal.renumbers_paths() {
            true => Some(reversal),
            false => self.since_paths_moved().try_fold(reversal, Edit::less),
        };
        self.open.extend(remains);
        if let Some((live, id)) = span_owner {
            let moved =
                |path| Box::new(LiveSpan { place: SpanPlace { path, ..live.place }, ..live });
            let reversal =
                Edit::LiveSpan(self.document.path_index(id).map(moved)).apply(&mut self.document);
            self.open.extend(reversal);
        }
        if let Some((live, id)) = owner {
            let moved = |path| Box::new(Live { place: Place { path, ..live.place }, ..live });
            let reversal =
                Edit::Live(self.document.path_index(id).map(moved)).apply(&mut self.document);
            self.open.extend(reversal);
            self.followed = self.open.len();
        }
        attached.into_iter().for_each(|list: List| self.edit(Edit::Attached(list)));
    }

    /// Whether the caller has just given the live modification the index that its path is about to
    /// have. A program written for release 1 does that itself.
    fn live_was_renumbered(&self) -> bool {
        let (Some(Edit::Live(Some(old))), Some(new)) = (self.open.last(), &self.document.live)
        else {
            return false;
        };
        self.open.len() != self.followed && old.place.path != new.place.path && old.base == new.base
    }

    /// Gives ids to what an edit brings in.
    fn enrol(&mut self, edit: &mut Edit) {
        match edit {
            Edit::Exchange(out, new) => {
                let staying =
                    (0..self.document.paths.len()).filter(|i| out.binary_search(i).is_err());
                let may_clash = new.iter().any(|(_, named)| named.id().0 != 0);
                let taken =
                    staying.take_while(|_| may_clash).map(|i| self.document.paths[i].id().0);
                new.iter_mut().for_each(|(_, named)| named.write_records());
                let ids = new.iter_mut().map(|(_, named)| &mut named.identity.path.0);
                self.registry.enrol(ids, taken.collect());
            }
            Edit::Rules(rules) => Rule::enrol(rules, &mut self.registry),
            Edit::Attached(list) => list.enrol(&mut self.registry),
            Edit::Replace(document) => enrol_document(document, &mut self.registry),
            _ => {}
        }
    }

    fn since_paths_moved(&self) -> impl Iterator<Item = &Edit> {
        self.open.iter().rev().take_while(|edit| !edit.renumbers_paths())
    }

    /// Closes the open step under a name such as "Move node". One that changed nothing is dropped.
    pub fn commit(&mut self, name: &'static str) {
        let edits = std::mem::take(&mut self.open);
        let renumbered = edits.iter().any(Edit::renumbers_paths);
        let mut reversals = Vec::new();
        for edit in edits {
            match edit {
                Edit::Update(mut paths) if !renumbered => {
                    let now = &self.document.paths;
                    paths.retain(|(i, old)| {
                        let is_changed = !old.is_identical_to(&now[*i]);
                        let splice =
                            is_changed.then(|| Splice::between(*i, &now[*i], old)).flatten();
                        let needs_all = is_changed && splice.is_none();
                        reversals.extend(splice.map(Reversal::Splice));
                        needs_all
                    });
                    reversals.extend(
                        (!paths.is_empty()).then(|| Reversal::Edit(Edit::Update(paths).into())),
                    );
                }
                _ if !renumbered && edit.is_void(&self.document) => {}
                _ => reversals.push(Reversal::Edit(edit.into())),
            }
        }
        self.followed = 0;
        if !reversals.is_empty() {
            self.past.push(Step { name, reversals, state: self.state });
            self.future.clear();
            self.newest_state += 1;
            self.state = self.newest_state;
        }
    }

    /// Takes back the open step.
    pub fn abort(&mut self) {
        self.followed = 0;
        while let Some(edit) = self.open.pop() {
            edit.apply(&mut self.document);
        }
    }

    /// The name of the step that [`undo`](Self::undo) would take back.
    pub fn undoable(&self) -> Option<&'static str> {
        self.past.last().map(|step| step.name)
    }

    /// The name of the step that [`redo`](Self::redo) would repeat.
    pub fn redoable(&self) -> Option<&'static str> {
        self.future.last().map(|step| step.name)
    }

    /// Takes back the open step and the last committed one.
    pub fn undo(&mut self) {
        self.abort();
        let reverse = self.past.pop().map(|step| self.run(step));
        self.future.extend(reverse);
    }

    /// Takes back the open step, and repeats the last undone one.
    pub fn redo(&mut self) {
        self.abort();
        let reverse = self.future.pop().map(|step| self.run(step));
        self.past.extend(reverse);
    }

    fn run(&mut self, step: Step) -> Step {
        let reverse = |reversal| match reversal {
            Reversal::Edit(edit) => {
                edit.apply(&mut self.document).map(|edit| Reversal::Edit(edit.into()))
            }
            Reversal::Splice(splice) => splice.apply(&mut self.document).map(Reversal::Splice),
        };
        let reversals = step.reversals.into_iter().rev().filter_map(reverse).collect();
        Step { name: step.name, reversals, state: std::mem::replace(&mut self.state, step.state) }
    }
}

fn enrol_document(document: &mut Document, registry: &mut Registry) {
    document.enrol(registry);
    document.paths.iter_mut().for_each(NamedPath::write_records);
}

#[cfg(test)]
mod tests {
    use hodo_core::{Complex, Node};

    use super::*;
    use crate::{NamedPath, Units};

    fn zigzag(nodes: u32) -> Path {
        let node = |i| Node::Corner(Complex::new(f64::from(i), f64::from(i % 2)));
        Path::through(&(0..nodes).map(node).collect::<Vec<_>>(), false).unwrap()
    }

    fn history(nodes: u32) -> History {
        History::new(Document::new(Units::Millimetres, vec![NamedPath::new(None, zigzag(nodes))]))
    }

    #[test]
    fn a_long_drag_in_a_long_path_keeps_two_segments() {
        let mut history = history(1000);
        for frame in 1..50 {
            let to = Complex::new(500.0, f64::from(frame) / 10.0);
            let moved = history.path_before(0).unwrap().with_node_moved(500, to).unwrap();
            history.edit(Edit::Reshape(0, moved));
        }
        history.commit("Move node");
        let [Reversal::Splice(splice)] = &history.past[0].reversals[..] else { panic!() };
        assert_eq!(splice.segments.items.len(), 2);
    }

    #[test]
    fn a_step_that_ends_where_it_began_is_dropped() {
        let mut history = history(3);
        history.edit(Edit::Reshape(0, zigzag(5)));
        history.edit(Edit::Reshape(0, zigzag(3)));
        history.commit("Nothing");
        assert_eq!((history.undoable(), history.state()), (None, 0));
    }

    #[test]
    fn undo_and_redo_visit_every_committed_document() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut history = history(4);
        history.document.paths[0].unknown_in_segments.insert(2, Default::default());
        let mut seen = vec![(history.state(), history.document.to_json())];
        for _ in 0..400 {
            for _ in 0..random.usize(1..5) {
                let index = random.usize(0..4);
                history.edit(match random.usize(0..8) {
                    4 => Edit::Exchange(
                        vec![index, index + 2],
                        vec![
                            (0, history.document.paths[0].reversed()),
                            (index + 1, NamedPath::new(None, zigzag(2))),
                        ],
                    ),
                    5 => Edit::Update(
                        history
                            .document
                            .paths
                            .iter()
                            .map(NamedPath::reversed)
                            .enumerate()
                            .skip(index)
                            .collect(),
                    ),
                    0 => Edit::Insert(index, NamedPath::new(None, zigzag(3))),
                    1 => Edit::Remove(index + 1),
                    2 => Edit::Rename(index, Some(random.u8(..).to_string())),
                    3 => Edit::Units([Units::Inches, Units::Pixels][index % 2]),
                    _ => Edit::Reshape(index, zigzag(random.u32(4..9))),
                });
            }
            if random.usize(0..5) == 0 {
                history.abort()
            } else {
                history.commit("Edit")
            }
            if history.state() == seen.last().unwrap().0 {
                assert_eq!(history.document.to_json(), seen.last().unwrap().1);
            } else {
                seen.push((history.state(), history.document.to_json()));
            }
        }
        for (state, document) in seen.iter().rev() {
            assert_eq!((history.state(), &history.document.to_json()), (*state, document));
            history.undo();
        }
        for (state, document) in &seen {
            assert_eq!((history.state(), &history.document.to_json()), (*state, document));
            history.redo();
        }
    }
}
