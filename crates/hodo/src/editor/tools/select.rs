//! Selecting whole paths and labels, and moving, scaling and turning them.

use eframe::egui::CursorIcon;
use hodo_core::{Complex, Similarity};
use hodo_doc::{Document, Place};

use super::drag::Drag;
use super::transform_box::BoxHandle;
use super::{Pointer, Tool};
use crate::editor::actions::transform::{self, Transform};
use crate::editor::actions::{pieces, select};
use crate::editor::canvas::{Brush, Gesture};
use crate::editor::command::Command;
use crate::editor::session::{SHORT_PATH, Selection, Session};

#[derive(Default)]
pub struct Select {
    drag: Drag,
    handle: Option<BoxHandle>,
    hovered: Option<Item>,
}

/// What one click selects: the paths of a shape or a piece, or a label.
#[derive(Clone, Default)]
struct Item {
    paths: Vec<usize>,
    label: Option<usize>,
}

impl Item {
    fn at(document: &Document, point: Complex, radius: f64) -> Option<Self> {
        let on_line = select::nearest(document, select::editable_paths(document), point, radius);
        let label = select::label_at(document, point).filter(|_| on_line.is_none());
        match label {
            Some(_) => Some(Self { label, ..Self::default() }),
            None => select::shape_at(document, point, radius).map(|shape| {
                let piece = Some(document.piece_of(shape.start)).filter(|piece| !piece.is_empty());
                Self { paths: piece.unwrap_or_else(|| shape.collect()), label }
            }),
        }
    }

    fn is_selected(&self, session: &Session) -> bool {
        let selected = session.selected();
        self.paths.iter().any(|i| selected.paths.binary_search(i).is_ok())
            || self.label.is_some_and(|i| selected.labels.contains(&i))
    }
}

/// Selects paths and labels, besides the selected ones if it `extends` them.
fn choose(
    session: &mut Session,
    extends: bool,
    paths: impl Iterator<Item = usize>,
    labels: impl IntoIterator<Item = usize>,
) {
    let kept = |list: &[usize]| if extends { list.to_vec() } else { Vec::new() };
    let selected = session.selected();
    let (paths, labels) = (
        pieces::with_pieces(
            session.document(),
            &Vec::from_iter(paths.chain(kept(&selected.paths))),
        ),
        labels.into_iter().chain(kept(&selected.labels)),
    );
    session.select(Selection::of_paths(session.document(), paths, labels));
}

fn click(session: &mut Session, item: Item, extends: bool) {
    if !(extends && item.is_selected(session)) {
        return choose(session, extends, item.paths.into_iter(), item.label);
    }
    let selected = session.selected();
    let paths = selected.paths.iter().copied().filter(|i| !item.paths.contains(i));
    let labels = selected.labels.iter().copied().filter(|&i| Some(i) != item.label);
    session.select(Selection::of_paths(session.document(), paths, labels));
}

impl Select {
    fn begin_drag(&mut self, session: &mut Session, pointer: &Pointer, pressed: Complex) {
        let handle = BoxHandle::at(session, pointer, pressed);
        let item =
            Item::at(session.document(), pressed, pointer.radius).filter(|_| handle.is_none());
        // With Shift, a band can begin on a filled shape.
        let item = item.filter(|item| !pointer.extends || item.is_selected(session));
        if let Some(item) = item.clone().filter(|item| !item.is_selected(session)) {
            click(session, item, false);
        }
        self.drag =
            Drag::begin(session, pointer, handle, handle.is_some() || item.is_some(), pressed);
    }
}

impl Tool for Select {
    fn adopt(&mut self, session: &mut Session) {
        if matches!(
            session.selection(),
            Selection::Nodes(_) | Selection::Span(_) | Selection::Segment(_)
        ) {
            choose(session, true, 0..0, None);
        }
    }

    fn input(&mut self, session: &mut Session, pointer: &mut Pointer) {
        let radius = pointer.radius;
        let under = |session: &Session, at| Item::at(session.document(), at, radius);
        match pointer.gesture {
            Some(Gesture::Drag { began, at, ends }) => {
                began.inspect(|&pressed| self.begin_drag(session, pointer, pressed));
                if let Some(holds) = self.drag.follow(session, pointer, at, ends) {
                    let document = session.document();
                    let paths: Vec<_> = select::editable_paths(document)
                        .filter(|&i| document.paths[i].path.bounds().into_iter().all(&holds))
                        .collect();
                    let labels: Vec<_> = select::editable_labels(document)
                        .filter(|&i| document.labels[i].corners().into_iter().all(&holds))
                        .collect();
                    choose(session, pointer.extends, paths.into_iter(), labels);
                }
                return (self.handle, self.hovered) = (None, None);
            }
            Some(Gesture::Click(at) | Gesture::DoubleClick(at))
                if BoxHandle::at(session, pointer, at).is_none() =>
            {
                click(session, under(session, at).unwrap_or_default(), pointer.extends);
            }
            Some(Gesture::Menu(at)) => {
                if let Some(item) = under(session, at).filter(|item| !item.is_selected(session)) {
                    click(session, item, false);
                }
            }
            _ => {}
        }
        if let Some(step) = pointer.nudge {
            transform::apply(session, "Move", Transform::Exact(Similarity::translation(step)));
        }
        self.drag = Drag::None;
        self.handle = pointer.hover.and_then(|at| BoxHandle::at(session, pointer, at));
        self.hovered =
            pointer.hover.filter(|_| self.handle.is_none()).and_then(|at| under(session, at));
    }

    fn paint(&self, brush: &Brush, session: &Session) {
        if let Some(item) = self.hovered.as_ref().filter(|item| !item.is_selected(session)) {
            let segments =
                item.paths.iter().flat_map(|&i| session.document().paths[i].path.segments());
            brush.hover(segments.take(5 * SHORT_PATH));
        }
        match self.drag.is_on() {
            true => self.drag.paint(brush, session),
            false => BoxHandle::paint_all(brush, session, self.handle),
        }
    }

    fn cursor(&self, _: &Session) -> CursorIcon {
        let moves = self.hovered.is_some() || matches!(self.drag, Drag::Carry(_));
        self.handle
            .map_or(if moves { CursorIcon::Move } else { CursorIcon::Default }, BoxHandle::cursor)
    }

    fn hint(&self, _: &Session) -> Option<&'static str> {
        self.drag.hint().or(self.handle.map(BoxHandle::hint))
    }

    fn buttons(&self) -> &'static [(&'static str, Command)] {
        &[
            ("Duplicate", Command::Duplicate),
            ("Join", Command::Join),
            ("Reverse", Command::Reverse),
            ("Open", Command::OpenPath),
            ("Close", Command::ClosePath),
            ("Delete", Command::Delete),
        ]
    }

    fn cancel(&mut self, _: &mut Session) -> bool {
        std::mem::take(&mut self.drag).is_on()
    }

    fn choose_next(&mut self, session: &mut Session, forward: bool) {
        let present = session.selected().paths.first().map(|&path| Place { path, segment: 0 });
        let next = select::next(session.document(), present, forward, |_| 1);
        choose(session, false, next.map(|place| place.path).into_iter(), None);
    }
}
