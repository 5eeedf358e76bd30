//! Writing for other programs.

mod arcs;
mod csv;
mod decimal;
mod dxf;
mod gcode;
mod groups;
mod hodo;
mod lettering;
mod options;
mod output;
mod part;
mod pdf;
mod picture;
mod png;
mod svg;

use std::io::Write;

use flate2::write::GzEncoder;
use hodo_core::Complex;

pub use self::options::{ExportOptions, Paper};
use self::output::Output;
use self::part::Chosen;
use crate::{Document, FileError, Format, Progress};

/// What an export would write, to show before it is written.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ExportPreview {
    /// The curves and the labels, with every offset as ordinary paths.
    pub document: Document,
    /// For a tiled PDF, the lower left and upper right corners of what each sheet shows.
    pub sheets: Vec<[Complex; 2]>,
    /// For a table of points, those of its rows.
    pub points: Vec<Complex>,
    /// As in [`Exported`](crate::Exported).
    pub warnings: Vec<String>,
}

/// The content of an export. That of a `.hodo` file is a document, which is still to be saved.
pub(crate) enum Written {
    Bytes(Vec<u8>),
    Document(Box<Document>),
}

pub(crate) fn preview(
    document: &Document,
    format: Format,
    options: &ExportOptions,
    progress: &Progress,
) -> Result<(Written, ExportPreview), FileError> {
    let part = Chosen::new(document, format, options)?;
    let mut output = Output::new(&part, format, options, progress)?;
    let written = write(&mut output, format, "")?;
    let (warnings, sheets) = (output.warnings.clone(), output.sheets.clone());
    let points = std::mem::take(&mut output.points);
    let document = hodo::flattened(&mut output, None)?;
    Ok((written, ExportPreview { document, sheets, points, warnings }))
}

/// Also gives the warnings.
pub(crate) fn render(
    document: &Document,
    format: Format,
    extension: &str,
    options: &ExportOptions,
    progress: &Progress,
) -> Result<(Written, Vec<String>), FileError> {
    progress.reach(0, 1)?;
    let part = Chosen::new(document, format, options)?;
    if format == Format::Hodo && !options.moves_paths() {
        return Ok((Written::Document(part.document.into_owned().into()), part.warnings));
    }
    let mut output = Output::new(&part, format, options, progress)?;
    Ok((write(&mut output, format, extension)?, output.warnings))
}

/// The extension chooses among the forms of a format.
fn write(output: &mut Output, format: Format, extension: &str) -> Result<Written, FileError> {
    Ok(Written::Bytes(match (format, extension) {
        (Format::Hodo, _) => {
            return Ok(Written::Document(
                hodo::flattened(output, output.options.tolerance)?.into(),
            ));
        }
        (Format::Svg, "svgz") => packed(&svg::write(output)?)?,
        (Format::Svg, _) => svg::write(output)?.into(),
        (Format::Png, _) => png::write(output)?,
        (Format::Pdf, _) => pdf::write(output)?,
        (Format::Dxf, _) => dxf::write(output)?.into(),
        (Format::Gcode, _) => gcode::write(output)?.into(),
        (Format::Points, "tsv" | "txt") => csv::write(output, b'\t')?,
        (Format::Points, _) => csv::write(output, b',')?,
    }))
}

fn packed(text: &str) -> Result<Vec<u8>, FileError> {
    let mut encoder = GzEncoder::new(Vec::new(), flate2::Compression::default());
    encoder.write_all(text.as_bytes()).and_then(|()| encoder.finish()).map_err(FileError::because)
}
