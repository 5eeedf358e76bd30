//! The options of an import, with a preview of what they give.

use std::path::PathBuf;

use eframe::egui::{ComboBox, ScrollArea, Ui};
use hodo_doc::{FileError, Format, ImportOptions, Loaded};

use crate::editor::banner::{contents, notes};
use crate::editor::canvas::{Preview, shown_bounds};
use crate::editor::job::{GRACE, Job, Poll};
use crate::editor::number::Quantity;
use crate::editor::theme::remark;
use crate::editor::widgets::{Answer, buttons_if};
use crate::editor::widgets::{optional, positive_field, row, warning};

const UNITS: [&str; 9] = ["µm", "mm", "cm", "m", "km", "in", "ft", "yd", "px"];
const AS_IN_THE_FILE: &str = "As in the file";
/// The room for the notes, in points. It is fixed, so that no control moves under the pointer.
const NOTES_HEIGHT: f32 = 100.0;
const PREVIEW_HEIGHT: f32 = 190.0;

pub struct ImportForm {
    pub file: PathBuf,
    /// Whether it takes the place of the open drawing, or is added to it.
    pub opens: bool,
    options: ImportOptions,
    /// The options of the reading that is under way or on show.
    asked: Option<ImportOptions>,
    reading: Option<Job<Result<(Loaded, String), FileError>>>,
    /// With a line that sums it up.
    outcome: Option<Result<(Loaded, String), String>>,
    preview: Preview,
    /// Whether the first reading is still to come, which may show that the file is a track.
    is_first: bool,
}

impl ImportForm {
    pub fn new(file: PathBuf, opens: bool) -> Self {
        let (options, preview) = Default::default();
        Self {
            file,
            opens,
            options,
            asked: None,
            reading: None,
            outcome: None,
            preview,
            is_first: true,
        }
    }

    #[cfg(test)]
    pub fn is_reading(&self) -> bool {
        self.reading.is_some() || self.asked.as_ref() != Some(&self.options)
    }

    /// What was on show when the form was confirmed.
    pub fn result(self) -> Option<Loaded> {
        let loaded = self.outcome?.ok()?.0;
        Some(if self.options.edges { super::track::prepared(loaded) } else { loaded })
    }

    pub fn show(&mut self, ui: &mut Ui, verb: &str) -> Option<Answer> {
        self.read(ui);
        let loaded = self.outcome.as_ref().and_then(|outcome| outcome.as_ref().ok());
        let document = loaded.map(|(loaded, _)| &loaded.document);
        if let Some((brush, document)) =
            self.preview.frame(ui, PREVIEW_HEIGHT, document, || None).zip(document)
        {
            self.preview.paint(&brush, document);
            Preview::paint_nodes(&brush, document, &document.paths);
        }
        let area =
            ScrollArea::vertical().max_height(NOTES_HEIGHT).min_scrolled_height(NOTES_HEIGHT);
        area.auto_shrink(false).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 2.0;
            match &self.outcome {
                _ if self.reading.is_some() => {
                    drop(ui.horizontal(|ui| (ui.spinner(), ui.label("Reading…"))))
                }
                Some(Ok((loaded, summary))) => {
                    ui.label(summary);
                    loaded.warnings.iter().for_each(|text| drop(warning(ui, text)));
                    notes(ui, &loaded.notes);
                }
                Some(Err(cause)) => drop(warning(ui, cause)),
                None => {}
            }
        });
        ui.separator();
        let unit = loaded.map_or(Quantity::new(1.0, ""), |(loaded, _)| {
            Quantity::length(1.0, loaded.document.units, None)
        });
        let is_ready = loaded.is_some() && self.reading.is_none();
        self.controls(ui, unit);
        let is_current = self.asked.as_ref() == Some(&self.options);
        if !is_current {
            ui.ctx().request_repaint();
        }
        buttons_if(ui, is_ready && is_current, &[verb], "Cancel")
    }

    /// Reads the file again whenever the options change. A reading that is replaced is cancelled.
    fn read(&mut self, ui: &Ui) {
        if self.asked.replace(self.options.clone()).as_ref() != Some(&self.options) {
            let (file, options) = (self.file.clone(), self.options.clone());
            self.reading = Some(Job::start(ui.ctx(), move |progress| {
                hodo_doc::read(&file, &options, progress).map(|loaded| {
                    let summary = summary(&loaded);
                    (loaded, summary)
                })
            }));
        }
        self.outcome = Some(match self.reading.as_ref().map(|job| job.poll(GRACE)) {
            Some(Poll::Done(outcome)) => outcome.map_err(|error| error.to_string()),
            Some(Poll::Lost) => Err("An internal error stopped the work.".to_owned()),
            Some(Poll::Running) | None => return,
        });
        (self.reading, self.preview) = Default::default();
        if std::mem::take(&mut self.is_first) {
            self.options.edges |=
                matches!(&self.outcome, Some(Ok((loaded, _))) if loaded.has_widths);
        }
    }

    fn controls(&mut self, ui: &mut Ui, unit: Quantity) {
        let (options, format) = (&mut self.options, Format::of(&self.file));
        let length = |size| unit.sized(size).with_digits(3);
        let factor = options.scale.unwrap_or(1.0);
        ui.horizontal(|ui| {
            ui.label("Scale")
                .on_hover_text("For an airfoil with a chord of 1, the chord that it should have.");
            let typed =
                positive_field(ui, "Scale", factor, Quantity::new(factor, "×").with_digits(4));
            options.scale = typed.or(options.scale);
            if matches!(format, Some(Format::Dxf | Format::Points)) {
                row(ui, "", "", |ui| {
                    unit_menu(ui, options);
                    ui.label("Unit").on_hover_text("The unit of the numbers in the file.");
                });
            }
        });
        if format == Some(Format::Points) {
            ui.horizontal(|ui| {
                ui.spacing_mut().item_spacing.x = 18.0;
                ui.checkbox(&mut options.closed, "Closed")
                    .on_hover_text("Join the last point to the first.");
                ui.checkbox(&mut options.straights, "Straights")
                    .on_hover_text("Keep long steps between short ones straight.");
                ui.checkbox(&mut options.blocks, "Blocks")
                    .on_hover_text("Start a new path at each empty row.");
                ui.checkbox(&mut options.edges, "Edges")
                    .on_hover_text("Each row has the widths of a track to the right and the left.");
            });
            let field =
                |ui: &mut Ui, angle| positive_field(ui, "Corner angle", angle, Quantity::ANGLE);
            optional(
                ui,
                "Corners where the points turn more than",
                &mut options.corner_angle,
                30f64.to_radians(),
                field,
            );
        } else {
            let field = |ui: &mut Ui, gap| positive_field(ui, "Gap", gap, length(gap));
            optional(
                ui,
                "Join ends that are at most this far apart",
                &mut options.join,
                0.1,
                field,
            );
        }
        if matches!(format, Some(Format::Svg | Format::Dxf)) {
            super::export::tolerance_row(ui, &mut options.tolerance, unit);
        }
        ui.label(remark("Rings mark open ends, and dots corners."));
    }
}

fn unit_menu(ui: &mut Ui, options: &mut ImportOptions) {
    let name =
        UNITS.into_iter().find(|name| options.unit.is_some() && name.parse().ok() == options.unit);
    let menu =
        ComboBox::from_id_salt("unit").selected_text(name.unwrap_or(AS_IN_THE_FILE)).height(300.0);
    let items = |ui: &mut Ui| {
        for name in std::iter::once(AS_IN_THE_FILE).chain(UNITS) {
            ui.selectable_value(&mut options.unit, name.parse().ok(), name);
        }
    };
    menu.show_ui(ui, items).response.accessible_name("Unit");
}

fn summary(loaded: &Loaded) -> String {
    let size = shown_bounds(&loaded.document).map(|[low, high]| high - low).unwrap_or_default();
    let length = Quantity::new(size.re.max(size.im), loaded.document.units.symbol()).with_digits(4);
    format!("{} × {}: {}.", length.figure(size.re), length.text(size.im), contents(loaded))
}
