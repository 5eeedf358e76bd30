//! Edits of the drawing as a whole: its layers, its size, and taking in another.

use hodo_doc::{Document, Edit, FileError, Layer, LayerSet, Place, Units};

use super::Session;

impl Session {
    /// The layers whose paths cannot be selected.
    pub fn protected_layers(&self) -> LayerSet<'_> {
        self.document().layers_where(|layer| layer.hidden || layer.locked)
    }

    /// The indices of the paths that can be selected.
    pub fn editable_paths(&self) -> impl DoubleEndedIterator<Item = usize> {
        let (paths, protected) = (&self.document().paths, self.protected_layers());
        (0..paths.len()).filter(move |&i| !protected.contains(&paths[i].layer))
    }

    pub fn is_editable(&self, index: usize) -> bool {
        let named = self.document().paths.get(index);
        named.is_some_and(|named| {
            named.layer.is_none() || !self.protected_layers().contains(&named.layer)
        })
    }

    /// Hides, shows, locks or unlocks a layer. A live modification that is shut in is applied.
    pub fn change_layer(
        &mut self,
        step: &'static str,
        index: usize,
        change: impl FnOnce(&mut Layer),
    ) {
        let mut layers = self.document().layers.clone();
        layers.get_mut(index).map(change);
        self.edit(step, Edit::Layers(layers));
        if self.document().live.as_ref().is_some_and(|live| !self.is_editable(live.place.path)) {
            self.edit(step, Edit::Live(None));
        }
        if self.selection.is_some_and(|place| !self.is_editable(place.path)) {
            self.select(None);
        }
    }

    /// Adds another drawing at its true size, and selects its first path. Returns whether it could.
    pub fn import(&mut self, other: Document) -> bool {
        let first = self.document().paths.len();
        let added = self.replace("Import", self.document().clone().joined_by(other));
        let first = self.editable_paths().find(|&i| i >= first).filter(|_| added);
        first.inspect(|&path| self.select(Some(Place { path, segment: 0 })));
        added
    }

    /// Turns a drawing in pixels into one in millimetres.
    pub fn set_real_size(&mut self, pixel: f64) {
        let sized = self.document().clone().scaled(pixel).map(|mut document| {
            document.units = Units::Millimetres;
            document
        });
        if self.replace("Set real size", sized) {
            self.view.offset = self.view.offset.map(|distance| distance * pixel);
            self.tolerance = None;
        }
    }

    pub fn set_units(&mut self, units: Units) {
        self.edit("Change unit", Edit::Units(units));
    }

    fn replace(&mut self, step: &'static str, document: Result<Document, FileError>) -> bool {
        let Ok(document) = document.inspect_err(|cause| self.warn(cause)) else { return false };
        self.edit(step, Edit::Replace(Box::new(document)));
        self.catch_up();
        true
    }
}
