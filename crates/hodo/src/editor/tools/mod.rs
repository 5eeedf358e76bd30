//! What the pointer does to the drawing. Each tool is a small state machine behind [`Tool`].

mod arc;
mod circle;
mod drag;
mod figure;
mod line;
mod mark;
mod measure;
mod mirror;
mod nodes;
mod pen;
mod picture;
mod pointer;
mod rectangle;
mod select;
mod shape;
mod snap;
mod text;
mod transform_box;
mod walk;

use eframe::egui::{CursorIcon, Ui};
use hodo_core::{Complex, SpanModification};

use self::figure::Sketch;
use self::mirror::Mirror;
use self::pointer::Pointer;
use self::snap::Snap;
use super::canvas::{Brush, Input, Reach};
use super::command::Command;
use super::number::Quantity;
use super::session::{Selection, Session};
use super::tool_kind::ToolKind;

pub trait Tool {
    /// Turns the selection into the kind that it works on. This runs in every frame.
    fn adopt(&mut self, _: &mut Session) {}

    fn input(&mut self, session: &mut Session, pointer: &mut Pointer);

    fn paint(&self, brush: &Brush, session: &Session);

    fn cursor(&self, _: &Session) -> CursorIcon {
        CursorIcon::Crosshair
    }

    /// What the pointer can do now, if there is more to say than the tool's summary.
    fn hint(&self, _: &Session) -> Option<&'static str> {
        None
    }

    /// The commands that get a button above the canvas, with their short names.
    fn buttons(&self) -> &'static [(&'static str, Command)] {
        &[]
    }

    /// Its other controls above the canvas. Positions are written as a `coordinate`.
    fn options(&mut self, _: &mut Ui, _: &mut Session, _coordinate: Quantity) {}

    /// Whether its [panel](Self::panel) takes the place of the selection's.
    fn has_panel(&self) -> bool {
        false
    }

    fn panel(&mut self, _: &mut Ui, _: &mut Session, _coordinate: Quantity) -> Option<Command> {
        None
    }

    /// Gives up what is under way. Returns whether anything was.
    fn cancel(&mut self, session: &mut Session) -> bool;

    /// Whether it holds part of a path that is not yet in the document.
    fn is_drawing(&self) -> bool {
        false
    }

    /// Adds that path to the document, if it is enough of one.
    fn finish(&mut self, _: &mut Session) {}

    /// Takes back the last point of that path.
    fn take_back(&mut self) {}

    /// The index of the mark that it has chosen, which Delete removes in place of the selection.
    fn chosen_mark(&self, _: &Session) -> Option<usize> {
        None
    }

    /// Chooses the next or the previous thing that keys can move.
    fn choose_next(&mut self, _: &mut Session, _forward: bool) {}

    /// Inserts a node where the selection suggests.
    fn insert_node(&mut self, session: &mut Session) {
        super::actions::nodes::insert_between(session);
    }

    /// Pins what is chosen, or lets it go.
    fn toggle_pin(&mut self, session: &mut Session) {
        super::actions::spans::toggle_pins(session, &session.selected().nodes.clone());
    }

    /// Whether the wheel is its own for now, and does not zoom.
    fn takes_wheel(&self) -> bool {
        false
    }

    /// Where the handle under the pointer can take the curve, if a bound limits that.
    fn reach(&self, _: &Session) -> Option<Reach> {
        None
    }

    /// The drag of the point of a span that is under the pointer.
    fn span_reach(&self, _: &Session) -> Option<SpanModification> {
        None
    }
}

fn create(kind: ToolKind) -> Box<dyn Tool> {
    match kind {
        ToolKind::Select => Box::<select::Select>::default(),
        ToolKind::Shape => Box::<shape::Shape>::default(),
        ToolKind::Nodes => Box::<nodes::Nodes>::default(),
        ToolKind::Pen => Box::<pen::Pen>::default(),
        ToolKind::Line => Box::<Sketch<line::Line>>::default(),
        ToolKind::Rectangle => Box::<Sketch<rectangle::Rectangle>>::default(),
        ToolKind::Circle => Box::<Sketch<circle::Circle>>::default(),
        ToolKind::Arc => Box::<Sketch<arc::Arc>>::default(),
        ToolKind::Measure => Box::<measure::Measure>::default(),
        ToolKind::Mark => Box::<mark::Marker>::default(),
        ToolKind::Text => Box::<text::Text>::default(),
        ToolKind::Walk => Box::<walk::Walk>::default(),
        ToolKind::Picture => Box::<picture::Picture>::default(),
    }
}

/// The tool in use.
pub struct Tools {
    kind: ToolKind,
    pub tool: Box<dyn Tool>,
    /// What the pointer snapped to in the last frame.
    snapped: Option<Snap>,
    /// Whether the drag under way was cancelled, so that the rest of it does nothing.
    is_cancelled: bool,
    mirror: Mirror,
}

impl Default for Tools {
    fn default() -> Self {
        let kind = ToolKind::Shape;
        Self {
            kind,
            tool: create(kind),
            snapped: None,
            is_cancelled: false,
            mirror: Mirror::default(),
        }
    }
}

impl Tools {
    pub fn kind(&self) -> ToolKind {
        self.kind
    }

    pub fn switch(&mut self, kind: ToolKind, session: &mut Session) {
        if kind != self.kind {
            self.tool.finish(session);
            (self.kind, self.tool, self.snapped) = (kind, create(kind), None);
            self.tool.adopt(session);
        }
    }

    /// Returns how far the view should pan to keep what was taken under the pointer.
    pub fn handle_input(&mut self, session: &mut Session, mut input: Input) -> Complex {
        self.is_cancelled &= input.is_held || input.gesture.is_some();
        input.gesture.take_if(|_| self.is_cancelled);
        match self.kind {
            ToolKind::Shape | ToolKind::Nodes | ToolKind::Mark => {
                self.mirror.reflect(session, &mut input)
            }
            _ => self.mirror = Mirror::default(),
        }
        let mut pointer = Pointer::new(input);
        self.tool.adopt(session);
        self.tool.input(session, &mut pointer);
        self.snapped = pointer.snapped;
        self.mirror.vector(pointer.pan)
    }

    pub fn paint(&self, brush: &Brush, session: &Session) {
        self.tool.paint(brush, session);
        self.snapped.inspect(|snapped| snapped.paint(brush));
    }

    pub fn hint(&self, session: &Session) -> &'static str {
        let working = session.is_working().then_some("Working out the shape… Esc cancels.");
        working
            .or(self.snapped.map(|snapped| snapped.hint()))
            .or(self.tool.hint(session))
            .unwrap_or(self.kind.summary())
    }

    /// Gives up whatever is under way. With nothing under way, it lets go of the selection.
    pub fn cancel(&mut self, session: &mut Session) {
        let was_busy = session.proposal.take().is_some() || self.tool.cancel(session);
        if session.is_editing() {
            session.abort();
        } else if !was_busy {
            let (document, selected) = (session.document(), session.selected());
            session.select(match selected.nodes.is_empty() {
                true => Selection::Nothing,
                false => Selection::of_nodes(document, &selected.paths, []),
            });
        }
        self.is_cancelled = true;
    }
}
