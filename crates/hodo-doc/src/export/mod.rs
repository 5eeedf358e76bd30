//! Writing for other programs.

mod csv;
mod decimal;
mod dxf;
mod gcode;
mod job;
mod options;
mod picture;
mod png;
mod svg;

use std::io::Write;
use std::path::Path;

use flate2::write::GzEncoder;

use self::job::Job;
pub use self::options::ExportOptions;
pub(crate) use self::svg::{INKSCAPE, ORIGIN_ATTRIBUTE};
use crate::format::extension;
use crate::{Document, FileError, Format, MOST_SEGMENTS, Progress, approximate, disk, native};

/// Writes the curves as shown, in the format that the extension names. Returns warnings.
///
/// Like [`save`](crate::save), it replaces the file in one step or not at all.
pub fn export(
    document: &Document,
    file: &Path,
    options: &ExportOptions,
    progress: &Progress,
) -> Result<Vec<String>, FileError> {
    let written = render(document, file, options, progress).and_then(|(bytes, warnings)| {
        progress.check()?;
        disk::write(file, &bytes).map(|()| warnings)
    });
    written.inspect(|_| progress.finish()).map_err(|error| error.in_file(file))
}

/// The content of the file, and the warnings.
fn render(
    document: &Document,
    file: &Path,
    options: &ExportOptions,
    progress: &Progress,
) -> Result<(Vec<u8>, Vec<String>), FileError> {
    options.check()?;
    progress.reach(0, 1)?;
    let format = Format::of(file).ok_or_else(|| {
        FileError::because(
            "this kind of file cannot be written; use .hodo, .svg, .svgz, .png, .dxf, .gcode, \
             .nc, .csv, .tsv or .txt",
        )
    })?;
    if format == Format::Hodo && options.offset.unwrap_or(0.0) == 0.0 {
        return Ok((native::readable_json(document)?.into(), Vec::new()));
    }
    let mut job = Job::new(document, options, progress)?;
    let bytes = match (format, extension(file).as_str()) {
        (Format::Hodo, _) => native::readable_json(&offset_document(&mut job)?)?.into(),
        (Format::Svg, "svgz") => packed(&svg::write(&mut job)?)?,
        (Format::Svg, _) => svg::write(&mut job)?.into(),
        (Format::Png, _) => png::write(&mut job)?,
        (Format::Dxf, _) => dxf::write(&mut job)?.into(),
        (Format::Gcode, _) => gcode::write(&mut job)?.into(),
        (Format::Points, "csv") => csv::write(&job, b',')?,
        (Format::Points, _) => csv::write(&job, b'\t')?,
    };
    Ok((bytes, job.warnings))
}

/// An offset is no polynomial curve, so a document holds the PH quintics that follow it.
fn offset_document(job: &mut Job) -> Result<Document, FileError> {
    let chains = job.approximate(job.tolerance()?, MOST_SEGMENTS)?;
    let mut offset = Document::new(job.document.units, Vec::new());
    offset.unknown.clone_from(&job.document.unknown);
    for ((chain, outline), named) in chains.into_iter().zip(&job.outlines).zip(&job.document.paths)
    {
        if let Some(path) = approximate::path(chain, outline)? {
            let mut moved = crate::NamedPath::new(named.name.clone(), path);
            moved.unknown.clone_from(&named.unknown);
            offset.paths.push(moved);
        }
    }
    Ok(offset)
}

fn packed(text: &str) -> Result<Vec<u8>, FileError> {
    let mut encoder = GzEncoder::new(Vec::new(), flate2::Compression::default());
    encoder.write_all(text.as_bytes()).and_then(|()| encoder.finish()).map_err(FileError::because)
}
