//! Inserting, deleting and changing nodes.

use hodo_core::{Grip, Join};

use super::{Handle, Tool, Tools};
use crate::editor::session::Session;

impl Tools {
    /// The chosen node, and how the path passes it; `None` at an open end.
    pub fn chosen_node(&self, session: &Session) -> Option<(usize, Option<Join>)> {
        let Handle::Node(node) = self.chosen(session)? else { return None };
        Some((node, session.selected_path()?.join(node)))
    }

    /// Splits the selected segment at the chosen point, or else in the middle.
    pub fn insert_node_at_choice(&mut self, session: &mut Session) {
        match self.chosen(session) {
            Some(Handle::Grip(Grip::Point(t))) => self.insert_node(session, t),
            _ => self.insert_node(session, 0.5),
        }
    }

    pub(super) fn insert_node(&mut self, session: &mut Session, t: f64) {
        let Some(place) = session.selection() else { return };
        if session.change_path("Insert node", |path| path.with_node_inserted(place.segment, t)) {
            self.chosen = None;
            if self.tool == Tool::Nodes {
                self.choose(session, Handle::Node(place.segment + 1));
            }
        }
    }

    pub fn set_node_smooth(&mut self, session: &mut Session, smooth: bool) {
        let Some((node, Some(_))) = self.chosen_node(session) else {
            return session.inform("Choose a node between two segments first, with the Nodes tool");
        };
        match smooth {
            true => session.change_path("Smooth node", |path| path.with_smooth_node(node)),
            false => session.change_path("Corner node", |path| path.with_corner_node(node)),
        };
    }

    /// Deletes the pen's last point, the chosen node, or else the selected path.
    pub fn delete(&mut self, session: &mut Session) {
        if self.pen.is_drawing() {
            self.pen.take_back();
        } else if let Some((node, _)) = self.chosen_node(session) {
            if session.change_path("Delete node", |path| path.with_node_removed(node)) {
                self.chosen = None;
            }
        } else if self.tool == Tool::Nodes {
            session.inform("Choose a node to delete. The Move tool (M) deletes whole paths");
        } else {
            session.delete_path();
        }
    }
}
