//! The settings of the machine that G-code is for.

use eframe::egui::{TextEdit, Ui};
use hodo_doc::{ExportOptions, Units};

use crate::editor::number::Quantity;
use crate::editor::settings::Machine;
use crate::editor::widgets::{optional, positive_field, row};

const USUAL_FEED: f64 = 600.0;
/// Full power on a GRBL laser as it is delivered.
const USUAL_POWER: f64 = 1000.0;

/// The unit of a program's lengths, and its size in millimetres.
fn unit(units: Units) -> (&'static str, f64) {
    units.millimetres().map_or(("mm", 1.0), |size| (units.symbol(), size))
}

pub fn apply(machine: &Machine, units: Units, options: &mut ExportOptions) {
    options.feed = machine.feed.map(|feed| (feed / unit(units).1 * 1e4).round() / 1e4);
    options.power = machine.power;
    (options.tool_on, options.tool_off) = (machine.tool_on.clone(), machine.tool_off.clone());
}

pub fn show(ui: &mut Ui, machine: &mut Machine, units: Units) {
    let ((name, size), whole) = (unit(units), Quantity::new(100.0, "").with_digits(4));
    let feed = machine.feed.unwrap_or(USUAL_FEED) / size;
    let typed =
        row(ui, format!("Feed in {name}/min"), "", |ui| positive_field(ui, "Feed", feed, whole));
    machine.feed = typed.map(|feed| feed * size).or(machine.feed);
    let field = |ui: &mut Ui, power| positive_field(ui, "Power", power, whole);
    optional(ui, "Power or spindle speed (S)", &mut machine.power, USUAL_POWER, field);
    for (label, lines, usual) in
        [("Tool on", &mut machine.tool_on, "M3"), ("Tool off", &mut machine.tool_off, "M5")]
    {
        let text = lines.get_or_insert_with(|| usual.to_owned());
        row(ui, label, "The lines before or after each path.", |ui| {
            ui.add(TextEdit::multiline(text).desired_rows(1).desired_width(220.0))
                .accessible_name(format!("{label} lines"));
        });
    }
}
