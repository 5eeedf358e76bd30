//! The controls of the orthogonal-curves view.

use eframe::egui::{Button, Label, Ui};
use hodo_core::{Complex, Polynomial};
use hodo_doc::View;

use super::{Curves, Orthogonal};
use crate::editor::number::{Quantity, indexed};
use crate::editor::session::sentence;
use crate::editor::theme::{heading, remark};
use crate::editor::widgets::{Moved, Slider, choice, number_field, point_fields, row, warning};

const MOST_POINTS: usize = 12;

impl Orthogonal {
    /// Returns whether the view should close.
    pub fn panel(&mut self, ui: &mut Ui, view: &mut View) -> bool {
        let close = |ui: &mut Ui| ui.button("Close").clicked();
        let closed = row(ui, heading("Orthogonal curves"), "", close);
        ui.label(remark("Curves s whose dot product with the given curve r averages to zero."));
        let kinds = [
            (false, "Any curve", "A mix of the basis of all orthogonal curves of this degree."),
            (
                true,
                "PH cubics",
                "The orthogonal PH cubics from the origin that have a given speed.",
            ),
        ];
        if let Some(cubics) = choice(ui, view.orthogonal_speed.is_some(), &kinds) {
            view.orthogonal_speed = cubics.then(|| usual_speed(&self.curves(view).given));
        }
        let Curves { given, all, .. } = self.curves(view);
        match &mut view.orthogonal_speed {
            Some(speed) => self.cubics(ui, speed, all.as_ref().map_or(0, Vec::len)),
            None => self.mix(ui),
        }
        if let Err(cause) = all {
            warning(ui, &sentence(cause));
        }
        ui.separator();
        if let Some(points) = &mut view.orthogonal_to {
            bezier_points(ui, points, Quantity::new(given.norm(), ""));
        }
        closed
    }

    fn mix(&mut self, ui: &mut Ui) {
        for (k, weight) in self.weights.iter_mut().enumerate() {
            let label = format!("Weight {}", indexed("ξ", k + 1));
            let quantity = Quantity::new(1.0, "").with_digits(3);
            let slider = Slider::new(&label, *weight, -1.5..=1.5, quantity);
            let tip = "How much of this basis curve is in the mix. At 1 it is as large as r.";
            if let (Some(Moved::Dragged(new) | Moved::Typed(new)), _) = slider.tip(tip).show(ui) {
                *weight = new;
            }
        }
    }

    fn cubics(&mut self, ui: &mut Ui, speed: &mut [f64; 3], count: usize) {
        ui.label(remark("Their speed is A + Bt + Ct², and must not be negative."));
        let quantity = Quantity::new(speed[0].abs().max(speed[2].abs()), "");
        for (name, value) in ["Speed A", "Speed B", "Speed C"].into_iter().zip(speed) {
            *value =
                row(ui, name, "", |ui| number_field(ui, name, *value, quantity)).unwrap_or(*value);
        }
        ui.horizontal_wrapped(|ui| {
            ui.label("Solution");
            for i in 0..count {
                let button = ui.add(Button::new((i + 1).to_string()).selected(i == self.chosen));
                if button.accessible_name(format!("Solution {}", i + 1)).clicked() {
                    self.chosen = i;
                }
            }
        });
    }
}

/// A speed that dips in the middle, for cubics about as large as the given curve.
fn usual_speed(given: &Polynomial) -> [f64; 3] {
    [1.0, -2.0, 2.0].map(|share| share * 3.0 * given.norm())
}

fn bezier_points(ui: &mut Ui, points: &mut Vec<Complex>, quantity: Quantity) {
    ui.label(heading("Given curve r"));
    ui.label(remark("Any Bézier curve, PH or not. Drag its points or type them."));
    for (k, point) in points.iter_mut().enumerate() {
        ui.horizontal(|ui| {
            let name = indexed("p", k);
            ui.add_sized([24.0, 20.0], Label::new(&name));
            *point = point_fields(ui, &name, *point, quantity).unwrap_or(*point);
        });
    }
    ui.horizontal(|ui| {
        if ui.add_enabled(points.len() < MOST_POINTS, Button::new("Add a point")).clicked() {
            // Adding zero of a higher degree raises the degree and keeps the shape.
            let zero = Polynomial::from_bernstein(&vec![Complex::ZERO; points.len() + 1]);
            *points = (&Polynomial::from_bernstein(points) + &zero).bernstein().to_vec();
        }
        if ui.add_enabled(points.len() > 2, Button::new("Remove the last")).clicked() {
            points.pop();
        }
    });
}
