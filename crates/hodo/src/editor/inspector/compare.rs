//! The paper's metric between the selected segment and another.

use eframe::egui::Ui;
use hodo_core::Comparison;
use hodo_doc::{Place, Span};

use crate::editor::number::Quantity;
use crate::editor::session::Session;
use crate::editor::session::path_name;
use crate::editor::shaping::Subject;
use crate::editor::theme::remark;
use crate::editor::widgets::reading;

pub fn show(ui: &mut Ui, session: &Session, subject: &Subject, reference: &mut Option<Span>) {
    let document = session.document();
    let place = reference
        .and_then(|span| document.locate(span))
        .map(|span| Place { path: span.path, segment: span.first });
    let other = place.and_then(|place| Some((place, *document.segment(place)?)));
    ui.label(remark(match other {
        Some((place, _)) => format!(
            "The selected segment against segment {} of “{}”.",
            place.segment + 1,
            path_name(document, place.path)
        ),
        None => {
            "Against its original. To compare two segments, pin one and select the other.".into()
        }
    }));
    if ui.button(if other.is_some() { "Unpin" } else { "Pin this segment" }).clicked() {
        *reference = document.span(subject.place.into()).filter(|_| other.is_none());
    }

    let found =
        Comparison::between(&subject.shown, &other.map_or(subject.base, |(_, other)| other));
    let (length, plain) = (subject.length(session), Quantity::new(1.0, ""));
    let area = Quantity::new(found.inner_product.norm(), "");
    let rows = [
        (
            "Curve distance",
            "The root mean square of the distance between matching points.",
            length.text(found.distance),
        ),
        (
            "Shape distance",
            "The distance with position, rotation and scale removed. Closed curves have none.",
            plain.text(found.shape_distance.unwrap_or(f64::NAN)),
        ),
        (
            "Pre-image distance",
            "The distance between the polynomials w that generate the two curves.",
            subject.root_length(session).text(found.preimage_distance),
        ),
        (
            "Angle",
            "The angle between the curves as vectors. At 90° they are orthogonal.",
            Quantity::ANGLE.with_digits(5).text(found.angle.unwrap_or(f64::NAN)),
        ),
        (
            "Inner product",
            "The integral of one curve times the conjugate of the other.",
            format!(
                "{} {}i",
                area.text(found.inner_product.re),
                area.signed(found.inner_product.im)
            ),
        ),
    ];
    for (label, tip, value) in rows {
        reading(ui, label, tip, value);
    }
}
