//! The table of a pattern's seams by size.

use eframe::egui::{Align, Grid, Label, Layout, RichText, ScrollArea, Ui};

use crate::editor::number::Quantity;
use crate::editor::session::{PART, Session, path_name};
use crate::editor::theme::{heading, remark};
use crate::editor::widgets::{Answer, buttons_if, plain};
use crate::wording::Wording;

/// One measure of a seam, in every size.
struct Row {
    name: &'static str,
    is_signed: bool,
    values: Vec<Option<f64>>,
}

pub struct SeamTable {
    sizes: Vec<String>,
    seams: Vec<(String, Vec<Row>)>,
    length: Quantity,
}

fn differences<'a>(
    a: &[Option<f64>],
    b: impl IntoIterator<Item = &'a Option<f64>>,
) -> Vec<Option<f64>> {
    a.iter().zip(b).map(|(a, b)| Some((*a)? - (*b)?)).collect()
}

impl SeamTable {
    pub fn new(session: &Session) -> Self {
        let (document, place) = (session.document(), session.selected().span);
        let rows = |seam: hodo_doc::Seam| {
            let name = match seam.rule {
                Some(k) => session.words().rule(&document.rules[k]).replace(PART, ""),
                None => format!(
                    "The selected seam of {}",
                    plain(&path_name(document, place.map_or(0, |place| place.path)))
                ),
            };
            let step = differences(&seam.lengths, [&None].into_iter().chain(&seam.lengths));
            let ease = differences(&seam.lengths, &seam.others);
            let rows = [
                ("Length", false, seam.lengths),
                ("Step", true, step),
                ("Sewn to", false, seam.others),
                ("Ease", true, ease),
            ];
            let rows = rows.into_iter().filter(|(.., values)| !values.is_empty());
            (name, rows.map(|(name, is_signed, values)| Row { name, is_signed, values }).collect())
        };
        let seams: Vec<(_, Vec<Row>)> = document
            .seams(place.and_then(|place| document.span(place)))
            .into_iter()
            .map(rows)
            .collect();
        let longest = seams
            .iter()
            .flat_map(|(_, rows)| &rows[0].values)
            .flatten()
            .fold(0.0, |longest, length| length.max(longest));
        Self { sizes: document.sizes().to_vec(), seams, length: session.length(longest) }
    }

    /// In points.
    pub fn width(&self) -> f32 {
        (90.0 + 66.0 * self.sizes.len() as f32).clamp(430.0, 940.0)
    }

    /// For a file, in the unit that is shown.
    pub fn rows(&self) -> Vec<(Vec<String>, Vec<Option<f64>>)> {
        let header = ["seam", "measure", "unit"]
            .map(str::to_owned)
            .into_iter()
            .chain(self.sizes.iter().cloned());
        let row = |seam: &String, row: &Row| {
            let words = vec![seam.clone(), row.name.to_lowercase(), self.length.unit.to_owned()];
            (
                words,
                row.values
                    .iter()
                    .map(|value| {
                        value.map(|value| (value / self.length.one() * 1e9).round() / 1e9 + 0.0)
                    })
                    .collect(),
            )
        };
        let rows =
            self.seams.iter().flat_map(|(seam, rows)| rows.iter().map(move |own| row(seam, own)));
        std::iter::once((header.collect(), Vec::new())).chain(rows).collect()
    }

    pub fn show(&self, ui: &mut Ui) -> Option<Answer> {
        ui.label(remark(match self.seams.is_empty() {
            true => "Click a seam with the Shape tool, or link two. It is then listed here in every size.".to_owned(),
            false => format!("The unit is {}. A step is from the size before.", self.length.unit),
        }));
        let mut bare = self.length;
        bare.hides_unit = true;
        let cell = |ui: &mut Ui, text: RichText| {
            _ = ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                ui.add(Label::new(text).extend())
            })
        };
        ScrollArea::both().max_height(420.0).show(ui, |ui| {
            for (k, (name, rows)) in self.seams.iter().enumerate() {
                ui.add_space(6.0);
                ui.label(heading(name));
                Grid::new(("seam", k))
                    .striped(true)
                    .min_col_width(56.0)
                    .max_col_width(56.0)
                    .min_row_height(18.0)
                    .show(ui, |ui| {
                        ui.label("");
                        self.sizes
                            .iter()
                            .for_each(|size| cell(ui, RichText::new(plain(size)).weak()));
                        for row in rows {
                            ui.end_row();
                            ui.label(row.name);
                            for value in &row.values {
                                let text = value.map(|value| match row.is_signed {
                                    true => bare.signed(value),
                                    false => bare.text(value),
                                });
                                cell(ui, text.unwrap_or_default().into());
                            }
                        }
                    });
            }
        });
        buttons_if(ui, !self.seams.is_empty(), &["Save as CSV…"], "Close")
    }
}
