//! The measures of an airfoil beside its original's, of which two can be typed.

use eframe::egui::{Align, Grid, Layout, Ui, vec2};
use hodo_core::{Airfoil, AirfoilMeasures, NotAnAirfoil};
use hodo_doc::Edit;

use crate::editor::canvas::Camera;
use crate::editor::number::Quantity;
use crate::editor::session::{Session, sentence};
use crate::editor::theme::{heading, remark};
use crate::editor::widgets::{choice, number_field, row, warning};

/// In points: the panel, a cell of its table, and the buttons that stretch the view.
pub const HEIGHT: f32 = 112.0;
const CELL: f32 = 100.0;
const STRETCH_WIDTH: f32 = 150.0;
const STRETCHES: [(f64, &str, &str); 4] = [
    (1.0, "1×", "The true shape."),
    (2.0, "2×", "Heights are shown twice as large. The drawing stays as it is."),
    (5.0, "5×", "Heights are shown five times as large. The drawing stays as it is."),
    (10.0, "10×", "Heights are shown ten times as large. The drawing stays as it is."),
];
const COLUMNS: [(&str, &str); 4] = [
    ("Thickness", "Type another. It is scaled about the mean line, and the camber stays."),
    ("Camber", "The height of the mean line. Type another, and the thickness stays."),
    ("Nose radius", "The radius of curvature at the point furthest from the tail."),
    ("Tail gap", "The distance between the ends of the two sides."),
];

pub fn show(
    ui: &mut Ui,
    session: &mut Session,
    path: usize,
    now: &Result<Airfoil, NotAnAirfoil>,
    before: Option<&Airfoil>,
    camera: &mut Camera,
) {
    let chord = now.as_ref().ok().map(|foil| foil.measures().chord);
    let chord = chord.map(|chord| {
        format!(" with a chord of {}", session.length(chord).with_digits(4).brief(chord))
    });
    row(ui, heading(format!("Airfoil{}", chord.unwrap_or_default())), "", |ui| {
        let buttons = |ui: &mut Ui| choice(ui, camera.stretch, &STRETCHES);
        let layout = Layout::left_to_right(Align::Center);
        let chosen = ui.allocate_ui_with_layout(vec2(STRETCH_WIDTH, 22.0), layout, buttons).inner;
        camera.stretch = chosen.unwrap_or(camera.stretch);
        ui.label("Stretch the view");
    });
    let foil = match now {
        Ok(foil) => foil,
        Err(cause) => return drop(warning(ui, &sentence(cause))),
    };
    let Some([thickness, camber]) = table(ui, foil.measures(), before.map(Airfoil::measures))
    else {
        return;
    };
    match foil.reshaped(thickness, camber, &session.document().paths[path].pins()) {
        Ok(curve) => session.request("Reshape airfoil", Edit::Reshape(path, curve)),
        Err(cause) => session.warn(cause),
    }
}

/// Returns the thickness and the camber if one of them was typed.
fn table(ui: &mut Ui, now: AirfoilMeasures, before: Option<AirfoilMeasures>) -> Option<[f64; 2]> {
    let (share, place) = (Quantity::percent(2), Quantity::percent(0));
    let cells = |it: AirfoilMeasures| {
        let camber_at = Some(it.camber_at).filter(|_| share.figure(it.camber) != share.figure(0.0));
        [
            (it.thickness, Some(it.thickness_at)),
            (it.camber, camber_at),
            (it.nose_radius, None),
            (it.tail_gap, None),
        ]
    };
    let at = |at: Option<f64>| at.map_or(String::new(), |at| format!(" at {}", place.text(at)));
    let (mut typed, old) = ([now.thickness, now.camber], [now.thickness, now.camber]);
    Grid::new("airfoil").spacing([10.0, 2.0]).min_row_height(16.0).show(ui, |ui| {
        COLUMNS.iter().for_each(|(name, tip)| drop(ui.label(remark(*name)).on_hover_text(*tip)));
        ui.end_row();
        for (k, ((name, _), (value, place))) in COLUMNS.into_iter().zip(cells(now)).enumerate() {
            ui.horizontal(|ui| {
                ui.set_min_width(if k < 2 { 1.35 * CELL } else { 0.8 * CELL });
                match typed.get_mut(k) {
                    Some(slot) => {
                        *slot = number_field(ui, name, value, share).unwrap_or(value);
                        ui.label(at(place).trim_start());
                    }
                    None => drop(
                        ui.label(share.text(value))
                            .accessible_name(format!("{name}: {}", share.text(value))),
                    ),
                }
            });
        }
        ui.end_row();
        for (value, place) in before.into_iter().flat_map(cells) {
            ui.label(remark(format!("was {}{}", share.text(value), at(place))));
        }
    });
    (typed != old).then_some(typed)
}
