//! What a document or a file may hold. Each limit is far above real use.

use hodo_core::{Complex, Segment};

use crate::{Document, FileError};

/// No coordinate of a segment's Bézier points is larger in magnitude than this.
pub const LARGEST_COORDINATE: f64 = 1e12;
/// The most segments in a document, over all its paths.
pub const MOST_SEGMENTS: usize = 1_000_000;

pub(crate) const MEGABYTE: usize = 1_000_000;
/// Room for [`MOST_SEGMENTS`] septics with every digit.
pub(crate) const LARGEST_NATIVE_FILE: usize = 400 * MEGABYTE;
/// For SVG and point lists, packed or unpacked.
pub(crate) const LARGEST_IMPORT: usize = 128 * MEGABYTE;
/// The most cubics, pairs of arcs or rows in an export.
pub(crate) const MOST_OUTPUT: usize = 2 * MOST_SEGMENTS;

pub(crate) fn check_point(point: Complex) -> Result<(), FileError> {
    if point.re.abs() <= LARGEST_COORDINATE && point.im.abs() <= LARGEST_COORDINATE {
        return Ok(());
    }
    Err(FileError::because(format!(
        "a coordinate is not finite or too large: the limit is ±{LARGEST_COORDINATE:e}"
    )))
}

pub(crate) fn check_segment(segment: &Segment) -> Result<(), FileError> {
    segment.control_points().iter().copied().try_for_each(check_point)
}

pub(crate) fn check_segment_count(count: usize) -> Result<(), FileError> {
    if count <= MOST_SEGMENTS {
        return Ok(());
    }
    Err(FileError::because(format!("too many segments: the limit is {MOST_SEGMENTS}")))
}

pub(crate) fn check_size(bytes: u64, limit: usize) -> Result<(), FileError> {
    if bytes <= limit as u64 {
        return Ok(());
    }
    Err(FileError::because(format!("the file is too large: the limit is {} MB", limit / MEGABYTE)))
}

/// Refuses an option, such as a tolerance, that is given but is no usable size.
pub(crate) fn check_positive(name: &str, value: Option<f64>) -> Result<(), FileError> {
    match value {
        Some(value) if !(value > 0.0 && value <= LARGEST_COORDINATE) => Err(FileError::because(
            format!("the {name} must be above 0 and at most {LARGEST_COORDINATE:e}, not {value:?}"),
        )),
        _ => Ok(()),
    }
}

pub(crate) fn check_document(document: &Document) -> Result<(), FileError> {
    check_segment_count(document.paths.iter().map(|named| named.path.segments().len()).sum())?;
    for (i, named) in document.paths.iter().enumerate() {
        for (j, segment) in named.path.segments().iter().enumerate() {
            check_segment(segment).map_err(|error| error.at(format!("path {i}, segment {j}")))?;
        }
    }
    Ok(())
}
