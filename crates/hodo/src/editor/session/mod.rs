//! The open document and what is selected in it. Every edit passes through here, and no widget.

mod bound;
mod drawing;
mod methods;
mod paths;
mod reshape;

use std::ops::Range;

use hodo_core::{BoundRule, Complex, Locks, Modification, NoSolution, Path, Segment};
use hodo_doc::{Document, Edit, History, LARGEST_COORDINATE, Live, Place, Units, View};

pub use self::methods::Kind;
pub use self::reshape::{Branch, Subject, Trouble};
use super::cache::Cache;
use super::number::Quantity;

/// A selected path of up to this many segments is redrawn whole on every frame.
pub const SHORT_PATH: usize = 200;

/// A line for the status bar.
#[derive(Clone, Debug, PartialEq)]
pub struct Notice {
    pub text: String,
    pub is_warning: bool,
}

pub struct Session {
    history: History,
    /// The name under which the open step will be committed.
    step: Option<&'static str>,
    /// The state of the history that is on disk; `None` if none is.
    saved: Option<u64>,
    selection: Option<Place>,
    /// What the controls show while it is not the live modification: nothing has been changed
    /// yet, or these parameters have no solution.
    draft: Option<Modification>,
    trouble: Option<Trouble>,
    solutions: Cache<(Segment, Modification), Vec<hodo_core::Solution>>,
    /// The rule and the largest displacement that the designer last chose, for the next segment.
    tolerance: Option<(BoundRule, f64)>,
    locks: Locks,
    revision: u64,
    background_revision: u64,
    /// Saved with the document, but no part of its history.
    pub view: View,
    pub notice: Option<Notice>,
}

impl Session {
    pub fn new(mut document: Document) -> Self {
        let view = document.view.take().unwrap_or_default();
        let selection = document.live.as_ref().map(|live| live.place);
        let is_lone = matches!(&document.paths[..], [only] if only.path.segments().len() == 1);
        let mut session = Self {
            history: History::new(document),
            step: None,
            saved: Some(0),
            selection,
            draft: None,
            trouble: None,
            solutions: Cache::default(),
            tolerance: None,
            locks: Locks::new(true, !is_lone, false),
            revision: 0,
            background_revision: 0,
            view,
            notice: None,
        };
        let first = session.editable_paths().next().map(|path| Place { path, segment: 0 });
        session.selection = selection.or(first);
        session.catch_up();
        session
    }

    pub fn document(&self) -> &Document {
        self.history.document()
    }

    /// The document as it is saved: with the view.
    pub fn snapshot(&self) -> Document {
        let mut document = self.document().clone();
        document.view = Some(self.view.clone());
        document
    }

    pub fn history(&self) -> &History {
        &self.history
    }

    /// Changes with every edit.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    /// Changes with every edit that may reach beyond the [foreground](Self::foreground).
    pub fn background_revision(&self) -> u64 {
        self.background_revision
    }

    pub fn is_changed(&self) -> bool {
        self.saved != Some(self.history.state())
    }

    pub fn mark_saved(&mut self, state: Option<u64>) {
        self.saved = state;
    }

    pub fn selection(&self) -> Option<Place> {
        self.selection
    }

    pub fn selected_path(&self) -> Option<&Path> {
        Some(&self.document().paths[self.selection?.path].path)
    }

    /// The live modification, if it belongs to the selected segment.
    pub fn live(&self) -> Option<&Live> {
        self.document().live.as_ref().filter(|live| Some(live.place) == self.selection)
    }

    pub fn select(&mut self, place: Option<Place>) {
        if place != self.selection {
            self.selection = place;
            self.catch_up();
        }
    }

    /// The segments of the selected path that a drag can change without moving an end.
    pub fn foreground(&self) -> Vec<usize> {
        let (Some(place), Some(path)) = (self.selection, self.selected_path()) else {
            return Vec::new();
        };
        if path.segments().len() <= SHORT_PATH {
            return (0..path.segments().len()).collect();
        }
        let [before, _] = path.sides(place.segment);
        let [_, after] = path.sides(path.end_node(place.segment));
        [before, Some(place.segment), after].into_iter().flatten().collect()
    }

    /// The run of at most [`SHORT_PATH`] segments round the selection.
    pub fn neighbourhood(&self) -> Range<usize> {
        let count = self.selected_path().map_or(0, |path| path.segments().len());
        let centre = self.selection.map_or(0, |place| place.segment);
        let end = (centre.saturating_sub(SHORT_PATH / 2) + SHORT_PATH).min(count);
        end.saturating_sub(SHORT_PATH)..end
    }

    pub fn inform(&mut self, text: impl ToString) {
        self.notice = Some(Notice { text: sentence(text), is_warning: false });
    }

    pub fn warn(&mut self, text: impl ToString) {
        self.notice = Some(Notice { text: sentence(text), is_warning: true });
    }

    /// Whether edits have been made that are not yet a step of the history.
    pub fn is_editing(&self) -> bool {
        self.step.is_some()
    }

    /// Makes one undo step of the edits since the last call.
    pub fn commit(&mut self) {
        if let Some(name) = self.step.take() {
            self.history.commit(name);
        }
    }

    pub fn abort(&mut self) {
        self.travel(History::abort);
    }

    pub fn undo(&mut self) {
        self.travel(History::undo);
    }

    pub fn redo(&mut self) {
        self.travel(History::redo);
    }

    fn travel(&mut self, through: fn(&mut History)) {
        let live_before = self.document().live.clone();
        through(&mut self.history);
        self.step = None;
        self.revision += 1;
        self.background_revision += 1;
        // Show the modification that came back.
        if let Some(live) =
            self.document().live.as_ref().filter(|l| live_before.as_ref() != Some(l))
        {
            self.selection = Some(live.place);
        }
        self.catch_up();
    }

    /// Brings the selection and the controls in line with the document.
    fn catch_up(&mut self) {
        let paths = &self.history.document().paths;
        self.selection =
            self.selection.filter(|place| self.is_editable(place.path)).and_then(|place| {
                let last = paths.get(place.path)?.path.segments().len() - 1;
                Some(Place { segment: place.segment.min(last), ..place })
            });
        (self.draft, self.trouble) = (None, None);
        if let Some(hodo_core::Method::Drag { locks, .. }) =
            self.live().map(|live| &live.modification.method)
        {
            self.locks = *locks;
        }
    }

    fn edit(&mut self, step: &'static str, edit: Edit) {
        let stays_in_front = match &edit {
            Edit::Reshape(index, path) => self.stays_in_foreground(*index, path),
            Edit::Live(_) | Edit::Rename(..) => true,
            _ => false,
        };
        self.background_revision += u64::from(!stays_in_front);
        self.revision += 1;
        self.step = Some(step);
        self.notice = None;
        self.history.edit(edit);
    }

    fn stays_in_foreground(&self, index: usize, new: &Path) -> bool {
        let (Some(place), Some(old)) = (self.selection, self.selected_path()) else { return false };
        let count = old.segments().len();
        if place.path != index || new.segments().len() != count {
            return false;
        }
        let (foreground, pairs) = (self.foreground(), old.segments().iter().zip(new.segments()));
        // Dashes run on through the path, so a new length shifts all that follow.
        let is_dashed = self.document().paths[index]
            .style
            .stroke
            .as_ref()
            .is_some_and(|s| !s.dashes.is_empty());
        count <= SHORT_PATH
            || !is_dashed
                && pairs.enumerate().all(|(i, (old, new))| old == new || foreground.contains(&i))
    }
}

/// Refuses a segment that could not be saved.
fn check_fits(segment: &Segment) -> Result<(), String> {
    let fits = |p: &Complex| p.re.abs() <= LARGEST_COORDINATE && p.im.abs() <= LARGEST_COORDINATE;
    let refusal = || format!("this would put a point beyond the limit of ±{LARGEST_COORDINATE:e}");
    segment.control_points().iter().all(fits).then_some(()).ok_or_else(refusal)
}

/// Why there is no curve, with a length as the panels would write it.
fn explain(cause: &NoSolution, units: Units) -> String {
    match *cause {
        NoSolution::TooShort { shortest } => {
            let length = Quantity::new(shortest, units.symbol()).at_least(shortest);
            format!("too short: the shortest possible length is {length}")
        }
        _ => cause.to_string(),
    }
}

/// An error's text with a capital and a full stop.
pub fn sentence(text: impl ToString) -> String {
    let mut text = text.to_string();
    // Only Latin letters: δ and Δ are different things.
    if let Some(first) = text.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    if !text.ends_with(['.', '?', '…']) {
        text.push('.');
    }
    text
}
