//! Adding and changing labels and grain lines.

use std::f64::consts::{FRAC_PI_2, PI};

use hodo_core::Complex;
use hodo_doc::{Edit, Label, LabelId, TextAnchor};

use crate::editor::number::round_up;
use crate::editor::session::{Selection, Session, protected};

/// Adds a label to the piece that it lies in, and selects it.
pub fn add(session: &mut Session, step: &'static str, mut label: Label) {
    let document = session.document();
    label.follows = label.follows.or_else(|| document.anchor_in_piece(label.at));
    let piece = label.follows.and_then(|anchor| document.path_index(anchor.path));
    let layer = piece.map_or(&session.layer, |path| &document.paths[path].layer);
    label.layer = layer.clone().filter(|_| !protected(document).contains(layer));
    let index = document.labels.len();
    if session.change(step, Edit::Labels([&document.labels[..], &[label]].concat())) {
        session.select(Selection::of_paths(session.document(), [], [index]));
    }
}

pub fn replace(session: &mut Session, index: usize, label: Label) {
    let mut labels = session.document().labels.clone();
    labels[index] = label;
    session.change("Change label", Edit::Labels(labels));
}

/// A label with no words and no arrow is removed.
pub fn set_text(session: &mut Session, id: LabelId, text: &str) {
    let mut labels = session.document().labels.clone();
    labels
        .iter_mut()
        .filter(|label| label.id() == id)
        .for_each(|label| label.text = text.to_owned());
    labels.retain(|label| label.id() != id || !text.is_empty() || label.arrow.is_some());
    session.change("Change label", Edit::Labels(labels));
}

/// Gives the selected piece a grain line: along its fold if it has one, and else upright.
pub fn add_grain(session: &mut Session) -> Option<()> {
    /// The line lies at this share of the piece's width, clear of its name and of a fold's sign.
    const ACROSS: f64 = 0.27;
    let (document, &path) = (session.document(), session.selected().paths.first()?);
    let (named, fold) =
        (&document.paths[path], document.folded().find(|folded| folded.path == path));
    let angle =
        fold.map_or(FRAC_PI_2, |folded| (folded.line[1] - folded.line[0]).arg().rem_euclid(PI));
    let upright = hodo_core::Similarity::rotation(-angle, Complex::ZERO);
    let [low, high] = named.path.transformed(upright).bounds();
    let middle = Complex::new(low.re.midpoint(high.re), high.im - ACROSS * (high.im - low.im));
    let (at, length) = (middle * Complex::cis(angle), round_up((high.re - low.re) / 4.0));
    let mut label = Label::new("Grain".to_owned(), at, length / 20.0);
    (label.anchor, label.angle, label.arrow) = (TextAnchor::Middle, angle, Some(length));
    label.follows =
        document.anchor_in_piece(at).or(Some(hodo_doc::PathAnchor::along(named, 0, 0.0)));
    add(session, "Add grain line", label);
    Some(())
}
