//! Edits of the drawing as a whole: its layers, its size, its picture, and taking in another.

use hodo_doc::{Document, Edit, FileError, Layer, Underlay, Units};

use crate::editor::session::{Selection, Session};

pub const SET_REAL_SIZE: &str = "Set real size";
/// A new picture fills this share of the view.
const PICTURE_SHARE: f64 = 0.9;

/// Hides, shows, locks or unlocks a layer.
pub fn change_layer(
    session: &mut Session,
    step: &'static str,
    index: usize,
    change: impl FnOnce(&mut Layer),
) {
    let mut layers = session.document().layers.clone();
    layers.get_mut(index).map(change);
    session.change(step, Edit::Layers(layers));
}

/// Adds another drawing at its true size, and selects it. Returns whether it could.
pub fn import(session: &mut Session, other: Document) -> bool {
    let joined = session.document().clone().joined_by(other);
    super::paths::selecting_added(session, |session| replace(session, "Import", joined))
}

/// Turns a drawing into one in millimetres, of which each of its units becomes so many.
pub fn set_real_size(session: &mut Session, millimetres: f64) {
    let sized = session.document().clone().scaled(millimetres).map(|mut document| {
        document.units = Units::Millimetres;
        document
    });
    if replace(session, SET_REAL_SIZE, sized) {
        session.view.offset = session.view.offset.map(|distance| distance * millimetres);
        (session.controls.tolerance, session.controls.draft) = (None, None);
    }
}

fn replace(
    session: &mut Session,
    step: &'static str,
    document: Result<Document, FileError>,
) -> bool {
    let Ok(document) = document.inspect_err(|cause| session.warn(cause)) else { return false };
    session.change(step, Edit::Replace(Box::new(document)))
}

/// Puts a picture under the drawing, in the middle of the view.
pub fn add_underlay(session: &mut Session, mut underlay: Underlay) {
    if let Some([low, high]) = session.view.bounds {
        let (size, room) = (underlay.bounds()[1], high - low);
        let scale = PICTURE_SHARE * (room.re / size.re).min(room.im / size.im);
        (underlay.corner, underlay.width) = ((low + high - size * scale) / 2.0, size.re * scale);
    }
    session.select(Selection::Nothing);
    session.change("Add picture", Edit::Underlay(Some(underlay)));
}

pub fn change_underlay(
    session: &mut Session,
    step: &'static str,
    change: impl FnOnce(&mut Underlay),
) {
    let Some(mut underlay) = session.document().underlay.clone() else { return };
    change(&mut underlay);
    session.change(step, Edit::Underlay(Some(underlay)));
}
