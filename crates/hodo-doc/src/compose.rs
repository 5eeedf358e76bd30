//! Changes to a drawing as a whole: its size, and taking in another.

use hodo_core::{Complex, CurveError, Path, Preimage, Segment};

use crate::limits::{check_document, check_positive};
use crate::source::{self, Source};
use crate::{Document, FileError, NamedPath, Units};

/// The size of a pixel in millimetres at 96 to the inch, as in CSS.
pub(crate) const CSS_PIXEL: f64 = 25.4 / 96.0;

impl Document {
    /// The likely size of a pixel in millimetres: that of the program that drew this, if known.
    pub fn likely_pixel_size(&self) -> f64 {
        self.pixel_size.unwrap_or(CSS_PIXEL)
    }

    /// This drawing magnified about the origin, exactly, with its strokes, labels and page.
    ///
    /// A live modification is applied, and the view is dropped.
    pub fn scaled(mut self, factor: f64) -> Result<Self, FileError> {
        check_positive("scale", Some(factor))?;
        for named in &mut self.paths {
            named.scale(factor).map_err(FileError::because)?;
        }
        self.scale_all_but_paths(factor);
        (self.live, self.view) = (None, None);
        check_document(&self).map(|()| self)
    }

    pub(crate) fn scale_all_but_paths(&mut self, factor: f64) {
        for label in &mut self.labels {
            (label.at, label.size) = (label.at * factor, label.size * factor);
        }
        self.page = self.page.map(|corners| corners.map(|corner| corner * factor));
    }

    /// This drawing with the paths, labels and layers of another added at their true size.
    ///
    /// Layers of one name become one. An empty drawing takes the other's unit and page.
    pub fn joined_by(mut self, mut other: Self) -> Result<Self, FileError> {
        if self.paths.is_empty() && self.labels.is_empty() {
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
        self.paths.append(&mut other.paths);
        self.labels.append(&mut other.labels);
        self.layers.append(&mut other.layers);
        self.complete_layers();
        check_document(&self).map(|()| self)
    }
}

impl NamedPath {
    fn scale(&mut self, factor: f64) -> Result<(), CurveError> {
        let scale = |segment: &Segment| {
            let w: Vec<Complex> =
                segment.preimage.coefficients().iter().map(|w| w * factor.sqrt()).collect();
            Ok(Segment::new(segment.start * factor, Preimage::new(&w)?))
        };
        let segments: Vec<_> = self.path.segments().iter().map(scale).collect::<Result<_, _>>()?;
        let sources = source::intact(&self.sources, self.path.segments()).into_iter();
        let sources = sources.map(|(run, source)| {
            let pieces = source.pieces.iter().map(|piece| piece.scaled(factor)).collect();
            Source::new(pieces, &segments[run], source.deviation * factor)
        });
        self.sources = sources.collect();
        self.path = Path::new(segments, self.path.is_closed())?;
        self.style.scale(factor);
        Ok(())
    }
}
