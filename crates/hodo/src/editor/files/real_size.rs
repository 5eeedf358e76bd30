//! The question that gives a drawing in pixels a size in millimetres.

use eframe::egui::Ui;
use hodo_core::Complex;
use hodo_doc::{Document, Units};

use crate::editor::canvas::shown_bounds;
use crate::editor::number::Quantity;
use crate::editor::theme::remark;
use crate::editor::widgets::{Answer, buttons};
use crate::editor::widgets::{choice, positive_field, row};

const INCH: f64 = 25.4;
const DENSITIES: [(f64, &str, &str); 3] = [
    (96.0, "96 to the inch", "Browsers, and Inkscape from 0.92 on."),
    (90.0, "90 to the inch", "Inkscape before 0.92."),
    (72.0, "72 to the inch", "Illustrator."),
];

pub struct RealSizeForm {
    /// In millimetres.
    pub pixel: f64,
    /// The width and the height of the drawing, and of its page, in pixels.
    sizes: [Option<Complex>; 2],
}

impl RealSizeForm {
    pub fn new(document: &Document) -> Self {
        let sizes = [shown_bounds(document), document.page]
            .map(|corners| corners.map(|[low, high]| high - low));
        Self { pixel: document.likely_pixel_size(), sizes }
    }

    pub fn show(&mut self, ui: &mut Ui) -> Option<Answer> {
        ui.label("The drawing is in pixels, which a machine or a printer cannot measure. Choose their size, or type a size that you know.");
        let density = (INCH / self.pixel * 1e9).round() / 1e9;
        self.pixel = choice(ui, density, &DENSITIES).map_or(self.pixel, |density| INCH / density);
        let [drawing, page] = self.sizes;
        for (label, pixels) in [
            ("One pixel", Some(1.0)),
            ("Drawing width", drawing.map(|size| size.re)),
            ("Drawing height", drawing.map(|size| size.im)),
            ("Page width", page.map(|size| size.re)),
        ] {
            let Some(pixels) = pixels.filter(|pixels| *pixels > 0.0) else { continue };
            let (size, digits) = (pixels * self.pixel, if pixels == 1.0 { 6 } else { 5 });
            let quantity = Quantity::length(size, Units::Millimetres, None).with_digits(digits);
            let typed = row(ui, label, "", |ui| positive_field(ui, label, size, quantity));
            self.pixel = typed.map_or(self.pixel, |size| size / pixels);
        }
        ui.label(remark("Strokes, labels and the page are scaled too."));
        buttons(ui, &["Set the size"], "Cancel")
    }
}
