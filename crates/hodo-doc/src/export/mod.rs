//! Writing for other programs.

mod arcs;
mod csv;
mod decimal;
mod dxf;
mod gcode;
mod groups;
mod hodo;
mod job;
mod lettering;
mod options;
mod part;
mod pdf;
mod picture;
mod png;
mod svg;

use std::io::Write;
use std::path::Path;

use flate2::write::GzEncoder;
use hodo_core::Complex;

use self::job::Job;
pub use self::options::ExportOptions;
use self::part::Part;
pub use self::pdf::Paper;
pub(crate) use self::svg::{INKSCAPE, ORIGIN_ATTRIBUTE, PLAIN_GROUP, SODIPODI};
use crate::format::extension;
use crate::{Document, FileError, Format, Progress, disk, native};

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
    /// As in [`Exported`].
    pub warnings: Vec<String>,
}

/// Tries an export. It fails where [`export_bytes`] would.
pub fn export_preview(
    document: &Document,
    format: Format,
    options: &ExportOptions,
    progress: &Progress,
) -> Result<ExportPreview, FileError> {
    let part = Part::new(document, format, options)?;
    let mut job = Job::new(&part, format, options, progress)?;
    write(&mut job, format, "")?;
    let (warnings, sheets) = (job.warnings.clone(), job.sheets.clone());
    let points = std::mem::take(&mut job.points);
    let document = hodo::flattened(&mut job, None)?;
    Ok(ExportPreview { document, sheets, points, warnings })
}

fn render(
    document: &Document,
    format: Format,
    extension: &str,
    options: &ExportOptions,
    progress: &Progress,
) -> Result<Exported, FileError> {
    progress.reach(0, 1)?;
    let part = Part::new(document, format, options)?;
    if format == Format::Hodo && !options.moves_paths() {
        return Ok(Exported {
            bytes: native::readable_json(&part.document)?.into(),
            warnings: part.warnings,
        });
    }
    let mut job = Job::new(&part, format, options, progress)?;
    let bytes = write(&mut job, format, extension)?;
    Ok(Exported { bytes, warnings: job.warnings })
}

/// The extension chooses among the forms of a format.
fn write(job: &mut Job, format: Format, extension: &str) -> Result<Vec<u8>, FileError> {
    Ok(match (format, extension) {
        (Format::Hodo, _) => {
            native::readable_json(&hodo::flattened(job, job.options.tolerance)?)?.into()
        }
        (Format::Svg, "svgz") => packed(&svg::write(job)?)?,
        (Format::Svg, _) => svg::write(job)?.into(),
        (Format::Png, _) => png::write(job)?,
        (Format::Pdf, _) => pdf::write(job)?,
        (Format::Dxf, _) => dxf::write(job)?.into(),
        (Format::Gcode, _) => gcode::write(job)?.into(),
        (Format::Points, "tsv" | "txt") => csv::write(job, b'\t')?,
        (Format::Points, _) => csv::write(job, b',')?,
    })
}

fn packed(text: &str) -> Result<Vec<u8>, FileError> {
    let mut encoder = GzEncoder::new(Vec::new(), flate2::Compression::default());
    encoder.write_all(text.as_bytes()).and_then(|()| encoder.finish()).map_err(FileError::because)
}
