//! `--slide`: an end of a span that moves along a line.

use hodo_core::Complex;
use hodo_doc::{NamedPath, Slide, SpanPlace};

use super::failure::Failure;
use super::nodes::renumbered;
use super::number::finite;

/// A node, and the direction of its line if one is given.
#[derive(Clone, Copy)]
pub(super) struct SlidingEnd(usize, Option<Complex>);

pub(super) fn sliding_end(text: &str) -> Result<SlidingEnd, String> {
    let expected = || "expected a node such as 2, or one with a direction such as 2@0,1".to_owned();
    let (node, direction) = text.split_once('@').map_or((text, None), |(a, b)| (a, Some(b)));
    let direction = direction.map(|text| {
        let (x, y) = text.split_once(',').ok_or_else(expected)?;
        Ok::<_, String>(Complex::new(finite(x)?, finite(y)?))
    });
    Ok(SlidingEnd(node.parse().map_err(|_| expected())?, direction.transpose()?))
}

/// For the start and the end of a span: how it is stored if it slides, and its direction.
/// The nodes were typed for the first of two states of its path.
pub(super) fn slides(
    given: &[SlidingEnd],
    [typed_for, named]: [&NamedPath; 2],
    place: SpanPlace,
) -> Result<[Option<(Slide, Complex)>; 2], Failure> {
    let (ends, mut slides) = (place.ends(&named.path), [None; 2]);
    for &SlidingEnd(typed, direction) in given {
        // In a closed path, the node after the last is the first again.
        let node = renumbered([typed_for, named], typed);
        let node = if named.path.is_closed() && node == named.path.node_count() { 0 } else { node };
        let cannot = |cause: &str| Failure::Usage(format!("node {typed} cannot slide: {cause}"));
        let others = || format!("the span ends at the nodes {} and {}", ends[0], ends[1]);
        let side = ends.iter().position(|end| *end == node).ok_or_else(|| cannot(&others()))?;
        let along = named.slide_direction(place, side, direction).map_err(cannot)?;
        if slides[side].replace((Slide::new(named, node, direction), along)).is_some() {
            return Err(Failure::Usage(format!("--slide names node {typed} twice")));
        }
    }
    Ok(slides)
}
