//! The outlines of a line of text, for a picture.

use skrifa::charmap::Charmap;
use skrifa::instance::{LocationRef, Size};
use skrifa::outline::OutlinePen;
use skrifa::{FontRef, GlyphId, MetadataProvider};
use tiny_skia::{Path, PathBuilder};

pub(super) const FONT: &[u8] = include_bytes!("../../../../assets/fonts/Inter-Regular.otf");

/// It stands in for each letter that the font lacks, since the font's own sign for that is blank.
pub(super) const BOX: char = '□';

/// What to say if the font lacks letters of some texts.
pub(super) fn warning<'a>(texts: impl Iterator<Item = &'a str>) -> Option<String> {
    let letters = FontRef::new(FONT).ok()?.charmap();
    let mut all = texts.flat_map(str::chars);
    let lacking = all.find(|letter| !letter.is_control() && letters.map(*letter).is_none())?;
    Some(format!(
        "Hodo's font lacks some letters of the text, such as {lacking:?}. They print as boxes."
    ))
}

/// The glyph of a letter. A control character is a space.
pub(super) fn glyph(letters: &Charmap, letter: char) -> GlyphId {
    let letter = if letter.is_control() { ' ' } else { letter };
    letters.map(letter).or_else(|| letters.map(BOX)).unwrap_or_default()
}

/// The letters from the origin along x, in ems with y up, and their width. `None` if all are blank.
pub(super) fn outline(text: &str) -> Option<(Path, f32)> {
    let (font, size, location) =
        (FontRef::new(FONT).ok()?, Size::unscaled(), LocationRef::default());
    let (letters, glyphs, widths) =
        (font.charmap(), font.outline_glyphs(), font.glyph_metrics(size, location));
    let em = f32::from(font.metrics(size, location).units_per_em);
    let mut pen = Pen { path: PathBuilder::new(), left: 0.0, em };
    for glyph in text.chars().map(|letter| glyph(&letters, letter)) {
        glyphs.get(glyph)?.draw((size, location), &mut pen).ok()?;
        pen.left += widths.advance_width(glyph).unwrap_or(0.0);
    }
    Some((pen.path.finish()?, pen.left / em))
}

struct Pen {
    path: PathBuilder,
    /// Where the present letter starts, and the size of an em, in the font's units.
    left: f32,
    em: f32,
}

impl Pen {
    fn place(&self, x: f32, y: f32) -> (f32, f32) {
        ((self.left + x) / self.em, y / self.em)
    }
}

impl OutlinePen for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        let (x, y) = self.place(x, y);
        self.path.move_to(x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        let (x, y) = self.place(x, y);
        self.path.line_to(x, y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        let (a, b) = (self.place(x1, y1), self.place(x, y));
        self.path.quad_to(a.0, a.1, b.0, b.1);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        let (a, b, c) = (self.place(x1, y1), self.place(x2, y2), self.place(x, y));
        self.path.cubic_to(a.0, a.1, b.0, b.1, c.0, c.1);
    }

    fn close(&mut self) {
        self.path.close();
    }
}
