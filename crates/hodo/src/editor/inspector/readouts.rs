//! The measures of the modified curve against its original.

use eframe::egui::Ui;
use hodo_core::Change;

use crate::editor::number::Quantity;
use crate::editor::session::Session;
use crate::editor::shaping::{self, Subject};
use crate::editor::widgets::reading;

pub fn show(ui: &mut Ui, session: &Session, subject: &Subject, bending_energy: f64) {
    let (change, length) =
        (Change::between(&subject.base, &subject.shown), subject.length(session));
    let [start, end] = change.tangent_turns.map(|turn| Quantity::ANGLE.signed(turn));
    let [from, to] = shaping::largest_move(session, &subject.base, &subject.shown);
    let energy = Quantity::new(10.0 * length.one() / subject.base.arc_length(), "").with_digits(4);
    let rows = [
        ("Length", "The exact length of this segment.", length.text(subject.shown.arc_length())),
        ("Length change", "The new length less the old.", length.signed(change.added_length)),
        (
            "Largest move",
            "The furthest that any point of the path has moved. It is marked on the canvas.",
            length.text((to - from).norm()),
        ),
        (
            "Distance",
            "How far the points have moved on average (the root mean square).",
            length.text(change.distance),
        ),
        (
            "Distance, centred",
            "The same once the centroids of the two control polygons are brought together.",
            length.text(change.centred_distance),
        ),
        ("End point drift", "How far the ends have moved.", length.text(change.end_drift)),
        (
            "Tangent turn",
            "How far the directions at the start and the end have turned to the left.",
            format!("{start}, {end}"),
        ),
        (
            "Bending energy",
            "The integral of the squared curvature. A fairer curve has less.",
            format!("{} /{}", energy.text(bending_energy * length.one()), length.unit),
        ),
    ];
    for (label, tip, value) in rows {
        reading(ui, label, tip, value);
    }
}
