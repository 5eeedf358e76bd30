//! How a drawing is spread over sheets. Lengths are in millimetres.

use hodo_core::Complex;

use crate::approximate::Extent;
use crate::{FileError, Paper};

/// What printers cannot reach, and below the window the same with room for the sheet's label.
pub(super) const MARGIN: f64 = 10.0;
const FOOT: f64 = 15.0;
/// The strip that two sheets both show.
pub(super) const OVERLAP: f64 = 10.0;
const MOST_SHEETS: f64 = 300.0;
/// 200 inches, the longest side that PDF readers take, and the shortest.
const LONGEST: f64 = 5080.0;
const SHORTEST: f64 = 1.1;

pub(super) struct Tiling {
    /// The width and height of a sheet.
    pub paper: Complex,
    /// The part of a sheet that shows the drawing.
    pub window: Extent,
    /// Columns and rows.
    pub counts: [usize; 2],
    /// The point of the drawing at the upper left corner of the first window.
    corner: Complex,
    pub is_tiled: bool,
}

impl Tiling {
    pub fn new(paper: Paper, drawn: Extent, page: Option<[Complex; 2]>) -> Result<Self, FileError> {
        let (width, height) = match paper {
            Paper::Fit => return Self::fitted(drawn, page),
            Paper::A4 => (210.0, 297.0),
            Paper::A3 => (297.0, 420.0),
            Paper::A0 => (841.0, 1189.0),
            Paper::Letter => (215.9, 279.4),
        };
        let size = drawn.high - drawn.low;
        let window = |paper: Complex| Extent {
            low: Complex::new(MARGIN, FOOT),
            high: paper - Complex::new(MARGIN, MARGIN),
        };
        let counts = |paper: Complex| {
            let room = window(paper).high - window(paper).low;
            [(size.re, room.re), (size.im, room.im)]
                .map(|(side, room)| ((side - OVERLAP) / (room - OVERLAP)).ceil().max(1.0))
        };
        let total = |paper: Complex| counts(paper).iter().product::<f64>();
        let (upright, turned) = (Complex::new(width, height), Complex::new(height, width));
        let paper = if total(turned) < total(upright) { turned } else { upright };
        if total(paper) > MOST_SHEETS {
            return Err(FileError::because(format!(
                "the drawing is {:.0} × {:.0} mm, which takes {} sheets: the limit is {MOST_SHEETS}; \
                 check its unit and scale, or use larger paper",
                size.re,
                size.im,
                total(paper)
            )));
        }
        let counts = counts(paper).map(|count| count as usize);
        let mut tiling =
            Self { paper, window: window(paper), counts, corner: Complex::ZERO, is_tiled: true };
        let (step, [columns, rows]) = (tiling.step(), counts.map(|count| count as f64));
        let covered = Complex::new(columns * step.re + OVERLAP, rows * step.im + OVERLAP);
        tiling.corner = (drawn.low + drawn.high - covered.conj()) / 2.0;
        Ok(tiling)
    }

    fn fitted(drawn: Extent, page: Option<[Complex; 2]>) -> Result<Self, FileError> {
        let margin = Complex::new(MARGIN, MARGIN);
        let suits = |[low, high]: &[Complex; 2]| {
            [(high - low).re, (high - low).im]
                .iter()
                .all(|side| (SHORTEST..=LONGEST).contains(side))
        };
        let [low, high] = page.into_iter().chain([[drawn.low - margin, drawn.high + margin]]).find(suits).ok_or_else(|| {
            FileError::because(format!(
                "the drawing is {:.0} mm long, and one sheet can be {LONGEST}; choose a paper to tile it",
                drawn.size()
            ))
        })?;
        let (paper, corner) = (high - low, Complex::new(low.re, high.im));
        Ok(Self {
            paper,
            window: Extent { low: Complex::ZERO, high: paper },
            counts: [1, 1],
            corner,
            is_tiled: false,
        })
    }

    /// From one window to the next, across and down.
    pub fn step(&self) -> Complex {
        self.window.high - self.window.low - Complex::new(OVERLAP, OVERLAP)
    }

    /// The column and the row of each sheet, in reading order.
    pub fn places(&self) -> impl Iterator<Item = [usize; 2]> + use<> {
        let [columns, rows] = self.counts;
        (0..rows).flat_map(move |row| (0..columns).map(move |column| [column, row]))
    }

    /// The part of the drawing that each shows.
    pub fn windows(&self) -> impl Iterator<Item = Extent> {
        let (step, size) = (self.step(), self.window.high - self.window.low);
        self.places().map(move |[column, row]| {
            let low = self.corner
                + Complex::new(column as f64 * step.re, -(row as f64) * step.im - size.im);
            Extent { low, high: low + size }
        })
    }
}
