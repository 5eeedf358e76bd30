//! The measures of the modified curve against its original.

use eframe::egui::Ui;
use hodo_core::Change;

use crate::editor::number::Quantity;
use crate::editor::session::Session;
use crate::editor::shaping::Subject;
use crate::editor::widgets::reading;

pub fn show(ui: &mut Ui, session: &Session, subject: &Subject, bending_energy: f64) {
    let (change, length) =
        (Change::between(&subject.base, &subject.shown), subject.length(session));
    let [start, end] = change.tangent_turns.map(|turn| Quantity::ANGLE.signed(turn));
    let [from, to] = subject.largest_move(session);
    reading(
        ui,
        "Length",
        "The exact length of this segment.",
        length.text(subject.shown.arc_length()),
    );
    shared(ui, length, change.added_length, (to - from).norm(), change.distance);
    let tip = "The same once the centroids of the two control polygons are brought together.";
    reading(ui, "Distance, centred", tip, length.text(change.centred_distance));
    reading(ui, "End point drift", "How far the ends have moved.", length.text(change.end_drift));
    let tip = "How far the directions at the start and the end have turned to the left.";
    reading(ui, "Tangent turn", tip, format!("{start}, {end}"));
    energy(ui, length, subject.base.arc_length(), bending_energy);
}

/// The rows that a segment and a span both have.
pub fn shared(ui: &mut Ui, length: Quantity, added: f64, largest_move: f64, distance: f64) {
    reading(ui, "Length change", "The new length less the old.", length.signed(added));
    let tip = "The furthest that the curve has moved. It is marked on the canvas.";
    reading(ui, "Largest move", tip, length.text(largest_move));
    let tip = "How far the points have moved on average (the root mean square).";
    reading(ui, "Distance", tip, length.text(distance));
}

/// The bending energy of a curve that is `size` long.
pub fn energy(ui: &mut Ui, length: Quantity, size: f64, energy: f64) {
    let quantity = Quantity::new(10.0 * length.one() / size, "").with_digits(4);
    let tip = "The integral of the squared curvature. A fairer curve has less.";
    reading(
        ui,
        "Bending energy",
        tip,
        format!("{} /{}", quantity.text(energy * length.one()), length.unit),
    );
}
