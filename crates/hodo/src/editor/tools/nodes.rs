//! Selecting nodes, and moving them.

use eframe::egui::CursorIcon;
use hodo_core::{Complex, Join, Path, PathPoint, Similarity};
use hodo_doc::Place;

use super::drag::Drag;
use super::transform_box::BoxHandle;
use super::{Pointer, Tool};
use crate::editor::actions::transform::{self, Transform};
use crate::editor::actions::{nodes, select};
use crate::editor::canvas::{Brush, Gesture, Glyph};
use crate::editor::command::Command;
use crate::editor::session::{Selection, Session};

/// More nodes than this in view would hide the curve. They show after zooming in.
const MOST_SHOWN: usize = 1500;

#[derive(Default)]
pub struct Nodes {
    drag: Drag,
    hovered: Option<Target>,
}

/// With the index of its path.
#[derive(Clone, Copy, PartialEq)]
enum Target {
    Node(usize, usize),
    Curve(usize, PathPoint),
    Box(BoxHandle),
}

impl Target {
    fn at(session: &Session, pointer: &Pointer, point: Complex) -> Option<Self> {
        let (document, shown) = (session.document(), &session.selected().paths);
        let on_curve =
            select::nearest(document, select::editable_paths(document), point, pointer.radius);
        // Where nodes coincide, one that is selected or on show is meant.
        let rank = |&(path, node, at): &(usize, usize, Complex)| {
            let (is_selected, is_shown) =
                (session.selected().has_node(path, node), shown.binary_search(&path).is_ok());
            (at - point).norm()
                - 0.01 * pointer.pixel * f64::from(u8::from(is_selected) + u8::from(is_shown))
        };
        let near = each_node(session, shown.iter().copied().chain(on_curve.map(|(path, _)| path)))
            .filter(|(.., at)| (at - point).norm_sqr() <= pointer.radius.powi(2));
        let node = near
            .min_by(|a, b| rank(a).total_cmp(&rank(b)))
            .map(|(path, node, _)| Self::Node(path, node));
        let handle = || {
            BoxHandle::at(session, pointer, point).filter(|_| !session.selected().nodes.is_empty())
        };
        node.or_else(|| handle().map(Self::Box))
            .or(on_curve.map(|(path, at)| Self::Curve(path, at)))
    }

    /// The nodes that a click on it selects. On a path whose nodes are not on show, it shows them.
    fn nodes(self, session: &Session) -> Vec<(usize, usize)> {
        match self {
            Self::Node(path, node) => vec![(path, node)],
            Self::Curve(path, at) if session.selected().paths.contains(&path) => {
                vec![
                    (path, at.segment),
                    (path, session.document().paths[path].path.end_node(at.segment)),
                ]
            }
            Self::Curve(..) | Self::Box(_) => Vec::new(),
        }
    }

    fn is_selected(self, session: &Session) -> bool {
        let nodes = self.nodes(session);
        !nodes.is_empty()
            && nodes.into_iter().all(|(path, node)| session.selected().has_node(path, node))
    }

    fn click(self, session: &mut Session, extends: bool) {
        let (Self::Node(path, _) | Self::Curve(path, _)) = self else { return };
        let (selected, clicked) = (session.selected(), self.nodes(session));
        let mut shown = if extends || selected.paths.contains(&path) {
            selected.paths.clone()
        } else {
            Vec::new()
        };
        shown.push(path);
        let others = selected.each_node().filter(|node| extends && !clicked.contains(node));
        let adds = !(extends && self.is_selected(session));
        let nodes = others.chain(clicked.iter().copied().filter(|_| adds));
        session.select(Selection::of_nodes(session.document(), &shown, nodes));
    }
}

/// The nodes of some paths, each with its path and its place.
fn each_node(
    session: &Session,
    paths: impl Iterator<Item = usize>,
) -> impl Iterator<Item = (usize, usize, Complex)> {
    paths.flat_map(|index| {
        let path = &session.document().paths[index].path;
        (0..path.node_count()).filter_map(move |node| Some((index, node, path.node(node)?)))
    })
}

/// Selects the nodes that a rubber band holds: those on show, or any if none are.
fn select_within(session: &mut Session, holds: impl Fn(Complex) -> bool, extends: bool) {
    let (document, selected) = (session.document(), session.selected());
    let paths = if selected.paths.is_empty() {
        select::editable_paths(document).collect()
    } else {
        selected.paths.clone()
    };
    let held = each_node(session, paths.into_iter())
        .filter(|(.., at)| holds(*at))
        .map(|(path, node, _)| (path, node));
    session.select(Selection::of_nodes(
        document,
        &selected.paths,
        held.chain(selected.each_node().filter(|_| extends)),
    ));
}

impl Tool for Nodes {
    fn adopt(&mut self, session: &mut Session) {
        if matches!(
            session.selection(),
            Selection::Paths(..) | Selection::Span(_) | Selection::Segment(_)
        ) {
            session.select(Selection::of_nodes(session.document(), &session.selected().paths, []));
        }
    }

    fn input(&mut self, session: &mut Session, pointer: &mut Pointer) {
        match pointer.gesture {
            Some(Gesture::Drag { began, at, ends }) => {
                if let Some(pressed) = began {
                    let target = Target::at(session, pointer, pressed);
                    let handle =
                        if let Some(Target::Box(handle)) = target { Some(handle) } else { None };
                    if let Some(target) = target.filter(|target| !target.is_selected(session)) {
                        target.click(session, false);
                    }
                    let has_hold = target.is_some() && !session.selected().nodes.is_empty();
                    self.drag = Drag::begin(session, pointer, handle, has_hold, pressed);
                }
                if let Some(holds) = self.drag.follow(session, pointer, at, ends) {
                    select_within(session, holds, pointer.extends);
                }
                return self.hovered = None;
            }
            Some(gesture @ (Gesture::Click(at) | Gesture::DoubleClick(at) | Gesture::Menu(at))) => {
                match (gesture, Target::at(session, pointer, at)) {
                    (Gesture::DoubleClick(_), Some(Target::Curve(path, at))) => {
                        if nodes::insert(session, path, at) {
                            Target::Node(path, at.segment + 1).click(session, false);
                        }
                    }
                    (Gesture::Menu(_), target)
                        if target.is_none_or(|target| target.is_selected(session)) => {}
                    (_, Some(target)) => target.click(session, pointer.extends),
                    (_, None) if session.selected().nodes.is_empty() => {
                        session.select(Selection::Nothing)
                    }
                    (_, None) => select_within(session, |_| false, pointer.extends),
                }
            }
            None => {}
        }
        if let Some(step) = pointer.nudge.filter(|_| !session.selected().nodes.is_empty()) {
            transform::apply(session, "Move", Transform::Exact(Similarity::translation(step)));
        }
        (self.drag, self.hovered) =
            (Drag::None, pointer.hover.and_then(|at| Target::at(session, pointer, at)));
    }

    fn paint(&self, brush: &Brush, session: &Session) {
        let (paths, selected, palette) =
            (&session.document().paths, session.selected(), brush.palette);
        if let Some(Target::Curve(path, at)) = self.hovered {
            brush.hover([&paths[path].path.segments()[at.segment]]);
        }
        if !selected.nodes.is_empty() && !self.drag.is_on() {
            let handle =
                if let Some(Target::Box(handle)) = self.hovered { Some(handle) } else { None };
            BoxHandle::paint_all(brush, session, handle);
        }
        let in_view = each_node(session, selected.paths.iter().copied())
            .filter(|(.., at)| brush.camera.rect.contains(brush.camera.screen(*at)));
        let mut shown: Vec<_> = in_view.collect();
        if shown.len() > MOST_SHOWN {
            shown.retain(|&(path, node, _)| selected.has_node(path, node));
        }
        if let Some(Target::Node(path, node)) = self.hovered {
            shown.extend(paths[path].path.node(node).map(|at| (path, node, at)));
        }
        for &(path, node, at) in shown.iter().rev().step_by(shown.len().div_ceil(MOST_SHOWN).max(1))
        {
            let glyph = match paths[path].join(node) {
                Some(Join::Corner) => Glyph::Diamond,
                Some(Join::Curvature) => Glyph::Circle,
                _ => Glyph::Square,
            };
            let is_hovered = self.hovered == Some(Target::Node(path, node));
            if paths[path].is_pinned(node) {
                brush.glyph(
                    Glyph::Circle,
                    at,
                    8.0,
                    palette.muted.gamma_multiply(0.35),
                    palette.muted,
                );
            }
            brush.handle(glyph, at, palette.accent, selected.has_node(path, node), is_hovered);
        }
        self.drag.paint(brush, session);
    }

    fn cursor(&self, _: &Session) -> CursorIcon {
        match self.hovered {
            _ if matches!(self.drag, Drag::Carry(_)) => CursorIcon::Grabbing,
            Some(Target::Node(..)) => CursorIcon::Grab,
            Some(Target::Curve(..)) => CursorIcon::PointingHand,
            Some(Target::Box(handle)) => handle.cursor(),
            None => CursorIcon::Default,
        }
    }

    fn hint(&self, session: &Session) -> Option<&'static str> {
        self.drag.hint().or(self.hovered.map(|target| match target {
            Target::Box(handle) => handle.hint(),
            Target::Curve(..) => "Click to select, or double-click to insert a node.",
            Target::Node(path, node) => {
                match session.document().paths.get(path).and_then(|named| named.join(node)) {
                    Some(Join::Corner) => "A corner. Drag to move it; Shift+S makes it smooth.",
                    Some(Join::Tangent) => {
                        "A smooth node, where the curvature may jump. Shift+Y evens that out."
                    }
                    Some(_) => {
                        "A smooth node with continuous curvature. Shift+C makes it a corner."
                    }
                    None => "An end of the path. Drag to move it.",
                }
            }
        }))
    }

    fn buttons(&self) -> &'static [(&'static str, Command)] {
        &[
            ("Insert", Command::InsertNode),
            ("Delete", Command::Delete),
            ("Split", Command::Split),
            ("Join", Command::Join),
            ("Pin", Command::Pin),
        ]
    }

    fn cancel(&mut self, _: &mut Session) -> bool {
        std::mem::take(&mut self.drag).is_on()
    }

    fn choose_next(&mut self, session: &mut Session, forward: bool) {
        let (document, selected) = (session.document(), session.selected());
        let next = match (selected.each_node().next(), selected.paths.first()) {
            (None, Some(&path)) => Some(Place { path, segment: 0 }),
            (present, _) => select::next(
                document,
                present.map(|(path, segment)| Place { path, segment }),
                forward,
                Path::node_count,
            ),
        };
        next.inspect(|place| Target::Node(place.path, place.segment).click(session, false));
    }
}
