//! The groups of a DXF file of release 12.

use std::fmt::Write;

use hodo_core::Complex;

use crate::model::piece::Item;

/// The longest text that such a file can hold.
const LONGEST: usize = 255;

#[derive(Default)]
pub(super) struct Groups {
    pub text: String,
    pub has_lost_letters: bool,
}

impl Groups {
    fn group(&mut self, code: u16, value: impl std::fmt::Display) -> &mut Self {
        // A string takes any write.
        _ = write!(self.text, "{code:>3}\r\n{value}\r\n");
        self
    }

    /// Groups that are given as a code, a space and a value, with `|` between them.
    pub fn records(&mut self, groups: &str) -> &mut Self {
        for (code, value) in groups.split('|').filter_map(|group| group.split_once(' ')) {
            self.group(code.parse().unwrap_or_default(), value);
        }
        self
    }

    pub fn begin(&mut self, kind: &str, layer: u8) -> &mut Self {
        self.group(0, kind).group(8, layer)
    }

    pub fn text(&mut self, code: u16, text: &str) -> &mut Self {
        self.has_lost_letters |= !text.is_ascii();
        let plain = |letter: char| {
            if letter.is_ascii_graphic() {
                letter
            } else if letter.is_ascii() {
                ' '
            } else {
                '?'
            }
        };
        self.group(code, String::from_iter(text.chars().take(LONGEST).map(plain)))
    }

    /// With four decimals, as Gerber writes it, or up to eight if it needs them.
    pub fn real(&mut self, code: u16, value: f64) -> &mut Self {
        let long = format!("{:.8}", (value * 1e8).round() / 1e8 + 0.0);
        let spare = long.bytes().rev().take(4).take_while(|digit| *digit == b'0').count();
        self.group(code, &long[..long.len() - spare])
    }

    pub fn point(&mut self, code: u16, at: Complex) -> &mut Self {
        self.real(code, at.re).real(code + 10, at.im)
    }

    pub fn line(&mut self, layer: u8, [from, to]: [Complex; 2]) {
        self.begin("LINE", layer).point(10, from).point(11, to);
    }

    pub fn polyline(&mut self, layer: u8, points: impl Iterator<Item = Complex>, is_closed: bool) {
        self.begin("POLYLINE", layer).group(66, 1).group(70, u8::from(is_closed));
        points.for_each(|at| _ = self.begin("VERTEX", layer).point(10, at));
        self.begin("SEQEND", layer);
    }

    pub fn item(&mut self, Item { layer, at, extent, text, .. }: &Item) {
        let Some(text) = text else { return self.line(*layer, [*at, at + extent]) };
        let (height, degrees) = (extent.norm(), extent.arg().to_degrees().rem_euclid(360.0));
        self.begin("TEXT", *layer)
            .point(10, *at)
            .real(40, height)
            .real(50, degrees)
            .text(1, text)
            .group(7, "STANDARD");
    }
}
