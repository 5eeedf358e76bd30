//! The strip above the canvas that says what was read, assumed or left out.

use std::collections::HashSet;
use std::path::PathBuf;

use eframe::egui::{Align, Button, Frame, Label, Layout, Margin, Panel, RichText, ScrollArea, Ui};
use hodo_doc::Loaded;

use super::number::{Quantity, counted};
use super::session::sentence;
use super::theme::Palette;

/// More notes than this are folded away.
const FEW_NOTES: usize = 2;
const TALLEST: f32 = 130.0;

#[derive(Clone, Debug, Default)]
pub struct Banner {
    text: String,
    notes: Vec<String>,
    /// The file that could be read again with other options.
    pub file: Option<PathBuf>,
    pub is_airfoil: bool,
    is_unfolded: bool,
}

/// What the designer chose in it.
pub enum Reply {
    Dismiss,
    RealSize,
    Chord,
    ReadAgain(PathBuf),
}

impl Banner {
    pub fn new(text: String, notes: &[String]) -> Self {
        Self { text, notes: notes.iter().map(sentence).collect(), ..Self::default() }
    }

    /// What was read, how closely, and what was skipped.
    pub fn of(loaded: &Loaded) -> Self {
        let warnings = loaded.warnings.iter().map(|warning| format!("⚠ {warning}"));
        let notes = Vec::from_iter(warnings.chain(loaded.notes.iter().cloned()));
        Self::new(format!("Read {}.", contents(loaded)), &notes)
    }

    /// `is_in_pixels` says whether the drawing lacks a real size.
    pub fn show(&mut self, ui: &mut Ui, is_in_pixels: bool) -> Option<Reply> {
        let palette = Palette::of(ui);
        let frame = Frame::NONE.fill(palette.paper.lerp_to_gamma(palette.accent, 0.1));
        let content = |ui: &mut Ui| {
            let dismiss = Button::new("×").small().frame_when_inactive(false);
            let dismissed = ui.add(dismiss).accessible_name("Dismiss").clicked();
            ui.vertical(|ui| self.lines(ui, is_in_pixels))
                .inner
                .or(dismissed.then_some(Reply::Dismiss))
        };
        let panel = Panel::top("banner").frame(frame.inner_margin(Margin::symmetric(10, 5)));
        panel.show(ui, |ui| ui.with_layout(Layout::right_to_left(Align::Min), content).inner).inner
    }

    fn lines(&mut self, ui: &mut Ui, is_in_pixels: bool) -> Option<Reply> {
        ui.spacing_mut().item_spacing.y = 2.0;
        ui.add(Label::new(&self.text).wrap());
        let shown =
            if self.is_unfolded { self.notes.len() } else { self.notes.len().min(FEW_NOTES) };
        if shown > 0 {
            ScrollArea::vertical()
                .max_height(TALLEST)
                .min_scrolled_height(TALLEST)
                .show(ui, |ui| notes(ui, &self.notes[..shown]));
        }
        let has_more = self.notes.len() > FEW_NOTES;
        if !has_more && !is_in_pixels && self.file.is_none() {
            return None;
        }
        let buttons = |ui: &mut Ui| {
            let sized = is_in_pixels
                && ui.add(Button::new("Give it a real size…").selected(true)).clicked();
            let chord =
                self.is_airfoil && ui.add(Button::new("Set the chord…").selected(true)).clicked();
            let more = match self.is_unfolded {
                true => "Fewer notes".to_owned(),
                false => format!("All {} notes", self.notes.len()),
            };
            self.is_unfolded ^= has_more && ui.button(more).clicked();
            let again = self.file.clone().filter(|_| ui.button("Read with options…").clicked());
            again
                .map(Reply::ReadAgain)
                .or(sized.then_some(Reply::RealSize))
                .or(chord.then_some(Reply::Chord))
        };
        ui.horizontal_wrapped(buttons).inner
    }
}

/// The notes of a reader, a line each.
pub fn notes(ui: &mut Ui, notes: &[String]) {
    for note in notes {
        ui.add(Label::new(RichText::new(format!("• {}", for_window(note))).small()).wrap());
    }
}

/// A note names the flag that would change things. Here that is a control of the same name.
pub fn for_window(note: &str) -> String {
    let controls = [
        ("--closed", "“Closed”"),
        ("--corner-angle", "“Corners”"),
        ("--straights", "“Straights”"),
        ("--blocks", "“Blocks”"),
        ("--edges", "“Edges”"),
        ("--scale", "“Scale”"),
        ("--origin corner", "“Origin”"),
        ("--unit in", "“Unit”"),
        ("--unit", "“Unit”"),
        ("--astm", "“Garment”"),
        ("--join", "“Join”"),
        ("--power S", "“Power”"),
        ("--mm-per-px", "“Size of a pixel”"),
    ];
    let note = note
        .replace("hodo operation", "File › Operations and G-code")
        .replace("hodo mark --kind tab", "“Tabs”, or the Mark tool");
    controls
        .iter()
        .fold(note, |note, (flag, control)| note.replace(flag, &format!("the option {control}")))
}

/// Such as "2 paths with 9 segments, within 0.01 mm of the file".
pub fn contents(Loaded { document, deviation, .. }: &Loaded) -> String {
    if document.has_pieces() {
        let pieces: HashSet<_> = document.paths.iter().filter_map(|named| named.piece()).collect();
        return format!(
            "{} in {}",
            counted(pieces.len(), "piece"),
            counted(document.sizes().len().max(1), "size")
        );
    }
    let segments = document.paths.iter().map(|named| named.path.segments().len()).sum();
    let (paths, segments) = (counted(document.paths.len(), "path"), counted(segments, "segment"));
    // Lines come in exactly, to rounding.
    let within =
        deviation.filter(|deviation| *deviation > 1e-9).map_or(String::new(), |deviation| {
            let quantity = Quantity::new(deviation, document.units.symbol()).with_digits(2);
            format!(", within {} of the file", quantity.text(deviation))
        });
    let labels = match document.labels.len() {
        0 => String::new(),
        count => format!(", and {}", counted(count, "label")),
    };
    format!("{paths} with {segments}{within}{labels}")
}
