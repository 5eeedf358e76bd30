//! What an opened airfoil needs before it can be worked on: two sides, and a chord.

use eframe::egui::Ui;
use hodo_core::Join;
use hodo_doc::{Document, Loaded, Units};

use crate::editor::canvas::shown_bounds;
use crate::editor::number::Quantity;
use crate::editor::widgets::{Answer, buttons, confirmable, positive_field, row};

const CHORD: &str = "Chord";
/// Coordinates are given for a chord of 1 or 100, even if the points reach a little less or more.
const USUAL_CHORDS: [f64; 2] = [1.0, 100.0];
const NEARLY: f64 = 0.03;

/// Pins the nose, and a tail that is round, so that a change of one side leaves the other alone.
pub fn pin_ends(loaded: &mut Loaded) {
    for named in &mut loaded.document.paths {
        let x = |node: usize| named.path.segments()[node].start.re;
        let nodes = || 0..named.path.segments().len();
        let nose = nodes().min_by(|&a, &b| x(a).total_cmp(&x(b)));
        let is_round = nodes().all(|node| named.join(node) != Some(Join::Corner));
        let tail = nodes().max_by(|&a, &b| x(a).total_cmp(&x(b))).filter(|_| is_round);
        nose.into_iter().chain(tail).for_each(|node| named.set_pinned(node, true));
    }
    loaded.notes.push("Its nose is pinned, so that each side moves on its own.".to_owned());
}

pub struct ChordForm {
    /// In the units of the drawing, and in millimetres.
    now: f64,
    wanted: f64,
    is_new: bool,
}

impl ChordForm {
    pub fn new(document: &Document) -> Self {
        let width = shown_bounds(document).map_or(1.0, |[low, high]| high.re - low.re);
        let is_near = |usual: &f64| (width / usual - 1.0).abs() <= NEARLY;
        let now = USUAL_CHORDS.into_iter().find(is_near).unwrap_or(width);
        Self { now, wanted: now * document.units.millimetres().unwrap_or(1.0), is_new: true }
    }

    /// The millimetres that one unit of the drawing becomes.
    pub fn factor(&self) -> f64 {
        self.wanted / self.now
    }

    pub fn show(&mut self, ui: &mut Ui) -> Option<Answer> {
        ui.label("The drawing is scaled about the origin, so the nose stays where it is.");
        let quantity = Quantity::length(self.wanted, Units::Millimetres, None);
        let field = |ui: &mut Ui| positive_field(ui, CHORD, self.wanted, quantity);
        let (typed, is_entered) =
            row(ui, "From nose to tail", "", |ui| confirmable(ui, CHORD, self.is_new, field));
        (self.wanted, self.is_new) = (typed.unwrap_or(self.wanted), false);
        buttons(ui, &["Set the chord"], "Cancel").or(is_entered.then_some(Answer::Button(0)))
    }
}
