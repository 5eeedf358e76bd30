//! The open document, its history and what is selected in it.
//!
//! Every edit passes through here. What the edits are is up to `actions` and `shaping`.

mod controls;
mod foreground;
mod ruled;
mod selection;

use hodo_core::{Complex, Path, Segment};
use hodo_doc::{Document, Edit, History, LARGEST_COORDINATE, Manner, NamedPath, Place, View};

pub use self::controls::{Controls, NewRule, Tab, Trouble};
pub use self::foreground::{Foreground, LONG_SPAN, SHORT_PATH};
use self::ruled::Verdicts;
pub use self::ruled::{PART, Proposal, Words};
pub use self::selection::{Selected, Selection, bounds_of, protected};
use super::number::Quantity;
use super::shaping::Solving;

/// A line for the status bar.
#[derive(Clone, Debug, PartialEq)]
pub struct Notice {
    pub text: String,
    pub is_warning: bool,
}

/// Counters, each of which changes with some of what is on show.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Revision {
    /// With every edit.
    pub document: u64,
    /// With every edit beyond the [`Foreground`], and whenever that changes.
    pub background: u64,
    pub selection: u64,
}

pub struct Session {
    history: History,
    /// The name under which the open step will be committed.
    step: Option<&'static str>,
    /// The state of the history that is on disk; `None` if none is.
    saved: Option<u64>,
    selection: Selection,
    selected: Selected,
    foreground: Foreground,
    revision: Revision,
    verdicts: Verdicts,
    /// The rules that bear on the change under way, each with the place unless it is a length.
    pub contacts: Vec<(usize, Option<Complex>)>,
    /// The rule that the pointer is on in the list.
    pub pointed_rule: Option<usize>,
    pub controls: Controls,
    pub solving: Solving,
    /// The layer of the path that was selected last, on which new ones are drawn.
    pub layer: Option<String>,
    /// Saved with the document, but no part of its history.
    pub view: View,
    pub notice: Option<Notice>,
    /// Why a rule could not be changed, until the next edit.
    pub conflict: Option<String>,
    /// A change of the rules that waits for the designer's word, until the next edit.
    pub proposal: Option<Proposal>,
}

impl Session {
    /// Nothing is selected, unless a modification is live or the drawing is a single segment.
    pub fn new(mut document: Document) -> Self {
        let view = document.view.take().unwrap_or_default();
        let is_lone = is_lone_segment(&document);
        // A program may have changed the paths and left this behind.
        if document.live.is_some()
            || document.live_span.as_ref().is_some_and(|live| !live.is_shown_in(&document))
        {
            document.live_span = None;
        }
        let mut session = Self {
            verdicts: Verdicts::new(&document),
            contacts: Vec::new(),
            pointed_rule: None,
            history: History::new(document),
            step: None,
            saved: Some(0),
            selection: Selection::Nothing,
            selected: Selected::default(),
            foreground: Foreground::default(),
            revision: Revision::default(),
            controls: Controls::new(is_lone),
            solving: Solving::default(),
            layer: None,
            view,
            notice: None,
            conflict: None,
            proposal: None,
        };
        let lone = is_lone.then(|| Selection::of_segment(session.document(), Place::default()));
        session.select(Selection::of_live(session.document()).or(lone).unwrap_or_default());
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

    pub fn revision(&self) -> Revision {
        self.revision
    }

    pub fn foreground(&self) -> &Foreground {
        &self.foreground
    }

    pub fn is_changed(&self) -> bool {
        self.saved != Some(self.history.state())
    }

    pub fn mark_saved(&mut self, state: Option<u64>) {
        self.saved = state;
    }

    pub fn selection(&self) -> &Selection {
        &self.selection
    }

    pub fn selected(&self) -> &Selected {
        &self.selected
    }

    /// The first path of the selection.
    pub fn selected_path(&self) -> Option<&Path> {
        self.selected.paths.first().map(|&i| &self.document().paths[i].path)
    }

    /// The segment that is held on its own.
    pub fn selected_segment(&self) -> Option<&Segment> {
        self.document().segment(self.selected.place()?)
    }

    /// The segments of the selected span's path that are in the foreground.
    pub fn segments_round_span(&self) -> Vec<usize> {
        let count = |path: usize| self.document().paths[path].path.segments().len();
        self.selected
            .span
            .map_or(Vec::new(), |span| self.foreground.segments(span.path, count(span.path)))
    }

    pub fn select(&mut self, selection: Selection) {
        if selection != self.selection {
            self.selection = selection;
            self.revision.selection += 1;
            (self.controls.new_rule, self.controls.span.sliding, self.proposal) =
                (None, None, None);
            self.selected = self.selection.resolve(self.history.document());
            self.rest_controls();
            if let Some(&first) = self.selected.paths.first() {
                self.layer = self.document().paths[first].layer.clone();
            }
            if self.selected.span.is_some() || self.foreground.paths().len() > 0 {
                self.clear_foreground();
            }
        }
    }

    /// How a length of about this size is written and read.
    pub fn length(&self, size: f64) -> Quantity {
        Quantity::length(size, self.document().units, self.view.unit.as_deref())
    }

    pub fn inform(&mut self, text: impl ToString) {
        self.notice = Some(Notice { text: sentence(text), is_warning: false });
    }

    pub fn warn(&mut self, text: impl ToString) {
        self.notice = Some(Notice { text: sentence(text), is_warning: true });
    }

    /// Adds an edit to the open step, which gets this name.
    pub fn edit(&mut self, step: &'static str, edit: Edit) {
        let (mut is_stale, is_structural) = (
            false,
            !matches!(
                edit,
                Edit::Update(_)
                    | Edit::Live(_)
                    | Edit::LiveSpan(_)
                    | Edit::Labels(_)
                    | Edit::Offsets(_)
                    | Edit::Underlay(_)
            ),
        );
        if let Edit::Update(paths) = &edit {
            self.verdicts.outdate(self.history.document(), paths);
            for (i, new) in paths {
                is_stale |= self.foreground.cover(*i, &self.history.document().paths[*i], new);
            }
        }
        self.history.edit(edit);
        (self.step, self.notice, self.conflict, self.proposal) = (Some(step), None, None, None);
        self.revision.document += 1;
        self.revision.background += u64::from(is_stale);
        self.selected = self.selection.resolve(self.history.document());
        if is_structural {
            (self.verdicts, self.contacts) = (Verdicts::new(self.document()), Vec::new());
            self.clear_foreground();
        }
    }

    /// Puts changed paths in place of those with these rising indices, or says why it cannot.
    pub fn update<E: ToString>(
        &mut self,
        step: &'static str,
        paths: Result<Vec<(usize, NamedPath)>, E>,
    ) -> bool {
        self.update_by(Manner::Edit, step, paths)
    }

    /// The same for an edit of any manner. The rules may reshape these paths and others.
    ///
    /// A live modification on one that has a new curve is applied, as its base would no longer fit.
    pub fn update_by<E: ToString>(
        &mut self,
        manner: Manner,
        step: &'static str,
        paths: Result<Vec<(usize, NamedPath)>, E>,
    ) -> bool {
        if self.step.is_none() {
            self.solving.keeper.settle();
        }
        let kept = paths.map_err(|cause| cause.to_string()).and_then(|paths| {
            self.check_fit(&paths)?;
            self.keep(paths, manner)
        });
        let Ok(kept) = kept.inspect_err(|cause| self.warn(cause)) else { return false };
        let document = self.document();
        let outdates = |(i, new): &(usize, NamedPath)| {
            let old = &document.paths[*i];
            let differs = |node| {
                (old.join(node), old.is_pinned(node)) != (new.join(node), new.is_pinned(node))
            };
            Some(*i) == document.live_path()
                && (new.path != old.path
                    || document.live_span.is_some() && (0..old.path.node_count()).any(differs))
        };
        if kept.paths.iter().any(outdates) {
            self.end_live(step);
        }
        self.take(step, kept);
        self.rest_controls();
        true
    }

    /// Refuses paths with a new segment that could not be saved.
    pub fn check_fit(&self, paths: &[(usize, NamedPath)]) -> Result<(), String> {
        paths.iter().try_for_each(|(i, new)| {
            let (old, new) = (self.document().paths[*i].path.segments(), new.path.segments());
            let changed = new.iter().enumerate().filter(|(j, new)| old.get(*j) != Some(new));
            changed.into_iter().try_for_each(|(_, new)| check_fits(new))
        })
    }

    /// Makes the curve on show the base of whatever comes next.
    pub fn end_live(&mut self, step: &'static str) {
        if self.document().live.is_some() {
            self.edit(step, Edit::Live(None));
        }
        if self.document().live_span.is_some() {
            self.edit(step, Edit::LiveSpan(None));
        }
    }

    /// Whether edits have been made or asked for that are not yet a step of the history.
    pub fn is_editing(&self) -> bool {
        self.step.is_some() || self.solving.is_busy()
    }

    /// Makes one undo step of the edits since the last call.
    pub fn commit(&mut self) {
        self.contacts.clear();
        if let Some(name) = self.step.take() {
            self.history.commit(name);
            if self.foreground.paths().len() > 1
                || self.selected.span.is_some_and(|span| span.count > LONG_SPAN)
                || self.selected.span.is_none() && self.selected.size > SHORT_PATH
            {
                self.clear_foreground();
            }
        }
    }

    /// Takes back the changes to curves and labels in the open step, so that a drag can start anew.
    pub fn rewind(&mut self) {
        self.history.abort();
        self.verdicts = Verdicts::new(self.document());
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
        let modifications = |document: &Document| {
            let of_span = document.live_span.as_ref().map(|live| live.modification.method);
            (document.live.as_ref().map(|live| live.modification.clone()), of_span)
        };
        let before = modifications(self.document());
        self.solving = Solving::default();
        through(&mut self.history);
        (self.verdicts, self.contacts) = (Verdicts::new(self.document()), Vec::new());
        (self.step, self.proposal) = (None, None);
        self.revision.document += 1;
        // Show the modification that came back.
        if let Some(live) =
            Selection::of_live(self.document()).filter(|_| modifications(self.document()) != before)
        {
            self.selection = live;
        }
        self.selected = self.selection.resolve(self.history.document());
        self.rest_controls();
        self.clear_foreground();
    }

    /// Brings the controls in line with the document.
    fn rest_controls(&mut self) {
        let (document, selected) = (self.history.document(), &self.selected);
        let span = selected.as_one_curve();
        self.controls.rest(
            document.live.as_ref().filter(|live| Some(live.place) == selected.place()),
            document.live_span.as_ref().filter(|live| Some(live.place) == span),
        );
    }

    /// Leaves in it only the selected span and its neighbours, which a drag is about to change.
    fn clear_foreground(&mut self) {
        self.foreground = Foreground::default();
        self.revision.background += 1;
        if let Some(span) = self.selected.span.filter(|span| span.count <= LONG_SPAN) {
            let named = &self.history.document().paths[span.path];
            let nodes = span.segments(&named.path).flat_map(|i| [i, named.path.end_node(i)]);
            self.foreground.add(
                span.path,
                named,
                nodes.flat_map(|node| named.path.sides(node)).flatten(),
            );
        }
    }
}

/// Whether a drawing is one segment with no rules, which is held for the paper's methods.
pub fn is_lone_segment(document: &Document) -> bool {
    document.rules.is_empty()
        && matches!(&document.paths[..], [only] if only.path.segments().len() == 1)
}

/// Refuses a segment that could not be saved.
pub fn check_fits(segment: &Segment) -> Result<(), String> {
    let fits = |p: &Complex| p.re.abs() <= LARGEST_COORDINATE && p.im.abs() <= LARGEST_COORDINATE;
    let refusal = || format!("this would put a point beyond the limit of ±{LARGEST_COORDINATE:e}");
    segment.control_points().iter().all(fits).then_some(()).ok_or_else(refusal)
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
