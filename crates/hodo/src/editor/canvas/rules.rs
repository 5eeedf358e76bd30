//! The rules on the canvas: a label for each, whose value can be typed over, and where they bear.

use std::collections::BTreeSet;

use eframe::egui::{
    CursorIcon, FontId, Id, Rect, Role, Sense, Stroke, StrokeKind, Ui, UiBuilder, Vec2, WidgetInfo,
    vec2,
};
use hodo_core::Complex;
use hodo_doc::{Document, Rule, RuleId, RuleKind};

use super::room::Spot;
use super::{Brush, Glyph};
use crate::editor::actions::rules;
use crate::editor::number::Quantity;
use crate::editor::session::{PART, Session};
use crate::editor::widgets::{focus_field, has_focus, number_field};
use crate::wording::Wording;

/// With up to so many rules, each has its label.
const FEW: usize = 4;
/// More labels than this would hide the drawing.
const MOST_LABELS: usize = 40;
/// A span of fewer screen points gets no label, unless its rule calls for attention.
const SHORTEST: f32 = 40.0;
/// A longer sum of names is left out of a label.
const LONGEST_SUM: usize = 46;
const PADDING: Vec2 = vec2(6.0, 2.5);
const FIELD: &str = "Value of the rule";

#[derive(Default)]
pub struct RuleLabels {
    /// The rule whose value is being typed, and whether its field is on screen yet.
    editing: Option<(RuleId, bool)>,
    /// The rules whose labels are on the right of their curves, where they cover less.
    on_right: BTreeSet<RuleId>,
    /// The revision and the zoom for which that was decided. It holds still during a drag.
    decided: (u64, f64),
}

/// How the value of a rule on a span of this length is written and read.
pub fn quantity(session: &Session, kind: RuleKind, size: f64) -> Quantity {
    match kind.description().is_percent {
        true => Quantity::new(10.0, "%").with_digits(4),
        false if kind.is_angle() => Quantity::ANGLE.with_digits(4),
        false => session.length(size),
    }
}

fn text(session: &Session, rule: &Rule) -> String {
    let words = session.words();
    let text = words.filled(rule.kind.description().label, rule).replace(PART, "");
    let is_long = rule.kind.is_link() && text.chars().count() > LONGEST_SUM;
    if is_long { words.filled("linked, ease {value}", rule) } else { text }
}

impl RuleLabels {
    pub fn show(&mut self, ui: &mut Ui, brush: &Brush, session: &mut Session) {
        let (document, palette) = (session.document(), brush.palette);
        for point in session.contacts.iter().filter_map(|(_, point)| *point) {
            let glow = palette.warning.gamma_multiply(0.25);
            brush.glyph(Glyph::Circle, point, 8.0, glow, glow.gamma_multiply(0.0));
            brush.glyph(Glyph::Circle, point, 2.2, palette.warning, palette.warning);
        }
        let state = (session.revision().document, brush.camera.scale());
        let decides = !session.is_editing() && std::mem::replace(&mut self.decided, state) != state;
        let mut pointed = session.pointed_rule;
        let hidden = document.layers_where(|layer| layer.hidden);
        let selected = BTreeSet::from_iter(
            session.selected().paths.iter().take(MOST_LABELS).map(|&i| document.paths[i].id()),
        );
        let (mut count, mut typed, editing) = (0, None, self.editing.take());
        for (k, rule) in document.rules.iter().enumerate().filter(|(_, rule)| rule.is_on) {
            let verdict = session.verdict(k);
            let is_lit = session.contacts.iter().any(|(lit, _)| *lit == k);
            // A drag shows only the rules that stop it, and a crowd only those of the selection.
            let is_wanted = !session.is_editing()
                && (document.rules.len() <= FEW
                    || session.pointed_rule == Some(rule.id())
                    || rule.paths().take(rule.spans.len()).any(|id| selected.contains(&id)));
            let is_seen = |[at, _]: &[Complex; 2]| {
                brush.camera.rect.contains(brush.camera.screen(*at))
                    && !hidden.contains(&document.paths[verdict.path].layer)
                    && (is_lit
                        || verdict.is_broken
                        || count < MOST_LABELS && verdict.size > brush.camera.length(SHORTEST))
            };
            let Some([at, side]) = verdict.label_at.filter(is_seen) else { continue };
            if !(is_lit || verdict.is_broken) && paint_square(brush, document, rule).is_some() {
                continue;
            }
            if !(is_wanted || is_lit || verdict.is_broken) {
                continue;
            }
            let text =
                format!("{}{}", if verdict.is_broken { "⚠ " } else { "" }, text(session, rule));
            let (fill, ink) = match (is_lit, verdict.is_broken) {
                (true, _) => (palette.warning, palette.paper),
                (_, true) => (palette.paper, palette.warning),
                _ => (palette.paper, palette.offset),
            };
            let galley =
                brush.painter.layout_no_wrap(text.clone(), FontId::proportional(11.5), ink);
            let wish = |side| brush.wish(at, side, galley.size() + 2.0 * PADDING, 16.0);
            let beside = |side| wish(side).rect(Spot::default(), brush.camera.rect);
            if decides && !rule.kind.is_angle() {
                match covered(brush, document, rule, beside(-side))
                    < covered(brush, document, rule, beside(side))
                {
                    true => self.on_right.insert(rule.id()),
                    false => self.on_right.remove(&rule.id()),
                };
            }
            let wish = wish(if self.on_right.contains(&rule.id()) { -side } else { side });
            let Some((_, rect)) = brush.place(Id::unique(("rule label", k)), wish) else {
                continue;
            };
            count += 1;
            let edge = Stroke::new(1.0, if is_lit { fill } else { ink.gamma_multiply(0.6) });
            let anchor = brush.camera.screen(at);
            brush.painter.line_segment([anchor, rect.clamp(anchor)], edge);
            if let Some((_, is_shown)) = editing.filter(|(id, _)| *id == rule.id()) {
                let room = UiBuilder::new()
                    .max_rect(Rect::from_center_size(rect.center(), vec2(90.0, 22.0)));
                if !is_shown {
                    focus_field(ui, FIELD);
                }
                let quantity = quantity(session, rule.kind, verdict.size);
                typed = number_field(&mut ui.new_child(room), FIELD, rule.value, quantity)
                    .map(|x| (k, x));
                self.editing = self.editing.or(has_focus(ui, FIELD).then_some((rule.id(), true)));
                continue;
            }
            let response = ui.interact(rect, Id::unique(("rule", k)), Sense::click());
            response.widget_info(|| WidgetInfo::labeled(Role::Button, true, &text));
            pointed = pointed.or(response.hovered().then_some(rule.id()));
            let edge = if response.hovered() || response.has_focus() {
                Stroke::new(1.5, ink)
            } else {
                edge
            };
            brush.painter.rect(rect, 9.0, fill, edge, StrokeKind::Inside);
            brush.painter.galley(rect.min + PADDING, galley, ink);
            let tip = |ui: &mut Ui| {
                ui.label(format!("{}. Click to type another value.", session.words().rule(rule)));
            };
            if response.on_hover_cursor(CursorIcon::Text).on_hover_ui(tip).clicked() {
                self.editing = Some((rule.id(), false));
            }
        }
        let pointed = pointed.and_then(|id| document.rules.iter().find(|rule| rule.id() == id));
        for (path, node) in
            pointed.and_then(|rule| rule.corners(&document.paths)).unwrap_or_default()
        {
            let (at, glow) =
                (document.paths[path].path.node(node), palette.offset.gamma_multiply(0.35));
            brush.glyph(Glyph::Circle, at.unwrap_or_default(), 8.0, glow, glow);
        }
        let spans = pointed
            .filter(|rule| !rule.kind.is_angle())
            .map(|rule| [&rule.spans[..], &rule.others].concat());
        for place in spans.into_iter().flatten().filter_map(|span| document.locate(span)) {
            let curves = place.curves(&document.paths[place.path].path);
            brush.segments(curves, 6.0, palette.offset.gamma_multiply(0.35));
        }
        if let Some((k, value)) = typed {
            rules::change(session, "Change rule", k, |rule| rule.value = value);
        }
    }
}

/// A right angle has the draughtsman's small square in place of a label. `None` for any other rule.
fn paint_square(brush: &Brush, document: &Document, rule: &Rule) -> Option<()> {
    let is_right = rule.kind == RuleKind::Angle && (rule.value.to_degrees() - 90.0).abs() < 1e-9;
    let (path, node) = is_right.then(|| rule.corners(&document.paths))??.pop()?;
    let named = &document.paths[path];
    let (at, diagonal) = (named.path.node(node)?, named.bisector(node) * brush.camera.length(11.0));
    let corners = [-0.5, 0.5].map(|across| at + diagonal * Complex::new(0.5, across));
    brush.stroke(1.0, brush.palette.offset, |trace| {
        trace.polyline([corners[0], at + diagonal, corners[1]])
    });
    Some(())
}

/// At how many places a label would cover a rule's own path, or one that shares a rule with that.
fn covered(brush: &Brush, document: &Document, rule: &Rule, rect: Rect) -> usize {
    let near = document.rules.iter().filter(|other| other.spans[0].path == rule.spans[0].path);
    let ids: BTreeSet<_> = near.flat_map(Rule::paths).collect();
    let paths: Vec<_> = ids.into_iter().filter_map(|id| document.path_index(id)).collect();
    let reach = brush.camera.length(0.6 * rect.height());
    let is_covered = |&k: &u8| {
        let point = brush.camera.point(rect.lerp_inside(vec2(f32::from(k) / 6.0, 0.5)));
        paths.iter().any(|&i| document.paths[i].path.nearest_within(point, reach).is_some())
    };
    (0..=6).filter(is_covered).count()
}
