//! PDF at true size. The drawing is one form, which each sheet shows through its window.

mod drawing;
mod font;
mod furniture;
mod tiling;

use std::io::Write;

use flate2::write::ZlibEncoder;
use hodo_core::Complex;
use pdf_writer::types::PageLayout;
use pdf_writer::{Content, Filter, Finish, Name, Pdf, Rect, Ref, TextStr};

use self::drawing::Drawing;
use self::font::Font;
use self::tiling::Tiling;
use super::picture::Picture;
use crate::approximate::Extent;
use crate::output::Output;
use crate::{FileError, Paper, Units};

/// In a millimetre. All that is laid out here is in millimetres.
const POINTS: f64 = 72.0 / 25.4;
const FORM: Name = Name(b"Drawing");

pub(super) fn write(output: &mut Output) -> Result<Vec<u8>, FileError> {
    let (document, tolerance) = (output.document, output.tolerance()?);
    let (units, scale) = output.output_units();
    let scale = scale * units.millimetres().unwrap_or(document.likely_pixel_size());
    if units == Units::Pixels {
        output.warn(format!(
            "The drawing is in px, which were taken as {:.0} to the inch.",
            25.4 / scale
        ));
    }
    let picture = Picture::new(output, tolerance, false)?;
    let mut font = Font::new()?;
    let drawing = Drawing::new(output.part, &picture, scale, &mut font);
    let page =
        document.page.map(Extent::from_iter).filter(|page| page.holds(picture.drawn, tolerance));
    let page = page.map(|page| [page.low, page.high].map(|corner| drawing.place(corner)));
    let tiling = Tiling::new(output.options.paper, drawing.extent, page)?;
    if tiling.is_tiled {
        let back = |corner: Complex| drawing.origin + corner / scale;
        output.sheets =
            tiling.windows().map(|window| [window.low, window.high].map(back)).collect();
    }
    let in_inches = units == Units::Inches || output.options.paper == Paper::Letter;
    let sheets = furniture::sheets(&tiling, &drawing, in_inches, &mut font);
    output.remarks.warnings.extend(font.warning.take());
    output.progress.check()?;
    assemble(drawing, &sheets, &font, tiling.paper)
}

fn assemble(
    drawing: Drawing,
    sheets: &[Vec<u8>],
    font: &Font,
    paper: Complex,
) -> Result<Vec<u8>, FileError> {
    let (mut pdf, mut next) = (Pdf::new(), Ref::new(1));
    let [catalog, tree, info, form, font_id] = [(); 5].map(|()| next.bump());
    let pages: Vec<_> = sheets.iter().map(|_| next.bump()).collect();
    let sizes: Vec<_> = drawing.sizes.iter().map(|_| next.bump()).collect();
    for (&id, name) in sizes.iter().zip(&drawing.sizes) {
        pdf.indirect(id)
            .dict()
            .pair(Name(b"Type"), Name(b"OCG"))
            .pair(Name(b"Name"), TextStr(name));
    }
    let mut root = pdf.catalog(catalog);
    if !sizes.is_empty() {
        let mut layers = root.insert(Name(b"OCProperties")).dict();
        layers.insert(Name(b"OCGs")).array().items(sizes.iter().copied());
        layers
            .insert(Name(b"D"))
            .dict()
            .insert(Name(b"Order"))
            .array()
            .items(sizes.iter().copied());
    }
    root.pages(tree).page_layout(PageLayout::SinglePage);
    // Most print dialogs would otherwise shrink the sheet to fit.
    root.viewer_preferences().pair(Name(b"PrintScaling"), Name(b"None"));
    root.finish();
    pdf.pages(tree).kids(pages.iter().copied()).count(pages.len() as i32);
    pdf.document_info(info).producer(TextStr("Hodo"));
    font.embed(&mut pdf, font_id, &mut next)?;

    let (Extent { low, high }, bytes) = (drawing.extent, deflated(&drawing.content.finish())?);
    let mut object = pdf.form_xobject(form, &bytes);
    let margin = Complex::new(1.0, 1.0) * (high - low).norm();
    let [(left, bottom), (right, top)] = [low - margin, high + margin].map(pair);
    object.bbox(Rect::new(left, bottom, right, top)).filter(Filter::FlateDecode);
    let mut resources = object.resources();
    resources.fonts().pair(font::NAME, font_id);
    if !sizes.is_empty() {
        let mut names = resources.insert(Name(b"Properties")).dict();
        sizes
            .iter()
            .enumerate()
            .for_each(|(size, &id)| _ = names.pair(Name(drawing::size_name(size).as_bytes()), id));
    }
    let mut states = resources.ext_g_states();
    for &opacity in &drawing.opacities {
        let (name, alpha) = (drawing::state_name(opacity), f32::from(opacity) / 255.0);
        states
            .insert(Name(name.as_bytes()))
            .start::<pdf_writer::writers::ExtGraphicsState>()
            .stroking_alpha(alpha)
            .non_stroking_alpha(alpha);
    }
    states.finish();
    resources.finish();
    object.finish();

    let (width, height) = pair(paper * POINTS);
    for (&id, content) in pages.iter().zip(sheets) {
        let (stream, mut page) = (next.bump(), pdf.page(id));
        page.parent(tree).media_box(Rect::new(0.0, 0.0, width, height)).contents(stream);
        let mut resources = page.resources();
        resources.fonts().pair(font::NAME, font_id);
        resources.x_objects().pair(FORM, form);
        resources.finish();
        page.finish();
        pdf.stream(stream, &deflated(content)?).filter(Filter::FlateDecode);
    }
    Ok(pdf.finish())
}

fn deflated(bytes: &[u8]) -> Result<Vec<u8>, FileError> {
    let mut encoder = ZlibEncoder::new(Vec::new(), flate2::Compression::default());
    encoder.write_all(bytes).and_then(|()| encoder.finish()).map_err(FileError::because)
}

fn pair(point: Complex) -> (f32, f32) {
    (point.re as f32, point.im as f32)
}

fn add_rectangle(content: &mut Content, Extent { low, high }: Extent) -> &mut Content {
    let [(x, y), (width, height)] = [low, high - low].map(pair);
    content.rect(x, y, width, height)
}
