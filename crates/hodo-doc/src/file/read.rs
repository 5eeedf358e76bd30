//! Reading a file of any format.

use std::path::Path;

use crate::import::{dxf, join, points, svg, text};
use crate::limits::{LARGEST_IMPORT, LARGEST_NATIVE_FILE, check_size};
use crate::{FileError, Format, ImportOptions, Loaded, Progress, disk, native};

/// Reads a `.hodo` file, an SVG or DXF drawing or a list of points, by its extension.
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
        Some(Format::Svg | Format::Dxf | Format::Points | Format::Airfoil) => LARGEST_IMPORT,
        _ => LARGEST_NATIVE_FILE,
    }
}

fn parse(
    bytes: &[u8],
    format: Option<Format>,
    options: &ImportOptions,
    progress: &Progress,
) -> Result<Loaded, FileError> {
    options.check()?;
    progress.reach(0, 1)?;
    let unpacked = disk::unpack(bytes)?;
    let bytes = unpacked.as_deref().unwrap_or(bytes);
    // A DXF file names its own encoding, or is no text at all.
    let is_dxf = format == Some(Format::Dxf) && !bytes.trim_ascii_start().starts_with(b"{");
    let mut loaded = if is_dxf {
        dxf::parse(bytes, options, progress)
    } else {
        parse_text(bytes, format, options, progress)
    }?;
    loaded.document.enrol(&mut Default::default());
    progress.check().map(|()| loaded)
}

fn parse_text(
    bytes: &[u8],
    format: Option<Format>,
    options: &ImportOptions,
    progress: &Progress,
) -> Result<Loaded, FileError> {
    let text = text::decode(bytes)?;
    let content = text.content.trim_start_matches('\u{feff}');
    // Old editors end a file with Ctrl+Z, and some programs with a zero.
    let content = content.trim_end_matches(['\0', '\u{1a}']);
    if content.trim().is_empty() {
        return Err(FileError::empty());
    }
    let with_guess = |mut loaded: Loaded| {
        loaded.notes.extend(text.guessed_from_line.map(|line| {
            format!("Line {line} is not UTF-8, so the encoding was guessed; check the names.")
        }));
        loaded
    };
    let is_ours = content.trim_start().starts_with('{') && content.contains("\"hodo\"");
    match if is_ours { Some(Format::Hodo) } else { format } {
        Some(Format::Hodo) => match text.guessed_from_line {
            // A wrong guess would spoil the names for good at the next save.
            Some(line) => Err(FileError::because("the text is not UTF-8; save the file as UTF-8")
                .at(format!("line {line}"))),
            None => {
                let mut loaded = native::parse(content)?;
                if let Some(factor) = options.scale {
                    loaded.document = loaded.document.scaled(factor)?;
                }
                join::paths(loaded, options.join)
            }
        },
        Some(Format::Svg) => svg::parse(content, options, progress).map(with_guess),
        Some(Format::Points | Format::Airfoil) => {
            join::paths(points::parse(content, options, progress).map(with_guess)?, options.join)
        }
        Some(Format::Dxf) => dxf::parse(bytes, options, progress),
        _ => Err(FileError::because(
            "this kind of file cannot be opened; use .hodo, .svg, .svgz, .dxf, .csv, .tsv, .txt \
             or .dat",
        )),
    }
}
