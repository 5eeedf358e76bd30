//! What a document or a file may hold. Each limit is far above real use.

use hodo_core::{Complex, Segment};

use crate::{Document, FileError, Label, Style};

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
const MOST_LABELS: usize = 100_000;
/// The most spans that the rules name, all together.
const MOST_RULED: usize = 5000;
const MOST_OFFSETS: usize = 5000;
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

pub(crate) fn check_style(style: &Style) -> Result<(), FileError> {
    let refuse = |cause: &str| Err(FileError::because(cause));
    let opacities = [style.stroke.as_ref().map(|s| s.opacity), style.fill.map(|f| f.opacity)];
    if !opacities.iter().flatten().all(|opacity| (0.0..=1.0).contains(opacity)) {
        return refuse("an opacity must be from 0 to 1");
    }
    let Some(stroke) = &style.stroke else { return Ok(()) };
    let others = [stroke.width, stroke.mitre_limit, stroke.dash_offset.abs()];
    if !stroke.dashes.iter().chain(&others).all(|x| (0.0..=LARGEST_COORDINATE).contains(x)) {
        return refuse("a stroke's width or dash is negative, not finite or too large");
    }
    let count = stroke.dashes.len();
    if count % 2 == 1
        || count > MOST_DASHES
        || (count > 0 && stroke.dashes.iter().all(|&x| x == 0.0))
    {
        return refuse(&format!(
            "dashes need an even number of lengths, at most {MOST_DASHES}, not all 0"
        ));
    }
    Ok(())
}

pub(crate) fn check_label(label: &Label) -> Result<(), FileError> {
    check_positive("size of a label", Some(label.size))?;
    [label.at, label.angle.into()].into_iter().try_for_each(check_point)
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

pub(crate) fn check_document(document: &Document) -> Result<(), FileError> {
    check_segment_count(document.paths.iter().map(|named| named.path.segments().len()).sum())?;
    check_counts(document.layers.len(), document.labels.len())?;
    document.labels.iter().try_for_each(check_label)?;
    if document.rules.iter().map(|rule| rule.paths().count()).sum::<usize>() > MOST_RULED {
        return Err(FileError::because(format!(
            "too many rules: they may name {MOST_RULED} spans"
        )));
    }
    for (k, rule) in document.rules.iter().enumerate() {
        rule.check_form().map_err(|cause| FileError::because(cause).at(format!("rule {k}")))?;
    }
    if document.offsets.iter().map(|offset| 1 + offset.exceptions.len()).sum::<usize>()
        > MOST_OFFSETS
    {
        return Err(FileError::because(format!(
            "too many offsets: the limit is {MOST_OFFSETS}, with the spans that they name"
        )));
    }
    for (k, offset) in document.offsets.iter().enumerate() {
        offset.check().map_err(|error| error.at(format!("offset {k}")))?;
    }
    document.underlay.as_ref().map_or(Ok(()), crate::Underlay::check)?;
    document.page.map_or(Ok(()), check_page)?;
    for (i, named) in document.paths.iter().enumerate() {
        check_style(&named.style).map_err(|error| error.at(format!("path {i}")))?;
        for (j, segment) in named.path.segments().iter().enumerate() {
            check_segment(segment).map_err(|error| error.at(format!("path {i}, segment {j}")))?;
        }
    }
    Ok(())
}
