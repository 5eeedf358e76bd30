//! The switches of a fold, for a span that can be one.

use eframe::egui::Ui;

use crate::editor::actions::folds;
use crate::editor::session::Session;

pub fn show(ui: &mut Ui, session: &mut Session) -> Option<()> {
    let (document, fold) = (session.document(), folds::drafted(session)?);
    let path = session.selected().paths[0];
    fold.line(&document.paths[path]).ok()?;
    let mut is_fold = document.fold_of(path).is_some_and(|old| old.span == fold.span);
    let is_kept = |new: &hodo_doc::Rule| {
        document.rules.iter().any(|old| new.replaces(old) && old.is_on && old.value == new.value)
    };
    let mut is_square = folds::square_rules(session).is_some_and(|rules| rules.iter().all(is_kept));
    let tip = match document.paths[path].path.is_closed() {
        true => "Mirror the path about this edge, which stays straight and gets no allowance.",
        false => "Mirror the path about the line through its ends.",
    };
    ui.horizontal(|ui| {
        if ui.checkbox(&mut is_fold, "Fold").on_hover_text(tip).changed() {
            folds::toggle(session);
        }
        let tip = "Both sides meet the fold at 90°, so that the whole is smooth.";
        if is_fold && ui.checkbox(&mut is_square, "Keep square to it").on_hover_text(tip).changed()
        {
            folds::set_square(session, is_square);
        }
    });
    Some(())
}
