//! Writing drawings for other programs.

pub(crate) mod astm;
pub(crate) mod csv;
mod dxf;
mod groups;
mod lettering;
mod pdf;
mod picture;
mod png;
mod selig;
pub(crate) mod set_points;
mod svg;

use std::io::Write;

use flate2::write::GzEncoder;

use crate::output::Output;
use crate::{FileError, Format};

/// The extension chooses among the forms of a format.
pub(crate) fn write(
    output: &mut Output,
    format: Format,
    extension: &str,
) -> Result<Vec<u8>, FileError> {
    Ok(match (format, extension) {
        (Format::Svg, "svgz") => packed(&svg::write(output)?)?,
        (Format::Svg, _) => svg::write(output)?.into(),
        (Format::Png, _) => png::write(output)?,
        (Format::Pdf, _) => pdf::write(output)?,
        (Format::Dxf, _) => dxf::write(output)?.into(),
        (Format::Airfoil, _) => selig::write(output)?.into(),
        _ => csv::write(output, separator(extension))?,
    })
}

/// What stands between the cells of a table.
pub(crate) fn separator(extension: &str) -> u8 {
    if matches!(extension, "tsv" | "txt") { b'\t' } else { b',' }
}

fn packed(text: &str) -> Result<Vec<u8>, FileError> {
    let mut encoder = GzEncoder::new(Vec::new(), flate2::Compression::default());
    encoder.write_all(text.as_bytes()).and_then(|()| encoder.finish()).map_err(FileError::because)
}
