//! The drags that the Select and Nodes tools share: a rubber band, and a move, a scale or a turn.

use std::collections::BTreeSet;

use hodo_core::{Complex, Similarity};
use hodo_doc::Jam;

use super::pointer::{Pointer, round_angle};
use super::transform_box::{BoxHandle, point_of};
use crate::editor::actions::transform::{self, Transform};
use crate::editor::canvas::{Brush, outline};
use crate::editor::number::Quantity;
use crate::editor::session::{Session, bounds_of};

/// More segments than this follow a drag as an outline, and move when it ends.
const MOST_LIVE: usize = 1000;

/// A drag of the selection, or of a handle of its box.
pub struct Carry {
    handle: Option<BoxHandle>,
    /// The box when the button went down at `pressed`.
    bounds: [Complex; 2],
    pressed: Complex,
    /// The node that snaps in a move.
    lead: Complex,
    /// The selected paths as polylines, if they stay where they are until the drag ends.
    ghost: Option<Vec<Vec<Complex>>>,
    /// The paths that share a clearance with the selection.
    kept_apart: BTreeSet<usize>,
    /// How far a move has got.
    jam: Jam,
    transform: Transform,
    at: Complex,
}

impl Carry {
    /// Without a handle it is a move.
    pub fn begin(
        session: &Session,
        handle: Option<BoxHandle>,
        pressed: Complex,
        pixel: f64,
    ) -> Option<Self> {
        let (document, selected) = (session.document(), session.selected());
        let paths = || selected.paths.iter().map(|&i| &document.paths[i].path);
        let nodes: Vec<_> = match selected.nodes.is_empty() {
            true => paths()
                .flat_map(|path| (0..path.node_count()).filter_map(|node| path.node(node)))
                .collect(),
            false => selected
                .each_node()
                .filter_map(|(i, node)| document.paths[i].path.node(node))
                .collect(),
        };
        let size = if selected.nodes.is_empty() { selected.size } else { nodes.len() };
        let stretches = matches!(handle, Some(BoxHandle::Scale([x, y])) if x * y == 0.0);
        let polyline = |path: &hodo_core::Path| {
            let flatten = |segment: &hodo_core::Segment| {
                let points = segment.control_points();
                let steps =
                    points.steps_within(0.5 * pixel).clamp(1, (20 * MOST_LIVE / size).clamp(1, 64));
                (1..=steps).map(move |i| points.point(i as f64 / steps as f64))
            };
            path.node(0).into_iter().chain(path.segments().iter().flat_map(flatten)).collect()
        };
        let away = |node: &Complex| (node - pressed).norm_sqr();
        Some(Self {
            handle,
            bounds: selected.bounds(document)?,
            pressed,
            lead: nodes
                .iter()
                .copied()
                .min_by(|a, b| away(a).total_cmp(&away(b)))
                .unwrap_or(pressed),
            ghost: (stretches || size > MOST_LIVE).then(|| paths().map(polyline).collect()),
            kept_apart: kept_apart(session),
            jam: Jam::new(Complex::ZERO),
            transform: Transform::Exact(Similarity::IDENTITY),
            at: pressed,
        })
    }

    /// Follows the pointer. `ends` says whether the button has come up.
    pub fn follow(
        &mut self,
        session: &mut Session,
        pointer: &mut Pointer,
        at: Complex,
        ends: bool,
    ) {
        let transform = self.wanted(session, pointer, at).unwrap_or(self.transform);
        let is_new = std::mem::replace(&mut self.transform, transform) != transform;
        self.at = at;
        let is_due = if self.ghost.is_some() { ends } else { is_new };
        if is_due {
            let step = match self.handle {
                None => "Move",
                Some(BoxHandle::Scale(_)) => "Scale",
                Some(BoxHandle::Turn) => "Rotate",
            };
            if self.ghost.is_some() {
                return transform::apply(session, step, transform);
            } else if self.handle.is_some() {
                transform::redo(session, step, transform);
                return;
            }
            let go = |shift| {
                transform::redo(session, step, Transform::Exact(Similarity::translation(shift)))
            };
            self.jam.follow(transform.point(Complex::ZERO), pointer.pixel / 4.0, go);
        }
    }

    fn wanted(&self, session: &Session, pointer: &mut Pointer, at: Complex) -> Option<Transform> {
        let (selected, centre) = (session.selected(), point_of(self.bounds, [0.0; 2]));
        let moves = |path: usize, node: Option<usize>| match node {
            Some(node) if !selected.nodes.is_empty() => selected.has_node(path, node),
            _ if !selected.nodes.is_empty() => {
                selected.nodes.binary_search_by_key(&path, |(i, _)| *i).is_ok()
            }
            _ => selected.paths.binary_search(&path).is_ok(),
        };
        // A curve that is being pushed away, or kept clear of, is nothing to snap to.
        let avoids = |path, node| moves(path, node) || self.kept_apart.contains(&path);
        let mut carried = |from: Complex, pivot| {
            pointer.snap_except(session.document(), from + (at - self.pressed), pivot, &avoids)
        };
        Some(match self.handle {
            None => Transform::Exact(Similarity::translation(
                carried(self.lead, Some(self.lead)) - self.lead,
            )),
            Some(BoxHandle::Turn) => {
                let angle = ((at - centre) * (self.pressed - centre).conj()).arg();
                Transform::Exact(Similarity::rotation(
                    if pointer.constrains { round_angle(angle) } else { angle },
                    centre,
                ))
            }
            Some(BoxHandle::Scale([x, y])) => {
                let from = point_of(self.bounds, [x, y]);
                let to = carried(from, None);
                let fixed = if pointer.extends { centre } else { point_of(self.bounds, [-x, -y]) };
                let (old, new) = (from - fixed, to - fixed);
                let factors = match [x, y] {
                    [_, 0.0] => [new.re / old.re, 1.0],
                    [0.0, _] => [1.0, new.im / old.im],
                    _ => [(new / old).re; 2],
                };
                // On its way to a mirror image it passes through nothing.
                factors
                    .iter()
                    .all(|factor| factor.abs() * old.norm() > pointer.pixel / 2.0)
                    .then_some(())?;
                Transform::scaling(factors, fixed)
            }
        })
    }

    pub fn paint(&self, brush: &Brush, session: &Session) {
        brush.stroke(1.0, brush.palette.accent, |trace| {
            for line in self.ghost.iter().flatten() {
                trace.polyline(line.iter().map(|&point| self.transform.point(point)));
            }
        });
        let (length, share) =
            (brush.camera.coordinate(session), Quantity::new(100.0, "%").with_digits(4));
        let image = |vector: Complex| {
            self.transform.point(self.lead + vector) - self.transform.point(self.lead)
        };
        let text = match self.handle {
            None => {
                let shift = self.transform.point(self.lead) - self.lead;
                format!("{}, {}", length.figure(shift.re), length.text(shift.im))
            }
            Some(BoxHandle::Turn) => Quantity::ANGLE.signed(image(Complex::ONE).arg()),
            Some(BoxHandle::Scale([0.0, _])) => share.text(100.0 * image(Complex::I).im),
            Some(BoxHandle::Scale(_)) => share.text(100.0 * image(Complex::ONE).re),
        };
        brush.label(
            self.at + Complex::new(1.0, -1.0) * brush.camera.length(10.0),
            Complex::new(1.0, -1.0),
            text,
            brush.palette.ink,
        );
    }
}

fn kept_apart(session: &Session) -> BTreeSet<usize> {
    let (document, selected) = (session.document(), &session.selected().paths);
    let rules = document.rules.iter().filter(|rule| rule.is_on && rule.kind.has_obstacles());
    let paths = rules.map(|rule| rule.paths().filter_map(|id| document.path_index(id)));
    paths
        .filter(|indices| indices.clone().any(|i| selected.binary_search(&i).is_ok()))
        .flatten()
        .collect()
}

/// What a drag of the Select or the Nodes tool is doing.
#[derive(Default)]
pub enum Drag {
    #[default]
    None,
    /// With two opposite corners.
    Band([Complex; 2]),
    Carry(Box<Carry>),
}

impl Drag {
    /// Carries the selection if it `has_hold` of it, and else draws a rubber band.
    pub fn begin(
        session: &Session,
        pointer: &Pointer,
        handle: Option<BoxHandle>,
        has_hold: bool,
        pressed: Complex,
    ) -> Self {
        let carry =
            has_hold.then(|| Carry::begin(session, handle, pressed, pointer.pixel)).flatten();
        carry.map_or(Self::Band([pressed; 2]), |carry| Self::Carry(carry.into()))
    }

    /// When a rubber band ends, this returns the test of whether it holds a point.
    pub fn follow(
        &mut self,
        session: &mut Session,
        pointer: &mut Pointer,
        at: Complex,
        ends: bool,
    ) -> Option<impl Fn(Complex) -> bool + use<>> {
        match self {
            Self::None => {}
            Self::Band([_, corner]) => *corner = at,
            Self::Carry(carry) => carry.follow(session, pointer, at, ends),
        }
        let Self::Band(corners) = ends.then(|| std::mem::take(self))? else { return None };
        let [low, high] = bounds_of(corners)?;
        Some(move |p: Complex| {
            (low.re..=high.re).contains(&p.re) && (low.im..=high.im).contains(&p.im)
        })
    }

    pub fn is_on(&self) -> bool {
        !matches!(self, Self::None)
    }

    pub fn hint(&self) -> Option<&'static str> {
        match self {
            Self::None => None,
            Self::Band(_) => Some("All that is wholly inside the box will be selected."),
            Self::Carry(carry) => Some(
                carry.handle.map_or("Ctrl or Shift snaps to 15°. Esc cancels.", BoxHandle::hint),
            ),
        }
    }

    pub fn paint(&self, brush: &Brush, session: &Session) {
        match self {
            Self::None => {}
            Self::Band(corners) => {
                brush.stroke(1.0, brush.palette.accent, |trace| trace.polyline(outline(*corners)))
            }
            Self::Carry(carry) => carry.paint(brush, session),
        }
    }
}
