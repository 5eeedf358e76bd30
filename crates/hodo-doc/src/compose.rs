//! Changes to a drawing as a whole: its size, and taking in another.

use hodo_core::{Complex, Similarity};

use crate::limits::{check_document, check_positive};
use crate::{Document, FileError, PathId, RuleKind, Units};

/// The size of a pixel in millimetres at 96 to the inch, as in CSS.
pub(crate) const CSS_PIXEL: f64 = 25.4 / 96.0;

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
        }
        self.scale_all_but_paths(factor);
        (self.live, self.live_span, self.view) = (None, None, None);
        check_document(&self).map(|()| self)
    }

    pub(crate) fn scale_all_but_paths(&mut self, factor: f64) {
        for label in &mut self.labels {
            (label.at, label.size) = (label.at * factor, label.size * factor);
        }
        let sized = self.rules.iter_mut().filter(|rule| rule.kind != RuleKind::EqualPercent);
        sized.for_each(|rule| rule.value *= factor);
        self.offsets.iter_mut().for_each(|offset| offset.scale(factor));
        self.page = self.page.map(|corners| corners.map(|corner| corner * factor));
        if let Some(underlay) = &mut self.underlay {
            (underlay.corner, underlay.width) = (underlay.corner * factor, underlay.width * factor);
        }
    }

    /// This drawing with the paths, labels, rules, offsets and layers of another added at their true size.
    ///
    /// Layers of one name become one. An empty drawing takes the other's unit and page.
    pub fn joined_by(mut self, mut other: Self) -> Result<Self, FileError> {
        if self.paths.is_empty() && self.labels.is_empty() && self.underlay.is_none() {
            (self.units, self.page, self.pixel_size) = (other.units, other.page, other.pixel_size);
        }
        if self.units != other.units {
            let size = |of: &Self| Units::millimetres(of.units).unwrap_or(of.likely_pixel_size());
            let factor = size(&other) / size(&self);
            other = other.scaled(factor)?;
        }
        let taken = self.paths.iter().filter_map(|named| named.shape).max();
        for shape in other.paths.iter_mut().filter_map(|named| named.shape.as_mut()) {
            *shape = shape.wrapping_add(taken.map_or(0, |last| last.wrapping_add(1)));
        }
        if !other.rules.is_empty() || !other.offsets.is_empty() {
            let last = self.paths.iter().map(|named| named.id().0).max().unwrap_or(0);
            let ids: std::collections::HashMap<_, _> =
                other.paths.iter().enumerate().map(|(k, named)| (named.id(), k)).collect();
            let new = |k: usize| PathId(last + 1 + k as u64);
            let copy = |id| ids.get(&id).copied().map(new);
            self.rules.extend(other.rules.iter().filter_map(|rule| rule.copied(copy)));
            self.offsets.extend(other.offsets.iter().filter_map(|offset| offset.copied(copy)));
            other
                .paths
                .iter_mut()
                .enumerate()
                .for_each(|(k, named)| named.identity.0.path = new(k));
        }
        self.underlay = self.underlay.or(other.underlay);
        self.paths.append(&mut other.paths);
        self.labels.append(&mut other.labels);
        self.layers.append(&mut other.layers);
        self.complete_layers();
        check_document(&self).map(|()| self)
    }
}
