//! The settings of the machine that G-code is for.

use eframe::egui::{TextEdit, Ui};
use hodo_doc::{Dialect, Document, ExportOptions, Units, WorkOrigin};

use crate::editor::number::Quantity;
use crate::editor::settings::{Controller, Machine, Zero};
use crate::editor::theme::remark;
use crate::editor::widgets::{choice, optional, positive_field, row};

const USUAL_FEED: f64 = 600.0;
/// Full power on a GRBL laser as it is delivered.
const USUAL_POWER: f64 = 1000.0;
const USUAL_SAFE_HEIGHT: f64 = 5.0;

const CONTROLLERS: [(Controller, &str, &str); 5] = [
    (Controller::Any, "Any", "What GRBL and LinuxCNC share."),
    (Controller::GrblLaser, "GRBL laser", "The power follows the speed, and nothing moves in Z."),
    (Controller::Grbl, "GRBL", "A router with GRBL."),
    (Controller::LinuxCnc, "LinuxCNC", "It is told to stay within the tolerance at corners."),
    (Controller::Marlin, "Marlin", "Always in millimetres."),
];
const ORIGINS: [(Zero, &str, &str); 3] = [
    (Zero::AsDrawn, "As in the drawing", "X0 Y0 is the origin of the drawing."),
    (Zero::Corner, "Corner", "X0 Y0 is the lower left corner of the toolpath."),
    (Zero::Centre, "Centre", "X0 Y0 is the centre of the toolpath."),
];

/// The unit of a program's lengths, and its size in millimetres.
pub fn unit(units: Units) -> (&'static str, f64) {
    units.millimetres().map_or(("mm", 1.0), |size| (units.symbol(), size))
}

pub fn apply(machine: &Machine, document: &Document, options: &mut ExportOptions) {
    let units = document.units;
    options.feed = machine.feed.map(|feed| (feed / unit(units).1 * 1e4).round() / 1e4);
    options.power = machine.power;
    [options.acceleration, options.rapid] =
        [machine.acceleration, machine.rapid].map(|value| Some(value? / unit(units).1));
    (options.tool_on, options.tool_off) = (machine.tool_on.clone(), machine.tool_off.clone());
    options.dialect = match machine.controller {
        Controller::Any => None,
        Controller::GrblLaser => Some(Dialect::GrblLaser),
        Controller::Grbl => Some(Dialect::Grbl),
        Controller::LinuxCnc => Some(Dialect::LinuxCnc),
        Controller::Marlin => Some(Dialect::Marlin),
    };
    options.origin = match machine.origin {
        Zero::AsDrawn => WorkOrigin::Keep,
        Zero::Corner => WorkOrigin::Corner,
        Zero::Centre => WorkOrigin::Centre,
    };
    options.safe_height =
        machine.safe_height.filter(|_| is_router(machine, document)).map(|z| z / unit(units).1);
}

fn is_router(machine: &Machine, document: &Document) -> bool {
    machine.controller != Controller::GrblLaser
        && document.operations.iter().any(|operation| operation.depth.is_some())
}

/// The controller, and where the job lies on it.
pub fn show(ui: &mut Ui, machine: &mut Machine, document: &Document) {
    if let Some(controller) = choice(ui, machine.controller, &CONTROLLERS) {
        // The usual line of one machine must not hold the next to it.
        machine.tool_on.take_if(|lines| ["M3", "M4"].contains(&lines.trim()));
        machine.controller = controller;
    }
    ui.horizontal(|ui| {
        ui.label("Origin");
        machine.origin = choice(ui, machine.origin, &ORIGINS).unwrap_or(machine.origin);
    });
    if is_router(machine, document) {
        let (name, size) = unit(document.units);
        let (height, length) = (
            machine.safe_height.unwrap_or(USUAL_SAFE_HEIGHT) / size,
            Quantity::new(10.0 / size, name),
        );
        let tip = "Rapid moves are made at this height above the stock, whose top is Z0.";
        let typed = row(ui, "Safe height", tip, |ui| {
            positive_field(ui, "Safe height", height, length.with_digits(4))
        });
        machine.safe_height = typed.map(|height| height * size).or(machine.safe_height);
    }
}

/// What holds wherever no operation says otherwise.
pub fn show_defaults(ui: &mut Ui, machine: &mut Machine, document: &Document) {
    if !document.operations.is_empty() {
        ui.label(remark("Where an operation does not say:"));
    }
    let ((name, size), whole) = (unit(document.units), Quantity::new(100.0, "").with_digits(4));
    let feed = machine.feed.unwrap_or(USUAL_FEED) / size;
    let typed =
        row(ui, format!("Feed in {name}/min"), "", |ui| positive_field(ui, "Feed", feed, whole));
    machine.feed = typed.map(|feed| feed * size).or(machine.feed);
    let field = |ui: &mut Ui, power| positive_field(ui, "Power", power, whole);
    optional(ui, "Power or spindle speed (S)", &mut machine.power, USUAL_POWER, field);
    let on = if machine.controller == Controller::GrblLaser { "M4" } else { "M3" };
    for (label, lines, usual) in
        [("Tool on", &mut machine.tool_on, on), ("Tool off", &mut machine.tool_off, "M5")]
    {
        let mut text = lines.clone().unwrap_or_default();
        row(ui, label, "The lines that switch the laser or the spindle.", |ui| {
            let field = TextEdit::multiline(&mut text).hint_text(usual).desired_rows(1);
            ui.add(field.desired_width(220.0)).accessible_name(format!("{label} lines"));
        });
        *lines = (!text.is_empty()).then_some(text);
    }
    ui.label(remark("For the running time:"));
    for (name, per, value, usual) in [
        ("Acceleration", "s²", &mut machine.acceleration, ExportOptions::USUAL_ACCELERATION),
        ("Rapid moves", "min", &mut machine.rapid, ExportOptions::USUAL_RAPID),
    ] {
        let label = format!("{name} in {}/{per}", unit(document.units).0);
        let typed =
            row(ui, label, "", |ui| positive_field(ui, name, value.unwrap_or(usual) / size, whole));
        *value = typed.map(|typed| typed * size).or(*value);
    }
}
