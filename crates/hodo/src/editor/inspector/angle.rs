//! The angle of one selected corner, or the sum of two, and the rule that keeps it.

use eframe::egui::Ui;
use hodo_core::Join;
use hodo_doc::Rule;
use hodo_doc::change::Change;

use crate::editor::actions::rules;
use crate::editor::canvas::rule_quantity;
use crate::editor::session::Session;
use crate::editor::widgets::{number_field, row};

pub fn show(ui: &mut Ui, session: &mut Session) -> Option<()> {
    let document = session.document();
    let corner = |(path, node): (usize, usize)| {
        let join = document.paths[path].join(node);
        let is_corner = join.map_or(document.fold_of(path).is_some(), |join| join == Join::Corner);
        is_corner.then_some((&document.paths[path], node))
    };
    let corners: Vec<_> =
        session.selected().each_node().take(3).map(corner).collect::<Option<_>>()?;
    let (mut rule, name, switch, other_way) = match corners[..] {
        [only] => (Rule::angle(only, 1.0), "Angle", "Keep this angle", None),
        [a, b] => (
            Rule::flows([a, b]),
            "Angles together",
            "Keep them flowing, at 180°",
            Some(Rule::flows([b, a])),
        ),
        _ => return None,
    };
    let is_ours = |old: &&Rule| [&rule].into_iter().chain(&other_way).any(|new| new.replaces(old));
    let old = document.rules.iter().find(is_ours).cloned();
    let (now, tip) = (rule.present_value(document)?, rule.kind.description().title[1]);
    let quantity = rule_quantity(session, rule.kind, 1.0);
    let typed = row(ui, name, "Measured inside. Type another to keep that.", |ui| {
        number_field(ui, name, now, quantity)
    });
    let mut is_kept = old.is_some();
    let is_switched = ui.checkbox(&mut is_kept, switch).on_hover_text(tip).changed();
    match old {
        Some(old) if !is_kept => _ = session.change("Remove rule", Change::RemoveRule(old.id())),
        Some(mut old) => {
            (old.value, old.is_on) = (typed?, true);
            rules::set(session, "Change rule", old);
        }
        None => {
            let usual = if other_way.is_some() { rule.value } else { now };
            rule.value = typed.or(is_switched.then_some(usual))?;
            rules::set(session, "Add rule", rule);
        }
    }
    Some(())
}
