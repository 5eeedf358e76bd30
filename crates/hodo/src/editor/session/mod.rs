//! The open document, its history and what is selected in it.
//!
//! Every change passes through here. What the changes are is up to `actions` and `shaping`.

mod controls;
mod foreground;
mod measures;
mod ruled;
mod selection;
mod work;

use hodo_core::{Complex, Path, Segment};
use hodo_doc::change::{Change, Outcome, Refusal};
use hodo_doc::{Document, Edit, History, Place, RuleId, View};

pub use self::controls::{Controls, NewRule, Tab, Trouble};
pub use self::foreground::{Foreground, LONG_SPAN, SHORT_PATH};
pub use self::measures::Kind;
use self::measures::Measures;
use self::ruled::Verdicts;
pub use self::ruled::{PART, Proposal};
pub use self::selection::{Selected, Selection, bounds_of, protected};
use self::work::Work;
use super::number::Quantity;
use crate::wording::Wording;
pub use crate::wording::{path_name, role_name};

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
    measures: Measures,
    /// The rules that bear on the change under way, each with the place unless it is a length.
    pub contacts: Vec<(usize, Option<Complex>)>,
    /// The rule that the pointer is on in the list.
    pub pointed_rule: Option<RuleId>,
    /// The length along the timed path that the pointer is on, in the plot or on the canvas.
    pub pointed_length: Option<f64>,
    pub controls: Controls,
    work: Work,
    /// The layer of the path that was selected last, on which new ones are drawn.
    pub layer: Option<String>,
    /// Saved with the document, but no part of its history.
    pub view: View,
    pub notice: Option<Notice>,
    /// A box that the view should take in, if it does not show it already.
    pub to_reveal: Option<[Complex; 2]>,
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
            measures: Measures::default(),
            pointed_length: None,
            contacts: Vec::new(),
            pointed_rule: None,
            history: History::new(document),
            step: None,
            saved: Some(0),
            selection: Selection::Nothing,
            selected: Selected::default(),
            foreground: Foreground::default(),
            revision: Revision::default(),
            controls: Controls::new(),
            work: Work::default(),
            layer: None,
            view,
            notice: None,
            to_reveal: None,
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
            (self.controls.pointed, self.controls.also_ruled) = (None, Vec::new());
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

    /// Makes a change at once, as part of the open step, or says why not. Returns whether it is made.
    pub fn change(&mut self, step: &'static str, change: impl Into<Change>) -> bool {
        let answer = self.work_out(change.into());
        self.conclude(step, answer)
    }

    /// The same for a change that may take long, and so is made when it is ready.
    pub fn request(&mut self, step: &'static str, change: impl Into<Change>) {
        self.ask(change.into(), move |session, answer| _ = session.conclude(step, answer));
    }

    /// Makes a change that has been worked out, or says why it was refused.
    pub fn conclude(&mut self, step: &'static str, answer: Result<Outcome, Refusal>) -> bool {
        let is_made = answer.is_ok();
        match answer {
            Ok(outcome) => self.accept(step, outcome),
            Err(refusal) => {
                let cause = self.explain(&refusal);
                self.warn(cause);
            }
        }
        is_made
    }

    /// Adds the edits of an outcome to the open step, which gets this name.
    pub fn accept(&mut self, step: &'static str, outcome: Outcome) {
        let (document, before) = (self.history.document(), self.document().live_place());
        let lost: Vec<_> = outcome.lost.iter().filter_map(|&id| document.rule_index(id)).collect();
        let lost = self.words().list(&lost);
        let stays = |edit: &Edit| {
            matches!(edit, Edit::Update(_) | Edit::Live(_) | Edit::LiveSpan(_) | Edit::Underlay(_))
                || matches!(
                    edit,
                    Edit::Labels(_) | Edit::Offsets(_) | Edit::Marks(_) | Edit::Attached(_)
                )
        };
        let is_structural = !outcome.edits.iter().all(stays);
        self.contacts = outcome.contacts;
        if outcome.edits.is_empty() {
            return;
        }
        let mut reshapes = false;
        for edit in outcome.edits {
            if let (Edit::Update(paths), false) = (&edit, is_structural) {
                self.verdicts.outdate(self.history.document(), paths);
                let covered = paths.iter().map(|(i, new)| {
                    self.foreground.cover(*i, &self.history.document().paths[*i], new)
                });
                self.revision.background +=
                    u64::from(covered.filter(|&is_stale| is_stale).count() > 0);
            }
            reshapes |= matches!(edit, Edit::Update(_));
            self.history.edit(edit);
        }
        (self.step, self.notice, self.conflict, self.proposal) = (Some(step), None, None, None);
        self.revision.document += 1;
        self.selected = self.selection.resolve(self.history.document());
        if is_structural {
            (self.verdicts, self.contacts) = (Verdicts::new(self.document()), Vec::new());
            self.clear_foreground();
        }
        if (reshapes || before.is_some()) && self.document().live_place().is_none() {
            self.rest_controls();
        }
        if !lost.is_empty() {
            self.warn(format!("Removed with its span: {lost}"));
        }
    }

    /// Whether edits have been made or asked for that are not yet a step of the history.
    pub fn is_editing(&self) -> bool {
        self.step.is_some() || self.is_working()
    }

    /// Makes one undo step of the edits since the last call.
    pub fn commit(&mut self) {
        self.contacts.clear();
        if let Some(name) = self.step.take() {
            if self.document().has_pieces() {
                self.carry_to_sizes();
            }
            self.history.commit(name);
            self.measures.outdate();
            if self.foreground.paths().len() > 1
                || self.selected.span.is_some_and(|span| span.count > LONG_SPAN)
                || self.selected.span.is_none() && self.selected.size > SHORT_PATH
            {
                self.clear_foreground();
            }
        }
    }

    /// The other sizes of a pattern follow once for each step, and so not in the frames of a drag.
    fn carry_to_sizes(&mut self) {
        self.history.set_sizes_follow(!self.controls.is_this_size_only);
        if let Err(refusal) = self.history.carry_to_sizes() {
            self.abort();
            self.conflict = Some(sentence(self.words().refusal(&refusal)));
        }
        self.verdicts = Verdicts::new(self.document());
        self.revision.document += 1;
        self.selected = self.selection.resolve(self.history.document());
        self.clear_foreground();
    }

    /// Takes back the changes to curves and labels in the open step, so that a drag can start anew.
    pub fn rewind(&mut self) {
        self.history.abort();
        self.revision.document += 1;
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
        self.work = Work::default();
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
