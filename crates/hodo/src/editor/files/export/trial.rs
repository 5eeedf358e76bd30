//! A picture of what an export would write, with its warnings.

use std::sync::Arc;

use eframe::egui::{Color32, ScrollArea, Slider, Ui};
use hodo_core::{Complex, Path};
use hodo_doc::{
    Colour, Document, ExportOptions, ExportPreview, FileError, Format, NamedPath, Pace, Progress,
    Stroke, Style, Toolpath,
};

use crate::editor::banner::for_window;
use crate::editor::canvas::{
    Brush, Glyph, Preview, outline, paint_toolpath, shown_bounds, toolpath_bounds,
};
use crate::editor::job::{GRACE, Job, Poll};
use crate::editor::number::{Quantity, counted};
use crate::editor::session::{bounds_of, sentence};
use crate::editor::widgets::{row, warning};

/// In points: the room for the warnings, and for the slider that plays a toolpath.
const NOTES_HEIGHT: f32 = 96.0;
const PLAYER_HEIGHT: f32 = 26.0;
const FAINT: Colour = Colour([0x99; 3]);
/// The points of a table are marked if there are no more than so many.
const MOST_POINTS: usize = 2000;

/// The format, its options, and whether the envelope is added.
pub type Asked = (Format, ExportOptions, bool);

struct Shown {
    preview: ExportPreview,
    envelope: Vec<Vec<Complex>>,
    /// How a length of the drawing is written in the unit of the file, and what it is multiplied by.
    length: (Quantity, f64),
    summary: String,
}

#[derive(Default)]
pub struct Trial {
    document: Arc<Document>,
    asked: Option<Asked>,
    running: Option<Job<Result<Shown, FileError>>>,
    outcome: Option<Result<Shown, FileError>>,
    preview: Preview,
    /// The share of a toolpath that is still to be played.
    unplayed: f64,
}

impl Trial {
    /// Tries another drawing. The old picture stays until the new one is ready.
    pub fn renew(&mut self, document: Document) {
        (self.document, self.asked) = (document.into(), None);
    }

    #[cfg(test)]
    pub fn is_running(&self) -> bool {
        self.running.is_some()
    }

    pub fn has_failed(&self) -> bool {
        self.running.is_none() && matches!(self.outcome, Some(Err(_)))
    }

    /// Tries again whenever the options change. A trial that is replaced is cancelled.
    pub fn show(&mut self, ui: &mut Ui, height: f32, asked: Asked) {
        if self.asked.as_ref() != Some(&asked) {
            let (document, copy) = (self.document.clone(), asked.clone());
            self.running =
                Some(Job::start(ui.ctx(), move |progress| run(&document, &copy, progress)));
            self.asked = Some(asked);
        }
        match self.running.as_ref().map(|job| job.poll(GRACE)) {
            Some(Poll::Done(outcome)) => {
                (self.outcome, self.running) = (Some(outcome), None);
                self.preview.renew();
            }
            Some(Poll::Lost) => (self.outcome, self.running) = (None, None),
            Some(Poll::Running) | None => {}
        }
        self.picture(ui, height - NOTES_HEIGHT);
        let area = ScrollArea::vertical()
            .id_salt("warnings")
            .max_height(NOTES_HEIGHT)
            .min_scrolled_height(NOTES_HEIGHT);
        area.auto_shrink(false).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 2.0;
            match &self.outcome {
                _ if self.running.is_some() => drop(ui.spinner()),
                Some(Ok(Shown { preview, summary, .. })) => {
                    ui.label(summary);
                    preview.warnings.iter().for_each(|text| drop(warning(ui, &for_window(text))));
                }
                Some(Err(cause)) => drop(warning(ui, &for_window(&sentence(cause)))),
                None => {}
            }
        });
    }

    fn picture(&mut self, ui: &mut Ui, height: f32) {
        let Some(Ok(shown @ Shown { preview: ExportPreview { document, toolpath, .. }, .. })) =
            &self.outcome
        else {
            return drop(self.preview.frame(ui, height, None, || None));
        };
        let more = || {
            let boxes = shown
                .preview
                .sheets
                .iter()
                .copied()
                .chain(toolpath.as_ref().and_then(toolpath_bounds));
            bounds_of(boxes.flatten().chain(shown.envelope.concat()))
        };
        let height = if toolpath.is_some() { height - PLAYER_HEIGHT } else { height };
        let Some(brush) = self.preview.frame(ui, height, Some(document), more) else { return };
        let mut drawing = || self.preview.paint(&brush, document);
        if let Some(toolpath) = toolpath {
            let mut played = 1.0 - self.unplayed;
            let z = paint_toolpath(&brush, toolpath, played, drawing)
                .filter(|_| toolpath.safe_height.is_some());
            row(ui, "Play", "Shows the job up to any moment.", |ui| {
                ui.spacing_mut().slider_width = ui.available_width() - 90.0;
                ui.add(Slider::new(&mut played, 0.0..=1.0).show_value(false).smart_aim(false))
                    .accessible_name("Play");
                z.map(|z| ui.label(format!("Z {}", shown.length.0.text(z * shown.length.1))));
            });
            self.unplayed = 1.0 - played;
        } else {
            drawing();
            paint_extras(&brush, shown);
        }
        for &fault in &shown.preview.faults {
            brush.glyph(Glyph::Circle, fault, 6.0, Color32::TRANSPARENT, brush.palette.warning);
        }
    }
}

/// What a file has besides its paths and labels.
fn paint_extras(brush: &Brush, Shown { preview, envelope, .. }: &Shown) {
    brush.stroke(1.0, brush.palette.accent.gamma_multiply(0.5), |trace| {
        preview.sheets.iter().for_each(|&sheet| trace.polyline(outline(sheet)));
    });
    brush.stroke(1.0, brush.palette.envelope, |trace| {
        envelope.iter().for_each(|ring| trace.polyline(ring.iter().chain(ring.first()).copied()));
    });
    for &point in preview.points.iter().filter(|_| preview.points.len() <= MOST_POINTS) {
        brush.painter.circle_filled(brush.camera.screen(point), 1.6, brush.palette.accent);
    }
    Preview::paint_nodes(brush, &preview.document, curves(preview));
}

/// The paths that are written, without the signs.
fn curves(preview: &ExportPreview) -> &[hodo_doc::NamedPath] {
    &preview.document.paths[..preview.document.paths.len().saturating_sub(preview.signs)]
}

fn run(
    document: &Document,
    (format, options, has_envelope): &Asked,
    progress: &Progress,
) -> Result<Shown, FileError> {
    let mut preview = hodo_doc::export_preview(document, *format, options, progress)?;
    let bounds =
        preview.toolpath.as_ref().map_or_else(|| shown_bounds(&preview.document), toolpath_bounds);
    let (units, scale) = options.written_units(*format, document.units);
    let size = bounds.map(|[low, high]| (high - low) * scale).unwrap_or_default();
    let length = Quantity::new(size.re.max(size.im), units.symbol()).with_digits(4);
    let more = match (&preview.toolpath, preview.sheets.len(), preview.points.len()) {
        (Some(toolpath), ..) => cutting(toolpath, length, scale),
        (_, 0, 0) => String::new(),
        (_, 0, count) => format!(", as {}", counted(count, "point")),
        (_, count, _) => format!(", on {}", counted(count, "sheet")),
    };
    let count =
        preview.toolpath.as_ref().map_or(curves(&preview).len(), |toolpath| toolpath.visits.len());
    let summary = format!(
        "{}, {} × {}{more}.",
        counted(count, "path"),
        length.figure(size.re),
        length.text(size.im)
    );

    let written = &mut preview.document;
    if matches!(format, Format::Gcode | Format::Points | Format::Airfoil) {
        written.labels.clear();
        written.paths.iter_mut().for_each(|named| named.style = Style::default());
    }
    if *format == Format::Dxf {
        written.paths.iter_mut().for_each(|named| named.style.fill = None);
    }
    // The drawing shows faintly under whatever is written in its place.
    if *format == Format::Gcode {
        written.paths.clear();
    }
    let hidden = document.layers_where(|layer| layer.hidden);
    let is_replaced = options.offset.or(options.outset).is_some() && options.layers.is_none();
    let shown = document.paths.iter().filter(|named| !hidden.contains(&named.layer));
    let under =
        shown.filter(|_| is_replaced || *format == Format::Gcode).map(|named| named.path.clone());
    let original =
        Path::new(document.live_base().to_vec(), false).ok().filter(|_| options.original);
    written.paths.splice(0..0, under.chain(original).map(faint));

    let region =
        has_envelope.then(|| document.live_region(false).ok()).flatten().unwrap_or_default();
    let envelope = region.polygons().iter().flatten().cloned().collect();
    Ok(Shown { preview, envelope, length: (length, scale), summary })
}

fn faint(path: Path) -> NamedPath {
    let mut named = NamedPath::new(None, path);
    named.style = Style::new(Some(Stroke::new(FAINT, 0.0)), None);
    named.style.stroke.iter_mut().for_each(|stroke| stroke.opacity = 0.5);
    named
}

/// The end of the summary of a toolpath.
fn cutting(toolpath: &Toolpath, length: Quantity, scale: f64) -> String {
    let deepest = toolpath
        .moves()
        .filter(|step| step.pace != Pace::Rapid)
        .map(|step| -step.heights[1])
        .fold(0.0, f64::max);
    let depth = toolpath.safe_height.map(|_| format!(", {} deep", length.brief(deepest * scale)));
    let tabs = (!toolpath.tabs.is_empty())
        .then(|| format!(", with {}", counted(toolpath.tabs.len(), "tab")));
    let time = format!(". It runs for about {}", crate::wording::duration(toolpath.time));
    depth.into_iter().chain(tabs).chain([time]).collect()
}
