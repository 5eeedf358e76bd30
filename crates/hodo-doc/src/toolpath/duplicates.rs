//! Paths that are drawn twice.

use hodo_core::Path;

use crate::Document;
use crate::approximate::Extent;
use crate::model::boxes::Boxes;

/// Two paths are the same if they lie within so many of the usual tolerances of each other. Each
/// may have been fitted on its own.
const TOLERANCES: f64 = 2.0;
/// So many points of a path are held against the other, at most.
const SAMPLES: usize = 64;

/// Takes out of a list each path that repeats an earlier one, whatever its start and direction,
/// and returns those.
pub(super) fn remove(document: &Document, paths: &mut Vec<usize>) -> Vec<usize> {
    let curves: Vec<_> = paths.iter().map(|&i| &document.paths[i].path).collect();
    let bounds: Vec<_> = curves.iter().map(|path| path.bounds()).collect();
    let corners = Boxes::new(bounds.iter().map(|[low, _]| [*low; 2]));
    let Extent { low, high } = bounds.iter().flatten().copied().collect();
    let slack = TOLERANCES * document.usual_tolerance([low, high]);
    let is_copy = |k: usize| {
        let is_same = |&j: &usize| {
            j < k
                && (bounds[j][1] - bounds[k][1]).norm() <= 2.0 * slack
                && lies_on(curves[k], curves[j], slack)
                && lies_on(curves[j], curves[k], slack)
        };
        corners.near(bounds[k][0], slack).iter().any(is_same)
    };
    let mut are_copies = (0..paths.len()).map(is_copy);
    paths.extract_if(.., |_| are_copies.next() == Some(true)).collect()
}

fn lies_on(path: &Path, other: &Path, slack: f64) -> bool {
    let segments = path.segments().iter().step_by(path.segments().len().div_ceil(SAMPLES));
    let mut points = segments.flat_map(|segment| [0.0, 0.25, 0.5, 0.75].map(|t| segment.point(t)));
    path.is_closed() == other.is_closed()
        && (path.arc_length() - other.arc_length()).abs() <= 1e-3 * path.arc_length()
        && points.all(|point| other.nearest_within(point, slack).is_some())
}
