//! The options of an export, beside a preview of what they give.

mod layers;
mod machine;
mod operations;
mod trial;

use eframe::egui::{Checkbox, ScrollArea, Ui, vec2};
use hodo_doc::{Document, ExportOptions, Format, OperationKind, Paper, Units};

use self::operations::Operations;
use self::trial::Trial;
use crate::editor::actions::{clipboard, paths, select};
use crate::editor::inspector::corner_controls;
use crate::editor::number::Quantity;
use crate::editor::session::{Session, path_name};
use crate::editor::settings::{Controller, Machine};
use crate::editor::theme::remark;
use crate::editor::widgets::{Answer, buttons_if};
use crate::editor::widgets::{choice, focus_field, number_field, optional, positive_field, row};

/// In points: the dialog, its column of options, and the height of both columns.
pub const WIDTH: f32 = 800.0;
const OPTIONS_WIDTH: f32 = 390.0;
const HEIGHT: f32 = 410.0;

const FORMATS: [(Format, &str, &str); 7] = [
    (Format::Svg, "SVG", "The drawing at true size, with its layers, colours and page."),
    (Format::Pdf, "PDF", "A print at true size, on one sheet or on several."),
    (Format::Dxf, "DXF", "Curves with units and layers, for CAD and CAM programs."),
    (Format::Gcode, "G-code", "A job for a laser, a router or a plotter."),
    (Format::Points, "CSV", "Points at equal steps of length, with heading and curvature."),
    (Format::Png, "PNG", "A picture of the drawing."),
    (
        Format::Airfoil,
        "Airfoil",
        "Coordinates in Selig's order with a chord of 1, as XFOIL reads them.",
    ),
];
const PAPERS: [(Paper, &str, &str); 5] = [
    (Paper::A4, "A4", "Sheets that overlap, with marks to align them and a test square."),
    (Paper::Letter, "Letter", "The same on sheets of 8.5 × 11 inches."),
    (Paper::A3, "A3", "The same on sheets of 297 × 420 mm."),
    (Paper::A0, "A0", "The same on sheets of 841 × 1189 mm."),
    (Paper::Fit, "One sheet", "A sheet of the drawing's own size, with nothing added."),
];

#[derive(Clone, Copy, PartialEq)]
enum Curves {
    Drawn,
    Outset,
    Offset,
}

const CURVES: [(Curves, &str, &str); 3] = [
    (Curves::Drawn, "As drawn", "The paths, and the offsets that are stored with them."),
    (
        Curves::Outset,
        "Outset",
        "Outlines go out and holes in: by half the kerf, or a cutter's radius.",
    ),
    (Curves::Offset, "To one side", "The offset to the right of each path's arrow, in its place."),
];

/// A machine's outset goes by the width of its cut.
const KERF: (Curves, &str, &str) =
    (Curves::Outset, "Kerf", "The cut runs beside each line, so that the part keeps its size.");

#[derive(Clone, Copy, PartialEq)]
enum Entities {
    Polylines,
    Exploded,
    Splines,
    Exact,
    Garment,
}

const ENTITIES: [(Entities, &str, &str); 5] = [
    (Entities::Polylines, "Polylines", "Lines and arcs, which CAD and CAM programs take best."),
    (Entities::Exploded, "Exploded", "Each line and arc on its own, as OpenSCAD needs."),
    (Entities::Splines, "Splines", "One cubic spline for each path."),
    (Entities::Exact, "Exact", "Splines of their true degree, which some programs silently skip."),
    (Entities::Garment, "Garment", "Pieces and sizes by ASTM D6673, for pattern programs."),
];

pub struct ExportForm {
    format: Format,
    /// Those that need no translating.
    options: ExportOptions,
    curves: Curves,
    distance: f64,
    entities: Entities,
    envelope: bool,
    only_selection: bool,
    operations: Operations,
    trial: Trial,
    /// The revision of the document and the choice of paths that the trial has.
    tried: Option<(u64, bool)>,
}

impl Default for ExportForm {
    fn default() -> Self {
        let mut options = ExportOptions::default();
        (options.paper, options.first_number) = (Paper::A4, 1);
        let (format, curves, entities) = (Format::Svg, Curves::Drawn, Entities::Polylines);
        Self {
            format,
            options,
            curves,
            distance: 1.0,
            entities,
            envelope: false,
            only_selection: false,
            operations: Operations::default(),
            trial: Trial::default(),
            tried: None,
        }
    }
}

impl ExportForm {
    /// Starts from what the canvas shows, and drops the options that belong to another drawing.
    pub fn prepare(&mut self, session: &Session, format: Option<Format>) {
        (self.options.layers, self.only_selection) = (None, false);
        self.format = match format {
            None if session.has_airfoil() => Format::Airfoil,
            None if self.format == Format::Airfoil => Format::Svg,
            _ => format.unwrap_or(self.format),
        };
        self.options.sizes = None;
        self.entities = match self.entities {
            _ if session.document().has_pieces() => Entities::Garment,
            Entities::Garment if !session.document().is_pattern() => Entities::Polylines,
            last => last,
        };
        self.curves = if session.view.offset.is_some() { Curves::Offset } else { Curves::Drawn };
        self.distance = session.view.offset.unwrap_or(self.distance);
        self.options.original &= session.document().live_path().is_some();
        if session.document().units != Units::Pixels {
            self.options.millimetres_per_pixel = None;
        }
        self.operations = Operations::new(session.document());
        (self.trial, self.tried) = Default::default();
    }

    /// What is to be written.
    pub fn document(&self, session: &Session) -> Document {
        if !self.only_selection {
            return session.snapshot();
        }
        let mut part = clipboard::selected_part(session);
        // Their numbers in the list would be lost.
        for (named, &index) in part.paths.iter_mut().zip(&session.selected().paths) {
            named.name = Some(path_name(session.document(), index));
        }
        part
    }

    #[cfg(test)]
    pub fn is_trying(&self) -> bool {
        self.trial.is_running()
    }

    pub fn options(&self, machine: &Machine, document: &Document) -> ExportOptions {
        let (mut options, (curves, distance)) =
            (self.options.clone(), self.curves(machine, document));
        options.offset = (curves == Curves::Offset).then_some(distance);
        options.outset = (curves == Curves::Outset).then_some(distance);
        [options.arcs, options.explode, options.exact] =
            [Entities::Polylines, Entities::Exploded, Entities::Exact]
                .map(|kind| kind == self.entities);
        options.original &= self.has_overlays() && !self.only_selection;
        if self.is_garment() {
            (options.astm, options.offset, options.outset, options.layers) =
                (true, None, None, None);
        } else if let Some(size) = document.shown_size().filter(|_| options.layers.is_none()) {
            options.sizes.get_or_insert_with(|| vec![document.sizes()[size].clone()]);
        }
        options.sizes.take_if(|_| self.only_selection);
        machine::apply(machine, document, &mut options);
        options
    }

    /// What is written, and at what distance. The kerf is the machine's, and so is remembered.
    fn curves(&self, machine: &Machine, document: &Document) -> (Curves, f64) {
        match (self.format, machine.kerf) {
            (Format::Gcode, _) if !takes_kerf(document) => (Curves::Drawn, self.distance),
            (Format::Gcode, Some(kerf)) => {
                (Curves::Outset, kerf / 2.0 / self.millimetres(document))
            }
            (Format::Gcode, None) if self.curves == Curves::Outset => {
                (Curves::Drawn, self.distance)
            }
            _ => (self.curves, self.distance),
        }
    }

    /// The size of the document's unit.
    fn millimetres(&self, document: &Document) -> f64 {
        let pixel = self.options.millimetres_per_pixel.unwrap_or(document.likely_pixel_size());
        document.units.millimetres().unwrap_or(pixel)
    }

    fn is_garment(&self) -> bool {
        (self.format, self.entities) == (Format::Dxf, Entities::Garment)
    }

    fn has_overlays(&self) -> bool {
        matches!(self.format, Format::Svg | Format::Png)
    }

    pub fn wants_envelope(&self) -> bool {
        self.envelope && self.has_overlays()
    }

    pub fn extensions(&self) -> &'static [&'static str] {
        match self.format {
            Format::Png => &["png"],
            Format::Pdf => &["pdf"],
            Format::Dxf => &["dxf"],
            Format::Gcode => &["gcode", "nc", "ngc"],
            Format::Airfoil => &["dat"],
            Format::Points => &["csv", "tsv", "txt"],
            _ => &["svg", "svgz"],
        }
    }

    pub fn show(
        &mut self,
        ui: &mut Ui,
        session: &mut Session,
        machine: &mut Machine,
    ) -> Option<Answer> {
        let columns = |ui: &mut Ui| {
            let options = |ui: &mut Ui| {
                ui.set_min_size(vec2(OPTIONS_WIDTH, HEIGHT));
                ui.set_max_width(OPTIONS_WIDTH);
                let area = ScrollArea::vertical().max_height(HEIGHT).min_scrolled_height(HEIGHT);
                area.show(ui, |ui| self.controls(ui, session, machine)).inner
            };
            let has_any = ui.vertical(options).inner;
            ui.add_space(10.0);
            let state = Some((session.revision().document, self.only_selection));
            if std::mem::replace(&mut self.tried, state) != state {
                self.trial.renew(self.document(session));
            }
            let asked =
                (self.format, self.options(machine, session.document()), self.wants_envelope());
            ui.vertical(|ui| self.trial.show(ui, HEIGHT, asked));
            has_any && !self.trial.has_failed()
        };
        let is_ready = ui.horizontal_top(columns).inner;
        let answer = buttons_if(ui, is_ready, &["Choose a file…"], "Cancel");
        answer.inspect(|_| self.trial = Trial::default())
    }

    /// Returns whether any layer is chosen.
    fn controls(&mut self, ui: &mut Ui, session: &mut Session, machine: &mut Machine) -> bool {
        let formats = &FORMATS[..FORMATS.len() - usize::from(!session.has_airfoil())];
        self.format = choice(ui, self.format, formats).unwrap_or(self.format);
        FORMATS.iter().filter(|f| f.0 == self.format).for_each(|f| drop(ui.label(remark(f.2))));
        let (options, units) = (&mut self.options, session.document().units);
        let length = session.length(1.0).with_digits(4);
        match self.format {
            Format::Svg | Format::Png => {
                let is_live = session.document().live_path().is_some() && !self.only_selection;
                ui.add_enabled(
                    is_live,
                    Checkbox::new(&mut options.original, "Add the original as a layer"),
                );
                ui.checkbox(&mut self.envelope, "Add the envelope as a layer");
            }
            Format::Pdf => {
                options.paper = choice(ui, options.paper, &PAPERS).unwrap_or(options.paper)
            }
            Format::Dxf => {
                let kinds =
                    &ENTITIES[..ENTITIES.len() - usize::from(!session.document().is_pattern())];
                self.entities = choice(ui, self.entities, kinds).unwrap_or(self.entities)
            }
            Format::Gcode => {
                machine::show(ui, machine, session.document());
                ui.separator();
                self.operations.show(ui, session, machine.controller == Controller::GrblLaser);
                ui.separator();
                machine::show_defaults(ui, machine, session.document());
            }
            Format::Airfoil => {
                let mut count = options.points.map(|count| count as f64);
                let field = |ui: &mut Ui, x| {
                    positive_field(ui, "Points", x, Quantity::new(1.0, "").with_digits(1))
                };
                optional(ui, "Set the number of points", &mut count, 161.0, field);
                options.points = count.map(|count| count.round() as usize);
            }
            _ => {
                let field = |ui: &mut Ui, x| positive_field(ui, "Step", x, length);
                optional(ui, "Set the length between points", &mut options.step, 1.0, field);
            }
        }
        let is_garment = self.is_garment();
        if session.document().is_graded() && !self.only_selection {
            layers::sizes(ui, &mut self.options.sizes, session.document(), is_garment);
        }
        if !is_garment && (self.format != Format::Gcode || takes_kerf(session.document())) {
            ui.separator();
            self.choose_curves(ui, session, machine, length);
        }
        ui.separator();
        let (options, document) = (&mut self.options, session.document());
        if !matches!(self.format, Format::Points | Format::Png | Format::Airfoil) {
            let field = |ui: &mut Ui, x| positive_field(ui, "Tolerance", x, length);
            match is_garment {
                true => {
                    _ = optional(
                        ui,
                        "Set the tolerance of edited curves",
                        &mut options.tolerance,
                        0.1 / units.millimetres().unwrap_or(1.0),
                        field,
                    )
                }
                false => tolerance_row(ui, &mut options.tolerance, length),
            }
            if units == Units::Pixels {
                let size = Quantity::new(0.1, "mm").with_digits(4);
                let field = |ui: &mut Ui, x| positive_field(ui, "Pixel size", x, size);
                optional(
                    ui,
                    "Size of a pixel",
                    &mut options.millimetres_per_pixel,
                    document.likely_pixel_size(),
                    field,
                );
            }
        }
        if !document.folds.is_empty() {
            ui.checkbox(&mut options.unfold, "Write folded paths whole");
        }
        self.only_selection &= !is_garment;
        if !is_garment
            && (1..document.paths.len()).contains(&session.selected().paths.len())
            && ui.checkbox(&mut self.only_selection, "Write only the selected paths").changed()
        {
            self.options.layers = None;
        }
        self.only_selection || is_garment || layers::show(ui, &mut self.options.layers, document)
    }

    fn choose_curves(
        &mut self,
        ui: &mut Ui,
        session: &mut Session,
        machine: &mut Machine,
        length: Quantity,
    ) {
        let (is_cut, mut kinds) = (self.format == Format::Gcode, CURVES);
        if is_cut {
            kinds[1] = KERF;
        }
        let ((old, distance), unit) =
            (self.curves(machine, session.document()), self.millimetres(session.document()));
        let chosen = choice(ui, old, &kinds);
        let curves = chosen.unwrap_or(old);
        self.curves = chosen.unwrap_or(self.curves);
        if is_cut && chosen.is_some() {
            machine.kerf = (curves == Curves::Outset).then_some(2.0 * distance * unit);
        }
        if is_cut && self.options.layers.is_none() && !session.document().offsets.is_empty() {
            ui.label(remark("A stored offset is cut in place of its paths."));
        }
        let (label, name, times) = match curves {
            Curves::Drawn => return,
            Curves::Outset if is_cut => ("Width of the kerf or the cutter", "Kerf width", 2.0),
            Curves::Outset => ("Outlines out and holes in by", "Offset", 1.0),
            Curves::Offset => ("To the right by", "Offset", 1.0),
        };
        if chosen.is_some() {
            focus_field(ui, name);
        }
        let typed = row(ui, label, "It may be negative.", |ui| {
            number_field(ui, name, times * distance, length)
        });
        match typed {
            Some(kerf) if is_cut && curves == Curves::Outset => machine.kerf = Some(kerf * unit),
            _ => self.distance = typed.unwrap_or(self.distance),
        }
        self.options.corners =
            corner_controls(ui, self.options.corners).unwrap_or(self.options.corners);
        if curves == Curves::Outset && (self.only_selection || self.options.layers.is_some()) {
            ui.label(remark("A hole that is written without its outline counts as a part."));
        }
        let has_open = session.document().paths.iter().any(|named| !named.path.is_closed());
        if curves == Curves::Outset
            && has_open
            && ui.button("Join the open paths whose ends meet").clicked()
        {
            session.select(Default::default());
            select::all(session);
            paths::join_meeting(session);
            session.commit();
            self.only_selection = false;
        }
    }
}

/// Whether the kerf of the export is of any use: no cut has an operation, or one has no kerf.
fn takes_kerf(document: &Document) -> bool {
    let cuts =
        || document.operations.iter().filter(|operation| operation.kind == OperationKind::Cut);
    cuts().next().is_none() || cuts().any(|cut| cut.kerf.is_none())
}

pub fn tolerance_row(ui: &mut Ui, tolerance: &mut Option<f64>, length: Quantity) {
    let quantity = length.sized(tolerance.unwrap_or(0.01)).with_digits(3);
    let field = |ui: &mut Ui, x| positive_field(ui, "Tolerance", x, quantity);
    optional(ui, "Set the tolerance (otherwise 0.01 mm or finer)", tolerance, 0.01, field);
}
