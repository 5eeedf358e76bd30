//! Changes to a drawing as a whole: its size, taking a part out of it, and taking in another.

use std::collections::{HashMap, HashSet};

use hodo_core::{Complex, Similarity};

use super::attached::{Listed, each_kind};
use crate::attached::{Attached, Copies};
use crate::limits::check_positive;
use crate::model::identity::Registry;
use crate::units::CSS_PIXEL;
use crate::{Document, FileError, NamedPath, PathId, Units};

impl Document {
    /// The likely size of a pixel in millimetres: that of the program that drew this, if known.
    pub fn likely_pixel_size(&self) -> f64 {
        self.pixel_size.unwrap_or(CSS_PIXEL)
    }

    /// This drawing magnified about the origin, exactly, with its strokes, labels, rules, offsets and page.
    ///
    /// A live modification is applied, and the view is dropped.
    pub fn scaled(mut self, factor: f64) -> Result<Self, FileError> {
        check_positive("scale", Some(factor))?;
        for named in &mut self.paths {
            *named = named.transformed(Similarity::scaling(factor, Complex::ZERO));
            named.style.scale(factor);
            named.motion = named.motion.map(|limits| limits.scaled(factor));
        }
        self.scale_all_but_paths(factor);
        (self.live, self.live_span, self.view) = (None, None, None);
        self.check().map(|()| self)
    }

    pub(crate) fn scale_all_but_paths(&mut self, factor: f64) {
        fn scale<T: Listed>(document: &mut Document, factor: f64) {
            T::of_mut(document).iter_mut().for_each(|thing| thing.scale(factor));
        }
        each_kind!(scale(self, factor));
        let sized = self
            .rules
            .iter_mut()
            .filter(|rule| !rule.kind.description().is_percent && !rule.kind.is_angle());
        sized.for_each(|rule| rule.value *= factor);
        self.page = self.page.map(|corners| corners.map(|corner| corner * factor));
        if let Some(underlay) = &mut self.underlay {
            (underlay.corner, underlay.width) = (underlay.corner * factor, underlay.width * factor);
        }
    }

    /// This drawing with the paths, labels, rules, offsets and layers of another added at their true size.
    ///
    /// Layers of one name become one. An empty drawing takes the other's unit and page.
    pub fn joined_by(mut self, other: Self) -> Result<Self, FileError> {
        fn append<T: Listed>(document: &mut Document, other: &mut Document) {
            T::of_mut(document).append(T::of_mut(other));
        }
        if self.paths.is_empty() && self.labels.is_empty() && self.underlay.is_none() {
            (self.units, self.page, self.pixel_size) = (other.units, other.page, other.pixel_size);
        }
        let mut registry = Registry::default();
        self.enrol(&mut registry);
        let mut other = other.in_units_of(&self)?.fitted_to(&self, &mut registry);
        each_kind!(append(&mut self, &mut other));
        self.operations = self.operations_joined_by(&other);
        self.underlay = self.underlay.or(other.underlay.take());
        self.paths.append(&mut other.paths);
        self.rules.append(&mut other.rules);
        self.layers.append(&mut other.layers);
        self.complete_layers();
        self.adopt_sizes(&other);
        self.enrol(&mut registry);
        self.check().map(|()| self)
    }

    /// This drawing at its true size in the unit of another.
    #[doc(hidden)]
    pub fn in_units_of(mut self, other: &Self) -> Result<Self, FileError> {
        let size = |of: &Self| Units::millimetres(of.units).unwrap_or(of.likely_pixel_size());
        let (factor, units) = (size(&self) / size(other), other.units);
        let machine_unit = |units: Units| units.millimetres().unwrap_or(1.0);
        let for_machine = machine_unit(self.units) / machine_unit(units);
        self.operations.iter_mut().for_each(|operation| operation.convert(for_machine));
        if self.units == units { Ok(self) } else { Ok(Self { units, ..self.scaled(factor)? }) }
    }

    /// This drawing with new ids for its paths and marks, and with numbers for its shapes that another lacks.
    pub(crate) fn fitted_to(mut self, other: &Self, registry: &mut Registry) -> Self {
        let taken = other.paths.iter().filter_map(|named| named.shape).max();
        let mut ids = HashMap::new();
        for named in &mut self.paths {
            let old = std::mem::replace(&mut named.identity.path, PathId(registry.next()));
            ids.entry(old).or_insert(named.id());
            named.shape = named
                .shape
                .map(|number| number.wrapping_add(taken.map_or(0, |last| last.wrapping_add(1))));
        }
        self.move_to_copies(&|id| ids.get(&id).copied());
        self.name_pieces_apart(other);
        let mut marks = HashMap::new();
        for mark in &mut self.marks {
            mark.renumber(|old| {
                if old == 0 { 0 } else { *marks.entry(old).or_insert_with(|| registry.next()) }
            });
        }
        self
    }

    fn move_to_copies(&mut self, copy: Copies) {
        fn attached<T: Listed>(document: &mut Document, copy: Copies) {
            *T::of_mut(document) =
                T::of(document).iter().filter_map(|thing| thing.on_copies(copy)).collect();
        }
        each_kind!(attached(self, copy));
        self.rules = self.rules.iter().filter_map(|rule| rule.copied(copy)).collect();
    }

    /// The paths and labels with these indices as a drawing of their own, with their layers, what is
    /// attached to them and the rules among them.
    #[doc(hidden)]
    pub fn excerpt(&self, paths: &[usize], labels: &[usize]) -> Self {
        fn attached<T: Listed>(part: &mut Document, whole: &Document, ids: &HashSet<PathId>) {
            let follows = |thing: &&T| thing.paths().iter().any(|id| ids.contains(id));
            *T::of_mut(part) = T::of(whole).iter().filter(follows).cloned().collect();
        }
        let mut part =
            Self::new(self.units, paths.iter().map(|&i| self.paths[i].clone()).collect());
        let ids: HashSet<_> = part.paths.iter().map(NamedPath::id).collect();
        each_kind!(attached(&mut part, self, &ids));
        part.marks = self.marks_where(|k| ids.contains(&self.marks[k].span.path));
        let others = labels.iter().map(|&i| &self.labels[i]);
        part.labels.extend(
            others.filter(|label| !label.paths().iter().any(|id| ids.contains(id))).cloned(),
        );
        part.rules.clone_from(&self.rules);
        part.operations.clone_from(&self.operations);
        part.move_to_copies(&|id| ids.get(&id).copied());
        let mut used: HashSet<_> = part.used_layers().cloned().collect();
        // A sublayer may have the operation of the layer that it lies in.
        for layer in self.layers.iter().rev().filter(|_| !self.operations.is_empty()) {
            used.extend(layer.parent.clone().filter(|_| used.contains(&layer.name)));
        }
        part.layers =
            self.layers.iter().filter(|layer| used.contains(&layer.name)).cloned().collect();
        for layer in &mut part.layers {
            layer.parent.take_if(|parent| !used.contains(parent));
        }
        part
    }
}
