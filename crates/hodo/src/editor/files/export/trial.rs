//! A picture of what an export would write, with its warnings.

use std::sync::Arc;

use eframe::egui::{ScrollArea, Ui};
use hodo_doc::{
    Colour, Document, ExportOptions, ExportPreview, FileError, Format, NamedPath, Progress, Stroke,
    Style,
};

use crate::editor::banner::for_window;
use crate::editor::canvas::{Preview, shown_bounds};
use crate::editor::job::{GRACE, Job, Poll};
use crate::editor::number::{Quantity, counted};
use crate::editor::session::sentence;
use crate::editor::widgets::warning;

/// The room for the warnings, in points.
const NOTES_HEIGHT: f32 = 96.0;
const FAINT: Colour = Colour([0x99; 3]);

type Previewed = Result<(ExportPreview, String), FileError>;

#[derive(Default)]
pub struct Trial {
    document: Arc<Document>,
    asked: Option<(Format, ExportOptions)>,
    running: Option<Job<Previewed>>,
    /// With a line that sums it up.
    outcome: Option<Previewed>,
    preview: Preview,
}

impl Trial {
    pub fn new(document: Document) -> Self {
        Self { document: document.into(), ..Self::default() }
    }

    #[cfg(test)]
    pub fn is_running(&self) -> bool {
        self.running.is_some()
    }

    pub fn has_failed(&self) -> bool {
        self.running.is_none() && matches!(self.outcome, Some(Err(_)))
    }

    /// Tries again whenever the options change. A trial that is replaced is cancelled.
    pub fn show(&mut self, ui: &mut Ui, height: f32, format: Format, options: ExportOptions) {
        let asked = (format, options);
        if self.asked.as_ref() != Some(&asked) {
            let (document, options) = (self.document.clone(), asked.1.clone());
            self.running = Some(Job::start(ui.ctx(), move |progress| {
                run(&document, format, &options, progress)
            }));
            self.asked = Some(asked);
        }
        match self.running.as_ref().map(|job| job.poll(GRACE)) {
            Some(Poll::Done(outcome)) => {
                (self.outcome, self.running, self.preview) =
                    (Some(outcome), None, Preview::default())
            }
            Some(Poll::Lost) => (self.outcome, self.running) = (None, None),
            Some(Poll::Running) | None => {}
        }
        let shown =
            self.outcome.as_ref().and_then(|outcome| outcome.as_ref().ok()).map(|(shown, _)| shown);
        let sheets = shown.map_or(&[][..], |shown| &shown.sheets);
        let points = shown.map_or(&[][..], |shown| &shown.points);
        self.preview.show(
            ui,
            height - NOTES_HEIGHT,
            shown.map(|shown| &shown.document),
            sheets,
            points,
        );
        let area = ScrollArea::vertical()
            .id_salt("warnings")
            .max_height(NOTES_HEIGHT)
            .min_scrolled_height(NOTES_HEIGHT);
        area.auto_shrink(false).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 2.0;
            match &self.outcome {
                _ if self.running.is_some() => drop(ui.spinner()),
                Some(Ok((shown, summary))) => {
                    ui.label(summary);
                    shown.warnings.iter().for_each(|text| drop(warning(ui, &for_window(text))));
                }
                Some(Err(cause)) => drop(warning(ui, &for_window(&sentence(cause)))),
                None => {}
            }
        });
    }
}

fn run(
    document: &Document,
    format: Format,
    options: &ExportOptions,
    progress: &Progress,
) -> Previewed {
    let mut shown = hodo_doc::export_preview(document, format, options, progress)?;
    let written = &mut shown.document;
    let size = shown_bounds(written).map(|[low, high]| high - low).unwrap_or_default();
    let length = Quantity::new(size.re.max(size.im), written.units.symbol()).with_digits(4);
    let sheets = match (shown.sheets.len(), shown.points.len()) {
        (0, 0) => String::new(),
        (0, count) => format!(", as {}", counted(count, "point")),
        (count, _) => format!(", on {}", counted(count, "sheet")),
    };
    let paths = counted(written.paths.len(), "path");
    let summary =
        format!("{paths}, {} × {}{sheets}.", length.figure(size.re), length.text(size.im));

    if matches!(format, Format::Gcode | Format::Points) {
        written.labels.clear();
        written.paths.iter_mut().for_each(|named| named.style = Style::default());
    }
    if format == Format::Dxf {
        written.paths.iter_mut().for_each(|named| named.style.fill = None);
    }
    if options.offset.or(options.outset).is_some() && options.layers.is_none() {
        let faint = |named: &NamedPath| {
            let mut named = named.clone();
            named.style = Style::new(Some(Stroke::new(FAINT, 0.0)), None);
            named.style.stroke.iter_mut().for_each(|stroke| stroke.opacity = 0.5);
            named
        };
        written.paths.splice(0..0, document.paths.iter().map(faint));
    }
    Ok((shown, summary))
}
