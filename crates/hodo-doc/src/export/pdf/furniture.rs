//! What a sheet has besides the drawing: marks to align it by, its label, and a test square.

use hodo_core::Complex;
use pdf_writer::Content;

use super::drawing::Drawing;
use super::font::Font;
use super::tiling::{MARGIN, OVERLAP, Tiling};
use super::{FORM, POINTS, add_rectangle, pair};
use crate::approximate::Extent;
use crate::{Label, TextAnchor};

/// In millimetres.
const LINE: f32 = 0.15;
const TEXT: f64 = 3.2;
const MARK: f64 = 4.0;
/// The room round the test square, and the step in which a place for it is sought.
const CLEAR: f64 = 5.0;
const GREY: f32 = 0.55;

/// The content of each sheet. If the square finds no free place, it gets a last one of its own.
pub(super) fn sheets(
    tiling: &Tiling,
    drawing: &Drawing,
    in_inches: bool,
    font: &mut Font,
) -> Vec<Vec<u8>> {
    let (side, size) = if in_inches { (50.8, "2 in") } else { (50.0, "50 mm") };
    let square = |content: &mut Content, font: &mut Font, low: Complex| {
        let high = low + Complex::new(side, side);
        add_rectangle(content.set_stroke_gray(0.0), Extent { low, high }).stroke();
        for (line, text) in [(1.0, "Test square"), (-0.6, &format!("{size} × {size}"))] {
            let at = (low + high) / 2.0 + Complex::I * (line * TEXT);
            font.write(
                content,
                &Label { anchor: TextAnchor::Middle, ..Label::new(text.to_owned(), at, TEXT) },
            );
        }
    };
    let (mut sheets, mut needs_square) = (Vec::new(), tiling.is_tiled);
    for (place, shown) in tiling.places().zip(tiling.windows()) {
        let (mut content, shift) = (blank(), tiling.window.low - shown.low);
        let (x, y) = pair(shift);
        add_rectangle(content.save_state(), tiling.window).clip_nonzero().end_path();
        content.transform([1.0, 0.0, 0.0, 1.0, x, y]).x_object(FORM).restore_state();
        if tiling.is_tiled {
            marks(&mut content, tiling, place);
            font.write(&mut content, &label(tiling, place, sheets.len()));
        }
        if let Some(low) = needs_square.then(|| free_place(shown, &drawing.inked, side)).flatten() {
            square(&mut content, font, low + shift);
            needs_square = false;
        }
        sheets.push(content.finish().to_vec());
    }
    if needs_square {
        let mut content = blank();
        square(&mut content, font, tiling.paper / 2.0 - Complex::new(side, side) / 2.0);
        sheets.push(content.finish().to_vec());
    }
    sheets
}

fn blank() -> Content {
    let (mut content, scale) = (Content::new(), POINTS as f32);
    content.transform([scale, 0.0, 0.0, scale, 0.0, 0.0]).set_line_width(LINE);
    content
}

/// Columns have letters and rows numbers, as in a spreadsheet.
fn label(tiling: &Tiling, [column, row]: [usize; 2], index: usize) -> Label {
    let letter = |k: usize| char::from(b'A' + (k % 26) as u8);
    let letters: String =
        (column / 26).checked_sub(1).into_iter().chain([column]).map(letter).collect();
    let [columns, rows] = tiling.counts;
    let text = format!(
        "{letters}{} · Sheet {} of {}, {columns} across and {rows} down · Print at 100 %",
        row + 1,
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
    let polyline = |content: &mut Content, points: &[Complex]| {
        let (x, y) = pair(points[0]);
        content.move_to(x, y);
        for (x, y) in points[1..].iter().copied().map(pair) {
            content.line_to(x, y);
        }
        content.stroke();
    };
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
