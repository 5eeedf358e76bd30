//! Reading: `.hodo`, SVG and lists of points.

mod points;
mod svg;
mod text;

use std::path::Path;

use crate::limits::{LARGEST_IMPORT, LARGEST_NATIVE_FILE, check_positive, check_size};
use crate::{Document, FileError, Format, Progress, disk, native};

/// How to read a file that is not our own.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ImportOptions {
    /// How far the curves may lie from those in an SVG file, in the units of the new document.
    ///
    /// `None` is a ten-thousandth of the drawing's size, but no more than 0.01 mm or px.
    pub tolerance: Option<f64>,
}

/// A document, and what there is to say about how it was read.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Loaded {
    /// What the file holds.
    pub document: Document,
    /// What was skipped or assumed, as sentences for the designer.
    pub notes: Vec<String>,
    /// How far the curves lie from those in the file, at most; `None` if none were approximated.
    pub deviation: Option<f64>,
}

/// Reads a `.hodo` file, an SVG drawing or a list of points, by its extension.
///
/// A Hodo document is recognised under any name. No other file is ever opened.
pub fn read(
    file: &Path,
    options: &ImportOptions,
    progress: &Progress,
) -> Result<Loaded, FileError> {
    let format = Format::of(file);
    let bytes = disk::read(file, largest(format));
    let loaded = bytes.and_then(|bytes| parse(&bytes, format, options, progress));
    loaded.inspect(|_| progress.finish()).map_err(|error| error.in_file(file))
}

/// As [`read`], for the content of a file that is already in memory.
pub fn read_bytes(
    bytes: &[u8],
    format: Format,
    options: &ImportOptions,
    progress: &Progress,
) -> Result<Loaded, FileError> {
    check_size(bytes.len() as u64, largest(Some(format)))?;
    parse(bytes, Some(format), options, progress).inspect(|_| progress.finish())
}

fn largest(format: Option<Format>) -> usize {
    match format {
        Some(Format::Svg | Format::Points) => LARGEST_IMPORT,
        _ => LARGEST_NATIVE_FILE,
    }
}

fn parse(
    bytes: &[u8],
    format: Option<Format>,
    options: &ImportOptions,
    progress: &Progress,
) -> Result<Loaded, FileError> {
    check_positive("tolerance", options.tolerance)?;
    progress.reach(0, 1)?;
    let unpacked = disk::unpack(bytes)?;
    let text = text::decode(unpacked.as_deref().unwrap_or(bytes))?;
    let content = text.content.trim_start_matches('\u{feff}');
    // Old editors end a file with Ctrl+Z, and some programs with a zero.
    let content = content.trim_end_matches(['\0', '\u{1a}']);
    if content.trim().is_empty() {
        return Err(FileError::because("the file is empty"));
    }
    let with_guess = |mut loaded: Loaded| {
        loaded.notes.extend(text.guessed_from_line.map(|line| {
            format!("Line {line} is not UTF-8, so the encoding was guessed; check the names.")
        }));
        loaded
    };
    let is_ours = content.trim_start().starts_with('{') && content.contains("\"hodo\"");
    let loaded = match if is_ours { Some(Format::Hodo) } else { format } {
        Some(Format::Hodo) => match text.guessed_from_line {
            // A wrong guess would spoil the names for good at the next save.
            Some(line) => Err(FileError::because("the text is not UTF-8; save the file as UTF-8")
                .at(format!("line {line}"))),
            None => native::parse(content),
        },
        Some(Format::Svg) => svg::parse(content, options, progress).map(with_guess),
        Some(Format::Points) => points::parse(content, progress).map(with_guess),
        _ => Err(FileError::because(
            "this kind of file cannot be opened; use .hodo, .svg, .svgz, .csv, .tsv or .txt",
        )),
    }?;
    progress.check().map(|()| loaded)
}
