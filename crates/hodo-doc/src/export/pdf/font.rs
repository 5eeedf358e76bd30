//! Text that can be searched and copied, in the letters of Hodo's own font that it uses.

use std::collections::BTreeMap;

use hodo_core::Complex;
use pdf_writer::types::{CidFontType, FontFlags, SystemInfo, UnicodeCmap};
use pdf_writer::{Content, Filter, Finish, Name, Pdf, Rect, Ref, Str};
use skrifa::instance::{LocationRef, Size};
use skrifa::{FontRef, MetadataProvider};
use subsetter::GlyphRemapper;

use super::{deflated, pair};
use crate::attached::label::CAPITAL_HEIGHT;
use crate::export::lettering::{self, BOX, FONT};
use crate::{Colour, FileError, Label};

pub(super) const NAME: Name = Name(b"Text");
/// Six capitals and a plus mark a font as a subset.
const BASE_NAME: Name = Name(b"HODOAA+Inter-Regular");
const IDENTITY: SystemInfo =
    SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };
/// PDF measures letters in thousandths of an em.
const EM: f32 = 1000.0;

pub(super) struct Font {
    face: FontRef<'static>,
    subset: GlyphRemapper,
    /// By its number in the subset: each letter and its width.
    used: BTreeMap<u16, (char, f32)>,
    /// What to say about letters that it lacks.
    pub warning: Option<String>,
}

impl Font {
    pub fn new() -> Result<Self, FileError> {
        let face = FontRef::new(FONT).map_err(FileError::because)?;
        Ok(Self { face, subset: GlyphRemapper::new(), used: BTreeMap::new(), warning: None })
    }

    /// Writes a label, in the units of the content. Returns its width.
    pub fn write(&mut self, content: &mut Content, label: &Label) -> f64 {
        let (letters, widths) =
            (self.face.charmap(), self.face.glyph_metrics(Size::new(EM), LocationRef::default()));
        self.warning =
            self.warning.take().or_else(|| lettering::warning([&*label.text].into_iter()));
        let (mut codes, mut width) = (Vec::new(), 0.0);
        for letter in
            label.text.chars().map(|letter| if letter.is_control() { ' ' } else { letter })
        {
            let glyph = lettering::glyph(&letters, letter);
            let (code, advance) = (
                self.subset.remap(glyph.to_u32() as u16),
                widths.advance_width(glyph).unwrap_or(0.0),
            );
            self.used.entry(code).or_insert((letters.map(letter).map_or(BOX, |_| letter), advance));
            codes.extend(code.to_be_bytes());
            width += f64::from(advance / EM);
        }
        let along = Complex::from_polar(label.size, label.angle);
        let [(a, b), (x, y)] = [along, label.at - along * width * label.anchor.share()].map(pair);
        let [red, green, blue] = shares(label.colour);
        content.set_fill_rgb(red, green, blue).begin_text().set_font(NAME, 1.0);
        content.set_text_matrix([a, b, -b, a, x, y]).show(Str(&codes)).end_text();
        width * label.size
    }

    pub fn embed(&self, pdf: &mut Pdf, id: Ref, next: &mut Ref) -> Result<(), FileError> {
        let [descendant, descriptor, letters, file] = [(); 4].map(|()| next.bump());
        pdf.type0_font(id)
            .base_font(BASE_NAME)
            .encoding_predefined(Name(b"Identity-H"))
            .descendant_font(descendant)
            .to_unicode(letters);
        let mut font = pdf.cid_font(descendant);
        font.subtype(CidFontType::Type0)
            .base_font(BASE_NAME)
            .system_info(IDENTITY)
            .font_descriptor(descriptor);
        let (mut widths, mut map) = (font.widths(), UnicodeCmap::new(Name(b"Letters"), IDENTITY));
        for (&code, &(letter, width)) in &self.used {
            widths.consecutive(code, [width]);
            map.pair(code, letter);
        }
        widths.finish();
        font.finish();
        pdf.cmap(letters, &map.finish());

        let metrics = self.face.metrics(Size::new(EM), LocationRef::default());
        let bounds = metrics.bounds.unwrap_or_default();
        pdf.font_descriptor(descriptor)
            .name(BASE_NAME)
            .flags(FontFlags::SYMBOLIC)
            .bbox(Rect::new(bounds.x_min, bounds.y_min, bounds.x_max, bounds.y_max))
            .italic_angle(0.0)
            .ascent(metrics.ascent)
            .descent(metrics.descent)
            .cap_height(CAPITAL_HEIGHT as f32 * EM)
            .stem_v(0.0)
            .font_file3(file);
        let subset = subsetter::subset(FONT, 0, &self.subset).map_err(FileError::because)?;
        pdf.stream(file, &deflated(&subset)?)
            .filter(Filter::FlateDecode)
            .pair(Name(b"Subtype"), Name(b"OpenType"));
        Ok(())
    }
}

/// Red, green and blue from 0 to 1.
pub(super) fn shares(colour: Colour) -> [f32; 3] {
    colour.0.map(|part| f32::from(part) / 255.0)
}
