//! The options of an export.

use eframe::egui::{Checkbox, ScrollArea, TextEdit, Ui};
use hodo_doc::{Document, ExportOptions, Format, Units};

use crate::editor::number::Quantity;
use crate::editor::session::Session;
use crate::editor::theme::remark;
use crate::editor::widgets::{Answer, buttons_if};
use crate::editor::widgets::{choice, number_field, optional, plain, positive_field, row};

const FORMATS: [(Format, &str, &str); 5] = [
    (Format::Svg, "SVG", "The drawing at true size, with its layers, colours and page."),
    (Format::Png, "PNG", "A picture of the drawing."),
    (Format::Dxf, "DXF", "Splines with units, for CAD programs."),
    (Format::Gcode, "G-code", "Tangent arcs and lines, for a cutter or a plotter."),
    (Format::Points, "CSV", "Points at equal steps of length, with heading and curvature."),
];

pub struct ExportForm {
    format: Format,
    options: ExportOptions,
    envelope: bool,
}

impl Default for ExportForm {
    fn default() -> Self {
        Self { format: Format::Svg, options: ExportOptions::default(), envelope: false }
    }
}

impl ExportForm {
    /// Drops the options that belong to another drawing.
    pub fn prepare(&mut self, session: &Session) {
        self.options.layers = None;
        self.options.offset = self.options.offset.and(session.view.offset);
        if session.document().units != Units::Pixels {
            self.options.millimetres_per_pixel = None;
        }
    }

    pub fn options(&self) -> ExportOptions {
        self.options.clone()
    }

    pub fn wants_envelope(&self) -> bool {
        self.envelope && matches!(self.format, Format::Svg | Format::Png)
    }

    pub fn extensions(&self) -> &'static [&'static str] {
        match self.format {
            Format::Png => &["png"],
            Format::Dxf => &["dxf"],
            Format::Gcode => &["gcode", "nc"],
            Format::Points => &["csv", "tsv", "txt"],
            _ => &["svg", "svgz"],
        }
    }

    pub fn show(&mut self, ui: &mut Ui, session: &Session) -> Option<Answer> {
        self.format = choice(ui, self.format, &FORMATS).unwrap_or(self.format);
        FORMATS.iter().filter(|f| f.0 == self.format).for_each(|f| drop(ui.label(remark(f.2))));
        let (options, units) = (&mut self.options, session.document().units);
        let length = session.length(1.0).with_digits(4);
        let distance = session.view.offset.unwrap_or(1.0);
        let label = "Write the offset, this far to the right";
        optional(ui, label, &mut options.offset, distance, |ui, x| {
            number_field(ui, "Offset", x, length)
        });
        match self.format {
            Format::Points => {
                let field = |ui: &mut Ui, x| positive_field(ui, "Step", x, length);
                optional(ui, "Set the length between points", &mut options.step, 1.0, field);
            }
            Format::Png => {}
            _ => tolerance_row(ui, &mut options.tolerance, length),
        }
        match self.format {
            Format::Svg | Format::Png => {
                let is_live = session.document().live_path().is_some();
                ui.add_enabled(
                    is_live,
                    Checkbox::new(&mut options.original, "Add the original as a layer"),
                );
                ui.checkbox(&mut self.envelope, "Add the envelope as a layer");
            }
            Format::Dxf => {
                ui.checkbox(&mut options.exact, "Exact splines of their true degree")
                    .on_hover_text("Some CAD programs silently skip splines that are not cubic.");
            }
            Format::Gcode => machine(ui, options, units),
            _ => {}
        }
        if units == Units::Pixels
            && matches!(self.format, Format::Svg | Format::Dxf | Format::Gcode)
        {
            let size = Quantity::new(0.1, "mm").with_digits(4);
            let field = |ui: &mut Ui, x| positive_field(ui, "Pixel size", x, size);
            optional(
                ui,
                "State the size of a pixel",
                &mut options.millimetres_per_pixel,
                session.document().likely_pixel_size(),
                field,
            );
            if self.format == Format::Gcode && options.millimetres_per_pixel.is_none() {
                crate::editor::widgets::warning(ui, "A machine needs the size of a pixel.");
            }
        }
        let has_any = layers(ui, &mut options.layers, session.document());
        buttons_if(ui, has_any, &["Choose a file…"], "Cancel")
    }
}

/// Lets some layers be chosen, starting from those on show. Returns whether any is.
fn layers(ui: &mut Ui, chosen: &mut Option<Vec<String>>, document: &Document) -> bool {
    let mut on = chosen.is_some();
    if document.layers.is_empty() {
        return true;
    }
    let tip =
        "Otherwise SVG and DXF keep hidden layers hidden, and the other formats leave them out.";
    ui.checkbox(&mut on, "Write only some layers").on_hover_text(tip);
    let has_loose = document.paths.iter().any(|named| named.layer.is_none());
    let all = || {
        document
            .layers
            .iter()
            .map(|layer| (layer.name.as_str(), layer.hidden))
            .chain(has_loose.then_some(("", false)))
    };
    let shown = || all().filter(|(_, hidden)| !hidden).map(|(name, _)| name.to_owned());
    let outermost = |name: &String| {
        document.layers.iter().all(|layer| layer.name != *name || layer.parent.is_none())
    };
    *chosen = on.then(|| chosen.take().unwrap_or_else(|| shown().filter(outermost).collect()));
    let Some(chosen) = chosen else { return true };
    let list = |ui: &mut Ui| {
        let parents = document.layers_where(|layer| chosen.contains(&layer.name));
        let parent_of = document.layers.iter().map(|layer| &layer.parent).chain([&None]);
        for ((name, _), parent) in all().zip(parent_of) {
            // A layer brings its sublayers along.
            let is_brought = parents.contains(parent);
            let mut is_chosen = is_brought || chosen.iter().any(|other| other == name);
            let label = if name.is_empty() { "(on no layer)".to_owned() } else { plain(name) };
            if ui.add_enabled(!is_brought, Checkbox::new(&mut is_chosen, label)).changed() {
                chosen.retain(|other| other != name);
                chosen.extend(is_chosen.then(|| name.to_owned()));
            }
        }
    };
    ui.indent("layers", |ui| {
        ScrollArea::vertical()
            .max_height(110.0)
            .min_scrolled_height(110.0)
            .auto_shrink([false, true])
            .show(ui, list)
    });
    !chosen.is_empty()
}

fn machine(ui: &mut Ui, options: &mut ExportOptions, units: Units) {
    let (usual, unit) = if units == Units::Inches { (600.0 / 25.4, "in") } else { (600.0, "mm") };
    let (feed, whole) = (options.feed.unwrap_or(usual), Quantity::new(100.0, "").with_digits(4));
    let typed =
        row(ui, format!("Feed in {unit}/min"), "", |ui| positive_field(ui, "Feed", feed, whole));
    options.feed = typed.or(options.feed);
    for (label, lines, usual) in
        [("Tool on", &mut options.tool_on, "M3"), ("Tool off", &mut options.tool_off, "M5")]
    {
        let text = lines.get_or_insert_with(|| usual.to_owned());
        row(ui, label, "The lines before or after each path.", |ui| {
            ui.add(TextEdit::multiline(text).desired_rows(1).desired_width(220.0))
                .accessible_name(format!("{label} lines"));
        });
    }
}

pub fn tolerance_row(ui: &mut Ui, tolerance: &mut Option<f64>, length: Quantity) {
    let quantity = length.sized(tolerance.unwrap_or(0.01)).with_digits(3);
    let field = |ui: &mut Ui, x| positive_field(ui, "Tolerance", x, quantity);
    optional(ui, "Set the tolerance (otherwise 0.01 mm or finer)", tolerance, 0.01, field);
}
