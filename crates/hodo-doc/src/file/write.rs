//! Writing a file of any format.

use std::path::Path;

use crate::export::{self, Written};
use crate::format::extension;
use crate::{Document, ExportOptions, ExportPreview, FileError, Format, Progress, disk, native};

/// Writes `document` as a `.hodo` file, whatever the extension.
///
/// The file is replaced in one step, so any failure leaves the old one whole. A symbolic link
/// is followed and the file's mode is kept. A document past the limits of the reader is refused.
pub fn save(document: &Document, file: &Path) -> Result<(), FileError> {
    let written =
        native::readable_json(document).and_then(|text| disk::write(file, text.as_bytes()));
    written.map_err(|error| error.in_file(file))
}

/// Writes the curves as shown, in the format that the extension names. Returns warnings.
///
/// Like [`save`](crate::save), it replaces the file in one step or not at all.
pub fn export(
    document: &Document,
    file: &Path,
    options: &ExportOptions,
    progress: &Progress,
) -> Result<Vec<String>, FileError> {
    let format = Format::of(file).filter(|_| extension(file) != "dat").ok_or_else(|| {
        FileError::because(
            "this kind of file cannot be written; use .hodo, .svg, .svgz, .png, .pdf, .dxf, \
             .gcode, .nc, .ngc, .csv, .tsv or .txt",
        )
    });
    let rendered =
        format.and_then(|format| render(document, format, &extension(file), options, progress));
    let written = rendered.and_then(|Exported { bytes, warnings }| {
        progress.check()?;
        disk::write(file, &bytes).map(|()| warnings)
    });
    written.inspect(|_| progress.finish()).map_err(|error| error.in_file(file))
}

/// The content of an exported file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Exported {
    /// UTF-8, unless the format is PNG or PDF.
    pub bytes: Vec<u8>,
    /// What was left out or may be wrong, as sentences for the designer.
    pub warnings: Vec<String>,
}

/// As [`export`], into memory. SVG is not packed, and points have commas between them.
pub fn export_bytes(
    document: &Document,
    format: Format,
    options: &ExportOptions,
    progress: &Progress,
) -> Result<Exported, FileError> {
    render(document, format, "", options, progress).inspect(|_| progress.finish())
}

/// Tries an export. It fails where [`export_bytes`] would.
pub fn export_preview(
    document: &Document,
    format: Format,
    options: &ExportOptions,
    progress: &Progress,
) -> Result<ExportPreview, FileError> {
    let (written, preview) = export::preview(document, format, options, progress)?;
    bytes(written).map(|_| preview)
}

fn render(
    document: &Document,
    format: Format,
    extension: &str,
    options: &ExportOptions,
    progress: &Progress,
) -> Result<Exported, FileError> {
    let (written, warnings) = export::render(document, format, extension, options, progress)?;
    Ok(Exported { bytes: bytes(written)?, warnings })
}

fn bytes(written: Written) -> Result<Vec<u8>, FileError> {
    match written {
        Written::Bytes(bytes) => Ok(bytes),
        Written::Document(document) => Ok(native::readable_json(&document)?.into()),
    }
}
