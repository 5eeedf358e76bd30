//! Follows exact curves within a tolerance, by PH quintics, cubics or pairs of arcs.
//!
//! Corners and straight lines stay, and smooth joins stay smooth. Every result is measured
//! against its source, so the tolerance does not rest on an estimate.

mod bezier;
mod bezier_path;
mod biarc;
mod circular_arc;
mod extent;
mod mend;
mod offset;
mod outline;
mod piece;
pub(crate) mod polygon;
mod rational;
mod search;
mod shape;
mod trace;

use hodo_core::{Path, Segment};

pub(crate) use self::bezier::Cubic;
pub use self::bezier_path::{from_kurbo, to_kurbo};
pub(crate) use self::biarc::Biarc;
pub(crate) use self::circular_arc::CircularArc;
pub(crate) use self::extent::Extent;
pub(crate) use self::mend::SHORTEST_LOOP;
pub(crate) use self::offset::is_gentle;
pub(crate) use self::outline::Outline;
pub(crate) use self::piece::Piece;
pub(crate) use self::rational::{Control, HIGHEST_DEGREE, Rational, between};
pub(crate) use self::search::Origin;
use self::search::Search;
pub(crate) use self::shape::Shape;
use crate::{FileError, Progress, Units};

/// Below this share of the largest coordinate, a tolerance is lost in rounding.
const FINEST: f64 = 1e-13;

/// Outlines, each as a chain of shapes. The chain of an outline without length is empty.
pub(crate) struct Approximation<S> {
    pub chains: Vec<Vec<S>>,
    /// For each outline, which shapes stand in for its cubics and arcs.
    pub origins: Vec<Vec<Origin>>,
    /// How far the shapes and the outlines lie from each other, at most.
    pub deviation: f64,
}

/// The tolerance asked for, or else a ten-thousandth of the size but no more than 0.01 mm or px.
pub(crate) fn tolerance(
    asked: Option<f64>,
    extent: Extent,
    units: Units,
) -> Result<f64, FileError> {
    let finest = FINEST * extent.furthest();
    match asked {
        Some(asked) if asked < finest => Err(FileError::because(format!(
            "the tolerance is finer than the numbers of this drawing can hold; use {:.0e} or more",
            10.0 * finest
        ))),
        Some(asked) => Ok(asked),
        None => {
            let size = if extent.size() > 0.0 { extent.size() } else { 1.0 };
            let fine = 0.01 / units.millimetres().unwrap_or(1.0);
            Ok(fine.clamp(1e-8 * size, 1e-4 * size).max(10.0 * finest))
        }
    }
}

/// Fails, at once where that can be foreseen, if it takes more than `most` shapes.
pub(crate) fn approximate<S: Shape>(
    outlines: &[Outline],
    tolerance: f64,
    most: usize,
    progress: &Progress,
) -> Result<Approximation<S>, FileError> {
    let mut search = Search::new(outlines, tolerance, most, progress)?;
    let followed = outlines.iter().map(|outline| search.follow(outline));
    let (chains, origins) = followed.collect::<Result<_, _>>()?;
    Ok(Approximation { chains, origins, deviation: search.deviation })
}

/// PH quintics that follow each outline, where nobody watches the progress.
pub(crate) fn quintics(
    outlines: &[Outline],
    asked: Option<f64>,
    units: Units,
) -> Result<Vec<Vec<Segment>>, FileError> {
    let tolerance = tolerance(asked, Outline::extent(outlines), units)?;
    Ok(approximate(outlines, tolerance, crate::MOST_SEGMENTS, &Progress::default())?.chains)
}

/// The path of a chain of quintics; `None` if the chain is empty.
pub(crate) fn path(mut chain: Vec<Segment>, outline: &Outline) -> Result<Option<Path>, FileError> {
    chain.retain(|segment| segment.arc_length() > 0.0);
    let path = (!chain.is_empty()).then(|| Path::new(chain, outline.closed));
    path.transpose().map_err(FileError::because)
}
