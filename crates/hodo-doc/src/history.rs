//! Undo and redo: the one place where a document changes.

mod edit;
mod splice;

use hodo_core::Path;

pub use self::edit::Edit;
use self::splice::Splice;
use crate::Document;

/// A document with its past.
///
/// Edits gather in an open step until [`commit`](Self::commit) or [`abort`](Self::abort). A
/// committed step keeps only the segments that it changed.
#[derive(Debug)]
pub struct History {
    document: Document,
    /// The edits that take back the open step, in the order they arose.
    open: Vec<Edit>,
    past: Vec<Step>,
    future: Vec<Step>,
    state: u64,
    newest_state: u64,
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
    /// A history with nothing to undo.
    pub fn new(document: Document) -> Self {
        Self { document, open: vec![], past: vec![], future: vec![], state: 0, newest_state: 0 }
    }

    /// The document, with the edits of the open step.
    pub fn document(&self) -> &Document {
        &self.document
    }

    /// A number that tells committed states apart. Undo and redo bring back the old numbers.
    pub fn state(&self) -> u64 {
        self.state
    }

    /// A path as it was before the open step reshaped it, so that a drag gathers no error.
    pub fn path_before(&self, index: usize) -> Option<&Path> {
        let earlier = self.since_paths_moved().find_map(|edit| match edit {
            Edit::Reshape(i, path) if *i == index => Some(path),
            _ => None,
        });
        earlier.or_else(|| self.document.paths.get(index).map(|named| &named.path))
    }

    /// Adds an edit to the open step. One that names a path that does not exist is ignored.
    pub fn edit(&mut self, edit: Edit) {
        let Some(reversal) = edit.apply(&mut self.document) else { return };
        if !self.since_paths_moved().any(|earlier| earlier.overwrites(&reversal)) {
            self.open.push(reversal);
        }
    }

    fn since_paths_moved(&self) -> impl Iterator<Item = &Edit> {
        self.open.iter().rev().take_while(|edit| !edit.renumbers_paths())
    }

    /// Closes the open step under a name such as "Move node". One that changed nothing is dropped.
    pub fn commit(&mut self, name: &'static str) {
        let edits = std::mem::take(&mut self.open);
        let renumbered = edits.iter().any(Edit::renumbers_paths);
        let reversal = |edit: Edit| match edit {
            _ if renumbered => Some(Reversal::Edit(edit.into())),
            _ if edit.is_void(&self.document) => None,
            Edit::Reshape(index, old) => Some(
                Splice::between(index, &self.document.paths[index].path, &old)
                    .map_or(Reversal::Edit(Edit::Reshape(index, old).into()), Reversal::Splice),
            ),
            _ => Some(Reversal::Edit(edit.into())),
        };
        let reversals: Vec<_> = edits.into_iter().filter_map(reversal).collect();
        if !reversals.is_empty() {
            self.past.push(Step { name, reversals, state: self.state });
            self.future.clear();
            self.newest_state += 1;
            self.state = self.newest_state;
        }
    }

    /// Takes back the open step.
    pub fn abort(&mut self) {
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
        assert_eq!(splice.segments.len(), 2);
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
        let mut seen = vec![(history.state(), history.document.clone())];
        for _ in 0..400 {
            for _ in 0..random.usize(1..5) {
                let index = random.usize(0..4);
                history.edit(match random.usize(0..6) {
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
                assert_eq!(history.document, seen.last().unwrap().1);
            } else {
                seen.push((history.state(), history.document.clone()));
            }
        }
        for (state, document) in seen.iter().rev() {
            assert_eq!((history.state(), &history.document), (*state, document));
            history.undo();
        }
        for (state, document) in &seen {
            assert_eq!((history.state(), &history.document), (*state, document));
            history.redo();
        }
    }
}
