//! What a document or a file may hold. Each limit is far above real use.

use hodo_core::{Complex, Segment};

use crate::FileError;

/// No coordinate of a segment's Bézier points is larger in magnitude than this.
pub const LARGEST_COORDINATE: f64 = 1e12;
/// The most segments in a document, over all its paths.
pub const MOST_SEGMENTS: usize = 1_000_000;

pub(crate) const MEGABYTE: usize = 1_000_000;
/// Room for [`MOST_SEGMENTS`] septics with every digit, each a path with a style.
pub(crate) const LARGEST_NATIVE_FILE: usize = 800 * MEGABYTE;
/// For SVG, DXF and point lists, packed or unpacked.
pub(crate) const LARGEST_IMPORT: usize = 128 * MEGABYTE;
/// The most cubics, pairs of arcs or rows in an export.
pub(crate) const MOST_OUTPUT: usize = 2 * MOST_SEGMENTS;

const MOST_LAYERS: usize = 10_000;
/// The most sizes of one pattern.
pub(crate) const MOST_SIZES: usize = 200;
pub(crate) const MOST_LABELS: usize = 100_000;
/// The most spans that the rules name, all together.
pub(crate) const MOST_RULED: usize = 5000;
/// The most lengths in a pattern of dashes.
pub(crate) const MOST_DASHES: usize = 32;
/// In characters. A name is copied for each path, so it must be short.
pub(crate) const LONGEST_NAME: usize = 255;
/// In characters.
pub(crate) const LONGEST_LABEL: usize = 2000;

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

pub(crate) fn check_counts(layers: usize, labels: usize) -> Result<(), FileError> {
    for (what, count, most) in [("layers", layers, MOST_LAYERS), ("labels", labels, MOST_LABELS)] {
        if count > most {
            return Err(FileError::because(format!("too many {what}: the limit is {most}")));
        }
    }
    Ok(())
}

pub(crate) fn check_page([low, high]: [Complex; 2]) -> Result<(), FileError> {
    [low, high].into_iter().try_for_each(check_point)?;
    if low.re < high.re && low.im < high.im {
        return Ok(());
    }
    Err(FileError::because("the page has no area; its lower left corner must come first"))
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

/// Refuses a step that would give a table too many rows.
pub(crate) fn check_rows(rows: f64) -> Result<(), FileError> {
    if rows > MOST_OUTPUT as f64 {
        return Err(FileError::because(format!(
            "this step needs too many rows ({rows:.1e}): the limit is {MOST_OUTPUT}; use a larger step"
        )));
    }
    Ok(())
}
