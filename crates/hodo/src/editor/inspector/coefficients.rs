//! The coefficients of w, where they can be typed.

use eframe::egui::{Button, Ui};
use hodo_core::{Bound, BoundRule, Complex, Method, Modification, Segment};

use super::degree_name;
use crate::editor::number::Quantity;
use crate::editor::number::indexed;
use crate::editor::session::Session;
use crate::editor::shaping::{self, Subject};
use crate::editor::theme::remark;
use crate::editor::widgets::{choice, point_fields};

pub fn show(ui: &mut Ui, session: &mut Session, subject: &Subject, legendre: &mut bool) {
    ui.label(remark("The curve is the integral of w(t)². Real and imaginary parts of w:"));
    let forms = [
        (false, "Bernstein", "Each coefficient acts most on its own part of the curve."),
        (true, "Legendre", "The squares of these coefficients sum to the length."),
    ];
    *legendre = choice(ui, *legendre, &forms).unwrap_or(*legendre);
    let of = |segment: &Segment| match legendre {
        true => segment.preimage.polynomial().legendre(),
        false => segment.preimage.coefficients().to_vec(),
    };
    let (mut typed, shown) = (of(&subject.shown), of(&subject.shown));
    for (k, value) in typed.iter_mut().enumerate() {
        ui.horizontal(|ui| {
            let name = indexed(if *legendre { "c" } else { "w" }, k);
            ui.add_sized([24.0, 20.0], eframe::egui::Label::new(&name));
            let quantity = Quantity::new(subject.base.preimage.norm(), "").with_digits(7);
            *value = point_fields(ui, &name, *value, quantity).unwrap_or(*value);
        });
    }
    if typed != shown {
        // The free methods can express any change, so this one stays live like the others.
        let change =
            typed.iter().zip(of(&subject.base)).map(|(new, old)| Complex::to_polar(new - old));
        let (r, phi) = change.unzip();
        let method =
            if *legendre { Method::Legendre { r, phi } } else { Method::Bernstein { r, phi } };
        let bound = Bound { rule: BoundRule::Off, ..subject.modification.bound };
        shaping::replace(session, Modification::new(method, bound));
    }

    let degree = subject.shown.preimage.degree();
    ui.horizontal(|ui| {
        ui.label(format!("It is a {}.", degree_name(degree)));
        let raise = Button::new(format!("Make it a {}", degree_name(degree + 1)));
        let tip = "The shape stays, and gains the freedom of one more coefficient.";
        if degree < 3 && ui.add(raise).on_hover_text(tip).clicked() {
            shaping::raise_degree(session);
        }
    });
}
