//! What a sheet has besides the drawing: marks to align it by, its label, a test square and a map.

use hodo_core::Complex;
use pdf_writer::Content;

use super::drawing::{Drawing, SEW_DASHES};
use super::font::Font;
use super::tiling::{MARGIN, OVERLAP, Tiling};
use super::{FORM, POINTS, add_rectangle, pair};
use crate::approximate::Extent;
use crate::{Colour, Label, TextAnchor};

/// In millimetres.
const LINE: f32 = 0.15;
const TEXT: f64 = 3.2;
const MARK: f64 = 4.0;
/// The room round an inset, and the step in which a place for it is sought.
const CLEAR: f64 = 5.0;
const GREY: f32 = 0.55;
/// The side of the square that holds the map, and the room below it for the key to the lines.
const MAP: f64 = 60.0;
const KEY: f64 = 6.0;

/// What is printed once, in a square of its own.
#[derive(Clone, Copy)]
enum Inset {
    TestSquare { in_inches: bool },
    Map,
}

impl Inset {
    fn side(self) -> f64 {
        match self {
            Self::TestSquare { in_inches: true } => 50.8,
            Self::TestSquare { in_inches: false } => 50.0,
            Self::Map => MAP,
        }
    }

    fn draw(
        self,
        content: &mut Content,
        low: Complex,
        (tiling, drawing): (&Tiling, &Drawing),
        font: &mut Font,
    ) {
        let Self::TestSquare { in_inches } = self else {
            return map(content, low, tiling, drawing, font);
        };
        let (high, size) =
            (low + Complex::new(1.0, 1.0) * self.side(), if in_inches { "2 in" } else { "50 mm" });
        add_rectangle(content.set_stroke_gray(0.0), Extent { low, high }).stroke();
        for (line, text) in [(1.0, "Test square".to_owned()), (-0.6, format!("{size} × {size}"))] {
            font.write(
                content,
                &centred(text, (low + high) / 2.0 + Complex::I * (line * TEXT), TEXT),
            );
        }
    }
}

/// The content of each sheet. The insets that find no free place get a last one of their own.
pub(super) fn sheets(
    tiling: &Tiling,
    drawing: &Drawing,
    in_inches: bool,
    font: &mut Font,
) -> Vec<Vec<u8>> {
    let mut insets = Vec::from_iter(tiling.is_tiled.then_some(Inset::TestSquare { in_inches }));
    insets.extend((tiling.counts != [1, 1]).then_some(Inset::Map));
    let (mut sheets, mut inked) = (Vec::new(), drawing.inked.clone());
    for (place, shown) in tiling.places().zip(tiling.windows()) {
        let (mut content, shift) = (blank(), tiling.window.low - shown.low);
        let (x, y) = pair(shift);
        add_rectangle(content.save_state(), tiling.window).clip_nonzero().end_path();
        content.transform([1.0, 0.0, 0.0, 1.0, x, y]).x_object(FORM).restore_state();
        if tiling.is_tiled {
            marks(&mut content, tiling, place);
            font.write(&mut content, &label(tiling, place, sheets.len()));
        }
        insets.retain(|inset| {
            let Some(low) = free_place(shown, &inked, inset.side()) else { return true };
            inset.draw(&mut content, low + shift, (tiling, drawing), font);
            inked.push(Extent { low, high: low + Complex::new(1.0, 1.0) * inset.side() });
            false
        });
        sheets.push(content.finish().to_vec());
    }
    if !insets.is_empty() {
        let mut content = blank();
        for (k, inset) in insets.iter().enumerate() {
            let low = tiling.paper / 2.0
                + Complex::new(-MAP / 2.0, CLEAR - k as f64 * (MAP + 2.0 * CLEAR));
            inset.draw(&mut content, low, (tiling, drawing), font);
        }
        sheets.push(content.finish().to_vec());
    }
    sheets
}

/// How the sheets lie, with the drawing on them.
fn map(content: &mut Content, low: Complex, tiling: &Tiling, drawing: &Drawing, font: &mut Font) {
    let inset = Complex::new(OVERLAP, OVERLAP) / 2.0;
    let cells: Vec<_> =
        tiling.windows().map(|window| [window.low + inset, window.high - inset]).collect();
    let all: Extent = cells.iter().flatten().copied().collect();
    let (size, room) = (all.high - all.low, Complex::new(MAP, MAP - KEY));
    let scale = (room.re / size.re).min(room.im / size.im);
    let small = |point: Complex| low + Complex::I * KEY + (point - all.low) * scale;
    // It may lie inside a piece, so it is not in the colour of lines to cut.
    content.set_stroke_rgb(0.0, 0.35, 0.78);
    for line in &drawing.sketch {
        polyline(content, &Vec::from_iter(line.iter().copied().map(small)));
    }
    for (place, cell) in tiling.places().zip(cells) {
        let [low, high] = cell.map(small);
        add_rectangle(content.set_stroke_rgb(0.5, 0.67, 0.89), Extent { low, high }).stroke();
        let size = TEXT.min((high - low).re / 3.0);
        let at = Complex::new(low.re + 0.3 * size, high.im - 1.1 * size);
        font.write(
            content,
            &Label { colour: Colour([0x80; 3]), ..Label::new(name(place), at, size) },
        );
    }
    let key = [("cut", &[][..]), ("sew", &SEW_DASHES[..])];
    for (k, (text, dashes)) in key.into_iter().enumerate().filter(|_| drawing.has_sew_lines) {
        let start = low + Complex::new(k as f64 * MAP / 2.0, TEXT / 3.0);
        polyline(
            content.set_stroke_gray(0.0).set_dash_pattern(dashes.iter().copied(), 0.0),
            &[start, start + 13.0],
        );
        font.write(
            content,
            &Label::new(text.to_owned(), Complex::new(start.re + 15.0, low.im), TEXT),
        );
    }
    content.set_dash_pattern([], 0.0);
}

fn centred(text: String, at: Complex, size: f64) -> Label {
    Label { anchor: TextAnchor::Middle, ..Label::new(text, at, size) }
}

fn polyline(content: &mut Content, points: &[Complex]) {
    let (x, y) = pair(points[0]);
    content.move_to(x, y);
    for (x, y) in points[1..].iter().copied().map(pair) {
        content.line_to(x, y);
    }
    content.stroke();
}

fn blank() -> Content {
    let (mut content, scale) = (Content::new(), POINTS as f32);
    content.transform([scale, 0.0, 0.0, scale, 0.0, 0.0]).set_line_width(LINE);
    content
}

/// Columns have letters and rows numbers, as in a spreadsheet.
fn name([column, row]: [usize; 2]) -> String {
    let letter = |k: usize| char::from(b'A' + (k % 26) as u8);
    let letters: String =
        (column / 26).checked_sub(1).into_iter().chain([column]).map(letter).collect();
    format!("{letters}{}", row + 1)
}

fn label(tiling: &Tiling, place: [usize; 2], index: usize) -> Label {
    let [columns, rows] = tiling.counts;
    let text = format!(
        "{} · Sheet {} of {}, {columns} across and {rows} down · Print at 100 %",
        name(place),
        index + 1,
        columns * rows
    );
    Label::new(text, Complex::new(MARGIN, MARGIN - 1.0), TEXT)
}

/// A dashed line along the middle of each strip that a neighbour shows too, with two crosses on it.
fn marks(content: &mut Content, tiling: &Tiling, [column, row]: [usize; 2]) {
    let inset = Complex::new(OVERLAP, OVERLAP) / 2.0;
    let (low, high) = (tiling.window.low + inset, tiling.window.high - inset);
    let (upper_left, lower_right) = (Complex::new(low.re, high.im), Complex::new(high.re, low.im));
    let edges = [
        (column > 0, low, upper_left),
        (column + 1 < tiling.counts[0], lower_right, high),
        (row > 0, upper_left, high),
        (row + 1 < tiling.counts[1], low, lower_right),
    ];
    for (_, from, to) in edges.into_iter().filter(|edge| edge.0) {
        polyline(content.set_stroke_gray(GREY).set_dash_pattern([2.0, 2.0], 0.0), &[from, to]);
        content.set_stroke_gray(0.0).set_dash_pattern([], 0.0);
        for at in [0.15, 0.85].map(|share| from + (to - from) * share) {
            let [right, up] = [Complex::ONE, Complex::I].map(|arm| arm * MARK);
            polyline(content, &[at - right, at + right, at + up, at - up, at - right, at + up]);
            polyline(content, &[at + right, at - up]);
        }
    }
}

/// The lower left corner of a square in a window that keeps off the ink and the marks.
fn free_place(shown: Extent, inked: &[Extent], side: f64) -> Option<Complex> {
    let meets = |a: &Extent, b: &Extent| {
        [a.high - b.low, b.high - a.low].iter().all(|d| d.re.min(d.im) >= 0.0)
    };
    let inked: Vec<_> = inked.iter().filter(|ink| meets(ink, &shown)).collect();
    let steps = |room: f64| 0..((room - 2.0 * OVERLAP - side) / CLEAR) as u32;
    let (size, clear) = (shown.high - shown.low, Complex::new(CLEAR, CLEAR));
    let corner = Complex::new(shown.low.re + OVERLAP, shown.high.im - OVERLAP - side);
    let mut places = steps(size.im).flat_map(|row| {
        steps(size.re)
            .map(move |column| corner + Complex::new(column.into(), -f64::from(row)) * CLEAR)
    });
    places.find(|low| {
        let room = Extent { low: low - clear, high: low + clear + Complex::new(side, side) };
        !inked.iter().any(|ink| meets(ink, &room))
    })
}
