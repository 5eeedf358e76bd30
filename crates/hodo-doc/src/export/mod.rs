//! Writing for other programs.

mod csv;
mod decimal;
mod dxf;
mod gcode;
mod groups;
mod job;
mod lettering;
mod options;
mod picture;
mod png;
mod svg;

use std::borrow::Cow;
use std::io::Write;
use std::path::Path;

use flate2::write::GzEncoder;

use self::job::Job;
pub use self::options::ExportOptions;
pub(crate) use self::svg::{INKSCAPE, ORIGIN_ATTRIBUTE, PLAIN_GROUP, SODIPODI};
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
    let format = Format::of(file).filter(|_| extension(file) != "dat").ok_or_else(|| {
        FileError::because(
            "this kind of file cannot be written; use .hodo, .svg, .svgz, .png, .dxf, .gcode, \
             .nc, .csv, .tsv or .txt",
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
    /// UTF-8, unless the format is PNG.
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

/// The extension chooses among the forms of a format.
fn render(
    document: &Document,
    format: Format,
    extension: &str,
    options: &ExportOptions,
    progress: &Progress,
) -> Result<Exported, FileError> {
    options.check()?;
    progress.reach(0, 1)?;
    let mut warnings = Vec::new();
    let document = &*chosen_part(document, format, options, &mut warnings)?;
    if format == Format::Hodo && options.offset.unwrap_or(0.0) == 0.0 {
        return Ok(Exported { bytes: native::readable_json(document)?.into(), warnings });
    }
    let mut job = Job::new(document, options, progress)?;
    let bytes = match (format, extension) {
        (Format::Hodo, _) => native::readable_json(&offset_document(&mut job)?)?.into(),
        (Format::Svg, "svgz") => packed(&svg::write(&mut job)?)?,
        (Format::Svg, _) => svg::write(&mut job)?.into(),
        (Format::Png, _) => png::write(&mut job)?,
        (Format::Dxf, _) => dxf::write(&mut job)?.into(),
        (Format::Gcode, _) => gcode::write(&mut job)?.into(),
        (Format::Points, "tsv" | "txt") => csv::write(&job, b'\t')?,
        (Format::Points, _) => csv::write(&job, b',')?,
    };
    warnings.append(&mut job.warnings);
    Ok(Exported { bytes, warnings })
}

/// The layers that were asked for, less the hidden ones if the format cannot hide them.
fn chosen_part<'a>(
    document: &'a Document,
    format: Format,
    options: &ExportOptions,
    warnings: &mut Vec<String>,
) -> Result<Cow<'a, Document>, FileError> {
    let mut part = match &options.layers {
        Some(names) => Cow::Owned(document.with_only(names)?),
        None => Cow::Borrowed(document),
    };
    let hidden = part.layers_where(|layer| layer.hidden);
    let count = part.paths.iter().filter(|named| hidden.contains(&named.layer)).count();
    if !matches!(format, Format::Hodo | Format::Svg | Format::Dxf)
        && part.layers.iter().any(|layer| layer.hidden)
    {
        warnings.extend((count > 0).then(|| format!("Left out paths on hidden layers: {count}.")));
        part = Cow::Owned(part.retaining(|layer| !hidden.contains(layer)));
    }
    if part.paths.is_empty() && !document.paths.is_empty() {
        return Err(FileError::because("no path is on a layer that is shown or chosen"));
    }
    Ok(part)
}

/// An offset is no polynomial curve, so a document holds the PH quintics that follow it.
fn offset_document(job: &mut Job) -> Result<Document, FileError> {
    let chains = job.approximate(job.tolerance()?, MOST_SEGMENTS)?;
    let mut offset = Document {
        paths: Vec::new(),
        live: None,
        live_span: None,
        view: None,
        ..job.document.clone()
    };
    for ((chain, outline), named) in chains.into_iter().zip(&job.outlines).zip(&job.document.paths)
    {
        if let Some(path) = approximate::path(chain, outline)? {
            let (identity, sources, unknown_in_segments) = Default::default();
            offset.paths.push(crate::NamedPath {
                path,
                identity,
                sources,
                unknown_in_segments,
                ..named.clone()
            });
        }
    }
    Ok(offset)
}

fn packed(text: &str) -> Result<Vec<u8>, FileError> {
    let mut encoder = GzEncoder::new(Vec::new(), flate2::Compression::default());
    encoder.write_all(text.as_bytes()).and_then(|()| encoder.finish()).map_err(FileError::because)
}
