//! The panel of the Mark tool.

use eframe::egui::Ui;
use hodo_doc::{MarkKind, PathAnchor, PlacedMark, Placement};

use super::{Marker, change};
use crate::editor::actions::marks;
use crate::editor::command::Command;
use crate::editor::number::Quantity;
use crate::editor::session::{Session, path_name};
use crate::editor::theme::{heading, remark};
use crate::editor::widgets::{action_field, choice, number_field, plain, row, warning};

const KINDS: [(MarkKind, &str, &str); 3] = [
    (MarkKind::Tab, "Tab", "A bridge that a cut leaves between the part and the waste."),
    (MarkKind::Notch, "Notch", "A place at which two seams are matched."),
    (MarkKind::Point, "Point", "Any other place, such as that of a clip."),
];

#[derive(Clone, Copy, PartialEq)]
enum Keeps {
    Point,
    Start,
    End,
    Match,
}

const KEEPS: [(Option<Keeps>, &str, &str); 4] = [
    (Some(Keeps::Point), "Point", "It goes with its point of the curve."),
    (Some(Keeps::Start), "Start", "It keeps its length from the start of its edge."),
    (Some(Keeps::End), "End", "It keeps its length from the end of its edge."),
    (
        Some(Keeps::Match),
        "Match",
        "It stays as far along its edge as another mark is along its own. Click that one.",
    ),
];

impl Marker {
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        session: &mut Session,
        length: Quantity,
    ) -> Option<Command> {
        let chosen = self.chosen(session.document());
        let on = chosen
            .map(|placed| format!(" on {}", plain(&path_name(session.document(), placed.path))));
        ui.label(heading(format!("Mark{}", on.unwrap_or_default())));
        let kind =
            choice(ui, chosen.map_or(self.kind(session.document()), |placed| placed.kind), &KINDS);
        self.kind = kind.or(self.kind);
        let Some(placed) = chosen else {
            ui.label(remark("Click a path to put one there, or click a mark to change it."));
            return None;
        };
        let mut mark = session.document().marks[placed.mark].clone();
        if let Some(kind) = kind {
            mark.kind = kind;
            marks::replace(session, "Change mark", placed.mark, mark.clone());
        }
        if placed.is_broken {
            warning(ui, "Its edge has become too short for it. Drag it, or type another length.");
        }
        if let Some(placement) = self.placement(ui, session, placed, length) {
            mark.placement = placement;
            change(session, "Move mark", placed.mark, mark.clone());
        }
        ui.separator();
        // Tabs hold a whole part, and other marks belong to one edge.
        let (own, whole) =
            (session.document().locate(mark.span)?, session.document().whole(placed.path));
        let tip = "So many at equal steps, in place of the marks of this kind there.";
        let field =
            |ui: &mut Ui| action_field(ui, "Number of marks", "how many", Quantity::new(1.0, ""));
        if let Some(count) = row(ui, "Spread evenly", tip, field) {
            marks::spread(
                session,
                &[if placed.kind == MarkKind::Tab { whole } else { own }],
                placed.kind,
                count,
            );
        }
        ui.button("Delete mark").clicked().then_some(Command::Delete)
    }

    /// Returns what the mark is to keep, if that was changed.
    fn placement(
        &mut self,
        ui: &mut Ui,
        session: &Session,
        placed: PlacedMark,
        length: Quantity,
    ) -> Option<Placement> {
        let (named, old) = (
            &session.document().paths[placed.path],
            session.document().marks[placed.mark].placement,
        );
        let mut new = None;
        for (side, name) in ["From the start", "From the end"].into_iter().enumerate() {
            let is_asked = matches!(old, Placement::Along(_))
                && old.is_from_end() == (side == 1)
                && placed.is_broken;
            let shown = match old {
                Placement::Along(asked) if is_asked => asked.abs(),
                _ => placed.distances[side],
            };
            let tip = "The exact length along its edge. It keeps one that you type.";
            let typed = row(ui, name, tip, |ui| number_field(ui, name, shown, length));
            new =
                typed.map(|typed| Placement::Along(if side == 0 { typed } else { -typed })).or(new);
        }
        let keeps = match old {
            _ if self.is_matching => Some(Keeps::Match),
            Placement::Point(_) => Some(Keeps::Point),
            Placement::Along(_) => Some(if old.is_from_end() { Keeps::End } else { Keeps::Start }),
            Placement::Matched { .. } => Some(Keeps::Match),
            _ => None,
        };
        ui.label(remark("When its edge changes, it goes by:"));
        if let Some(keeps) = choice(ui, keeps, &KEEPS).flatten() {
            self.is_matching = keeps == Keeps::Match;
            new = match keeps {
                Keeps::Point => Some(Placement::Point(PathAnchor::at(
                    named,
                    named.path.at_length(placed.along),
                ))),
                Keeps::Start => Some(Placement::Along(placed.distances[0])),
                Keeps::End => Some(Placement::Along(-placed.distances[1])),
                Keeps::Match => None,
            };
        }
        if let Placement::Matched { source, ease, from_end } = old {
            let tip = "How much further along it is than the other mark.";
            let typed =
                row(ui, "Ease", tip, |ui| number_field(ui, "Ease of the mark", ease, length));
            new = typed.map(|ease| Placement::Matched { source, ease, from_end }).or(new);
        }
        new
    }
}
