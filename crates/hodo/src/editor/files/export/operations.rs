//! The operations of a drawing: a row for each layer and colour, and the settings of one of them.

use std::collections::BTreeSet;

use eframe::egui::{Button, RichText, Ui, UiBuilder, vec2};
use hodo_doc::{Colour, CutSide, Document, Edit, MarkKind, Operation, OperationKind, Target};
use lucide_icons::Icon;

use super::machine::unit;
use crate::editor::actions::marks;
use crate::editor::cache::Cache;
use crate::editor::number::Quantity;
use crate::editor::session::{Session, sentence};
use crate::editor::theme::Palette;
use crate::editor::widgets::{action_field, blank_field, choice, icon_switch, plain, row, warning};

/// Colours get rows only in a drawing that has no more than so many.
const MOST_COLOURS: usize = 8;
/// In points.
const NAME_WIDTH: f32 = 120.0;
/// In millimetres: the tool that a new pocket gets, if no other operation has one.
const USUAL_TOOL: f64 = 3.0;

const KINDS: [(Option<OperationKind>, &str, &str); 4] = [
    (Some(OperationKind::Cut), "Cut", "Separates parts from waste, with the kerf in the waste."),
    (Some(OperationKind::Score), "Score", "Follows each line itself, before anything is cut."),
    (
        Some(OperationKind::Pocket),
        "Pocket",
        "Clears the inside of closed paths, and leaves their islands.",
    ),
    (Some(OperationKind::Skip), "Skip", "Leaves the paths alone."),
];
const SIDES: [(CutSide, &str, &str); 3] = [
    (CutSide::Auto, "In the waste", "Outside an outline, and inside a hole."),
    (CutSide::Outside, "Outside", "Outside every closed path."),
    (CutSide::Inside, "Inside", "Inside every closed path."),
];

#[derive(Default)]
pub struct Operations {
    /// The one whose settings are shown.
    open: Option<Target>,
    /// Why the last entry was refused.
    refusal: Option<String>,
    targets: Cache<u64, Vec<Target>>,
}

impl Operations {
    /// A drawing's only operation starts with its settings shown.
    pub fn new(document: &Document) -> Self {
        let only = document.operations.first().filter(|_| document.operations.len() == 1);
        Self { open: only.map(|operation| operation.target.clone()), ..Self::default() }
    }

    /// A laser has no use for depths.
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session, is_laser: bool) {
        for target in
            self.targets.get(session.revision().document, |_| targets(session.document())).clone()
        {
            let own =
                session.document().operations.iter().rfind(|own| own.target == target).cloned();
            let is_open = self.open.as_ref() == Some(&target) && own.is_some();
            let line = |ui: &mut Ui| {
                let ((text, name), icons) =
                    (title(ui, &target), [Icon::ChevronRight, Icon::ChevronDown]);
                ui.spacing_mut().item_spacing.x = 0.0;
                let switch =
                    |ui: &mut Ui| icon_switch(ui, icons, is_open, &format!("Settings of {name}"));
                let mut folds = ui
                    .scope_builder(
                        if own.is_some() { UiBuilder::new() } else { UiBuilder::new().invisible() },
                        switch,
                    )
                    .inner;
                let button = Button::new(text).frame(false).truncate().right_text("");
                folds |= ui
                    .add_sized(vec2(NAME_WIDTH, 22.0), button)
                    .accessible_name(format!("Row of {name}"))
                    .clicked();
                if folds {
                    (self.open, self.refusal) = ((!is_open).then(|| target.clone()), None);
                }
                choice(ui, own.as_ref().map(|own| own.kind), &KINDS).flatten()
            };
            if let Some(kind) = ui.horizontal(line).inner {
                self.open = Some(target.clone());
                self.store(session, of_kind(session.document(), own, target, kind));
            } else if let Some(own) = own.filter(|_| is_open) {
                ui.indent("settings", |ui| self.settings(ui, session, own, is_laser));
            }
        }
    }

    fn store(&mut self, session: &mut Session, operation: Operation) {
        self.refusal = operation.check().err().map(sentence);
        if self.refusal.is_none() {
            let all = session.document().operations_with(operation);
            session.change("Set operation", Edit::Operations(all));
        }
    }

    fn settings(&mut self, ui: &mut Ui, session: &mut Session, old: Operation, is_laser: bool) {
        let (mut new, is_cut) = (old.clone(), old.kind == OperationKind::Cut);
        if is_cut {
            new.side = choice(ui, new.side, &SIDES).unwrap_or(new.side);
        }
        let (name, size) = unit(session.document().units);
        let (length, whole) =
            (Quantity::new(1.0 / size, name), Quantity::new(1000.0, "").with_digits(6));
        let (mut passes, is_deep) = (new.passes.map(f64::from), !is_laser && new.depth.is_some());
        let feed = format!("In {name}/min.");
        let fields = [
            (
                true,
                "Kerf",
                "The width of a laser's cut, or the diameter of the tool.",
                "none",
                length,
                &mut new.kerf,
            ),
            (
                true,
                "Passes",
                "How often each path is gone over, at least.",
                "1",
                whole,
                &mut passes,
            ),
            (true, "Feed", &feed, "as below", whole, &mut new.feed),
            (
                true,
                "Power",
                "The laser's power or the spindle's speed (S).",
                "as below",
                whole,
                &mut new.power,
            ),
            (
                !is_laser,
                "Depth",
                "How far a router cuts below the top of the stock.",
                "none",
                length,
                &mut new.depth,
            ),
            (
                is_deep,
                "Step-down",
                "The most that one pass goes deeper than the last.",
                "all",
                length,
                &mut new.step_down,
            ),
            (
                is_deep,
                "Ramp",
                "The length over which the tool goes down into each pass.",
                "none",
                length,
                &mut new.lead_in,
            ),
            (
                is_cut && is_deep,
                "Tab height",
                "How much stock a tab leaves.",
                "¼ depth",
                length,
                &mut new.tab_height,
            ),
            (
                is_cut,
                "Tab width",
                "The width of a tab at its narrowest.",
                "auto",
                length,
                &mut new.tab_width,
            ),
        ];
        let mut fields: Vec<_> =
            fields.into_iter().filter(|field| field.0 && old.kind != OperationKind::Skip).collect();
        let mut lead_in = old.lead_in;
        if is_cut && !is_deep {
            fields.push((
                true,
                "Lead-in",
                "A laser pierces this far out in the waste.",
                "none",
                length,
                &mut lead_in,
            ));
        }
        for pair in fields.chunks_mut(2) {
            ui.columns(2, |columns| {
                for (ui, (_, label, tip, hint, quantity, value)) in columns.iter_mut().zip(pair) {
                    let name = format!("{label} of the operation");
                    **value =
                        row(ui, *label, tip, |ui| blank_field(ui, &name, **value, hint, *quantity))
                            .unwrap_or(**value);
                }
            });
        }
        new.passes = passes.map(|count| count.round() as u32);
        new.lead_in = if is_deep { new.lead_in } else { lead_in };
        if new.depth.is_none() {
            (new.step_down, new.tab_height) = (None, None);
        }
        if new != old {
            self.store(session, new);
        }
        self.refusal.as_ref().inspect(|why| drop(warning(ui, why)));
        ui.columns(2, |columns| {
            if is_cut {
                tabs(&mut columns[0], session, &old);
            }
            if row(&mut columns[1], "", "", |ui| ui.button("Remove operation")).clicked() {
                let mut all = session.document().operations.clone();
                all.retain(|other| other.target != old.target);
                session.change("Remove operation", Edit::Operations(all));
            }
        });
    }
}

/// Spreads tabs round the parts that an operation cuts.
fn tabs(ui: &mut Ui, session: &mut Session, operation: &Operation) {
    let tip = "Puts so many tabs round each part, in place of those that it has. The Mark tool moves them.";
    let field =
        |ui: &mut Ui| action_field(ui, "Tabs on each part", "per part", Quantity::new(1.0, ""));
    let Some(count) = row(ui, "Tabs", tip, field) else { return };
    let (document, assignment) = (session.document(), session.document().assignment());
    let mut parts = document.part_outlines();
    parts.retain(|&i| {
        assignment.of_path(&document.paths[i]).is_some_and(|k| document.operations[k] == *operation)
    });
    let parts: Vec<_> = parts.into_iter().map(|i| document.whole(i)).collect();
    marks::spread(session, &parts, MarkKind::Tab, count);
}

/// An operation with another kind, or a new one. A pocket cannot do without a tool.
fn of_kind(
    document: &Document,
    own: Option<Operation>,
    target: Target,
    kind: OperationKind,
) -> Operation {
    let mut operation = own.unwrap_or(Operation::new(target, kind));
    (operation.kind, operation.side) = (kind, CutSide::Auto);
    if kind == OperationKind::Pocket {
        let other = document.operations.iter().find_map(|other| other.kerf);
        operation.kerf = operation.kerf.or(other).or(Some(USUAL_TOOL / unit(document.units).1));
    }
    operation
}

fn title(ui: &Ui, target: &Target) -> (RichText, String) {
    let name = match target {
        Target::Layer(name) if name.is_empty() => "On no layer".to_owned(),
        Target::Layer(name) if name.parse::<u32>().is_ok() => format!("Layer {name}"),
        Target::Layer(name) => plain(name),
        Target::Colour(colour) => {
            return (
                RichText::new(format!("● {colour}")).color(Palette::of(ui).line(*colour)),
                colour.to_string(),
            );
        }
        other => other.to_string(),
    };
    (RichText::new(&name), name)
}

/// The layers that show something, the colours if layers do not tell them apart, and whatever else
/// has an operation.
fn targets(document: &Document) -> Vec<Target> {
    let hidden = document.layers_where(|layer| layer.hidden);
    let paths = document
        .paths
        .iter()
        .map(|named| (&named.layer, named.style.colour().map(|colour| colour.0)));
    let offsets = document.offsets.iter().map(|offset| (&offset.layer, None));
    let shown: BTreeSet<_> =
        paths.chain(offsets).filter(|(layer, _)| !hidden.contains(layer)).collect();
    let used: BTreeSet<_> =
        shown.iter().map(|(layer, _)| layer.as_deref().unwrap_or_default()).collect();
    let names = document.layers.iter().map(|layer| layer.name.as_str()).chain([""]);
    let mut colours: BTreeSet<_> = shown.iter().filter_map(|(_, colour)| *colour).collect();
    if shown.len() == used.len() || colours.len() > MOST_COLOURS {
        colours.clear();
    }
    let layers =
        names.filter(|name| used.contains(name)).map(|name| Target::Layer(name.to_owned()));
    let mut all: Vec<_> =
        layers.chain(colours.into_iter().map(|colour| Target::Colour(Colour(colour)))).collect();
    for operation in &document.operations {
        all.extend((!all.contains(&operation.target)).then(|| operation.target.clone()));
    }
    all
}
