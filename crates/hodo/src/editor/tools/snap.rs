//! Finding the point of the drawing that the pointer means.

use hodo_core::{ArcLength, Complex, Segment};
use hodo_doc::Document;

use crate::editor::canvas::{Brush, Glyph};

/// Crossings are looked for among this many of the nearest segments.
const MOST_CROSSED: usize = 6;
/// A curve catches the pointer within this share of the distance at which a point does.
const CURVE_REACH: f64 = 0.6;

/// Whether a node of a path, or with `None` its curve, is to be passed over.
pub type Skip<'a> = &'a dyn Fn(usize, Option<usize>) -> bool;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Feature {
    End,
    Node,
    Crossing,
    Midpoint,
    Curve,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Snap {
    pub at: Complex,
    feature: Feature,
}

impl Snap {
    fn description(self) -> (Glyph, &'static str, &'static str) {
        match self.feature {
            Feature::End => (Glyph::Square, "end", "Snapped to the end of a path."),
            Feature::Node => (Glyph::Square, "node", "Snapped to a node."),
            Feature::Crossing => (Glyph::Cross, "crossing", "Snapped to a crossing."),
            Feature::Midpoint => {
                (Glyph::Diamond, "midpoint", "Snapped to the midpoint of a segment.")
            }
            Feature::Curve => (Glyph::Circle, "on path", "Snapped to a path."),
        }
    }

    pub fn hint(self) -> &'static str {
        self.description().2
    }

    pub fn paint(self, brush: &Brush) {
        let ((glyph, name, _), colour) = (self.description(), brush.palette.offset);
        brush.glyph(glyph, self.at, 6.0, Default::default(), colour);
        brush.label(self.at, Complex::new(-1.0, 1.0), name.to_owned(), colour);
    }
}

/// The nearest special point of the shown paths within a radius, or else the nearest of all.
pub fn find(document: &Document, point: Complex, radius: f64, skip: Skip) -> Option<Snap> {
    let hidden = document.layers_where(|layer| layer.hidden);
    let (mut nodes, mut near) = (Vec::new(), Vec::<(&Segment, f64, f64)>::new());
    for (index, named) in
        document.paths.iter().enumerate().filter(|(_, named)| !hidden.contains(&named.layer))
    {
        for (i, segment) in named.path.segments().iter().enumerate() {
            let Some((t, distance)) = segment.nearest_within(point, radius) else { continue };
            near.extend((!skip(index, None)).then_some((segment, t, distance)));
            for node in
                [i, named.path.end_node(i)].into_iter().filter(|&node| !skip(index, Some(node)))
            {
                let feature = if named.join(node).is_some() { Feature::Node } else { Feature::End };
                nodes.extend(named.path.node(node).map(|at| Snap { at, feature }));
            }
        }
    }
    near.sort_by(|a, b| a.2.total_cmp(&b.2));
    near.truncate(MOST_CROSSED);

    let mut others = Vec::new();
    for (k, &(segment, ..)) in near.iter().enumerate() {
        let crossings = near[..k].iter().flat_map(|(other, ..)| segment.crossings(other));
        others.extend(
            crossings.map(|[t, _]| Snap { at: segment.point(t), feature: Feature::Crossing }),
        );
        let middle = ArcLength::new(segment).parameter(segment.arc_length() / 2.0);
        others.push(Snap { at: segment.point(middle), feature: Feature::Midpoint });
    }
    let away = |snap: &Snap| (snap.at - point).norm();
    let nearest = |snaps: Vec<Snap>| {
        snaps
            .into_iter()
            .filter(|snap| away(snap) <= radius)
            .min_by(|a, b| away(a).total_cmp(&away(b)))
    };
    let on_curve = near.first().filter(|(.., distance)| *distance <= CURVE_REACH * radius);
    nearest(nodes)
        .or(nearest(others))
        .or(on_curve.map(|(segment, t, _)| Snap { at: segment.point(*t), feature: Feature::Curve }))
}
