//! The sheets of the Help menu.

use eframe::egui::{Context, Grid, Ui};

use super::command::{Command, KEYS};
use super::theme::remark;
use super::widgets::{buttons, modal};

const POINTER: [(&str, &str); 12] = [
    ("Zoom at the pointer", "Wheel"),
    ("Pan", "Middle or Space drag"),
    ("Cancel a drag", "Esc"),
    ("Add to the selection", "Shift click"),
    ("Snap to 15°", "Ctrl drag"),
    ("Nudge", "Arrows"),
    ("Nudge ten steps", "Shift+Arrows"),
    ("Insert a node", "Double-click"),
    ("Shape: one segment", "Alt click"),
    ("Shape: the extent", "Wheel in a drag"),
    ("Pen: a corner", "Alt click"),
    ("Next control", "Tab"),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sheet {
    Shortcuts,
    About,
}

impl Sheet {
    /// Returns whether it stays open.
    pub fn show(self, ctx: &Context) -> bool {
        let (title, body): (_, fn(&mut Ui)) = match self {
            Self::Shortcuts => ("Shortcuts", shortcuts),
            Self::About => (concat!("Hodo ", env!("CARGO_PKG_VERSION")), about),
        };
        modal(ctx, title, |ui| {
            body(ui);
            buttons(ui, &[], "Close").is_none()
        })
    }
}

fn shortcuts(ui: &mut Ui) {
    let mut commands: Vec<_> = KEYS.iter().map(|(command, ..)| *command).collect();
    commands.sort();
    commands.dedup();
    let name = |command: Command| match command {
        Command::Use(tool) => format!("{} tool", tool.name()),
        _ => command.label().trim_end_matches('…').to_owned(),
    };
    let mut rows: Vec<_> = commands.into_iter().map(|c| (name(c), c.shortcut(ui.ctx()))).collect();
    rows.extend(POINTER.map(|(action, how)| (action.to_owned(), how.to_owned())));
    let height = rows.len().div_ceil(3);
    ui.set_width(820.0);
    Grid::new("shortcuts").spacing([18.0, 3.0]).min_row_height(17.0).striped(true).show(ui, |ui| {
        for line in 0..height {
            for (action, keys) in rows.iter().skip(line).step_by(height) {
                ui.label(action);
                ui.weak(keys);
            }
            ui.end_row();
        }
    });
}

fn about(ui: &mut Ui) {
    ui.label(
        "An editor for planar Pythagorean-hodograph curves, which have exact lengths and offsets.",
    );
    ui.label(
        "Its methods are those of Farouki, Knez, Vitrih and Žagar, “Application of a metric for \
        complex polynomials to bounded modification of planar Pythagorean-hodograph curves”.",
    );
    ui.label(remark(
        "MIT or Apache-2.0 licence. The Inter typeface is under the SIL Open Font License, and the Lucide icons are under the ISC licence.",
    ));
}
