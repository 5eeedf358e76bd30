use super::ExportOptions;
use crate::approximate::{self, Outline, Shape};
use crate::limits::check_document;
use crate::{Document, FileError, Progress, Units};

/// One export: the exact curves to write, and what there is to say about them.
pub(super) struct Job<'a> {
    pub document: &'a Document,
    pub options: &'a ExportOptions,
    pub progress: &'a Progress,
    /// One for each path: the path itself, or its offset.
    pub outlines: Vec<Outline>,
    pub warnings: Vec<String>,
}

impl<'a> Job<'a> {
    pub fn new(
        document: &'a Document,
        options: &'a ExportOptions,
        progress: &'a Progress,
    ) -> Result<Self, FileError> {
        check_document(document)?;
        let mut job =
            Self { document, options, progress, outlines: Vec::new(), warnings: Vec::new() };
        let mut crossing = Vec::new();
        for (index, named) in document.paths.iter().enumerate() {
            progress.check()?;
            let (outline, turns_back) = Outline::offset(&named.path, job.distance());
            job.outlines.push(outline);
            crossing.extend(turns_back.then_some(index));
        }
        if let [first, ref others @ ..] = crossing[..] {
            let more = if others.is_empty() {
                String::new()
            } else {
                format!(" and of {} more", others.len())
            };
            job.warnings.push(format!(
                "The offset of path {first}{more} has cusps and may cross itself: the distance \
                 exceeds a radius of curvature, or the room inside a corner."
            ));
        }
        Ok(job)
    }

    pub fn distance(&self) -> f64 {
        self.options.offset.unwrap_or(0.0)
    }

    pub fn tolerance(&self) -> Result<f64, FileError> {
        let extent = Outline::extent(&self.outlines);
        approximate::tolerance(self.options.tolerance, extent, self.document.units)
    }

    /// The units of the output, and the size of the document's unit in them.
    pub fn output_units(&self) -> (Units, f64) {
        match (self.document.units, self.options.millimetres_per_pixel) {
            (Units::Pixels, Some(scale)) => (Units::Millimetres, scale),
            (units, _) => (units, 1.0),
        }
    }

    /// A chain of shapes for each path. That of a path without length is empty.
    pub fn approximate<S: Shape>(
        &mut self,
        tolerance: f64,
        most: usize,
    ) -> Result<Vec<Vec<S>>, FileError> {
        let outlines = std::mem::take(&mut self.outlines);
        let chains = self.follow::<S>(&outlines, tolerance, most)?;
        self.outlines = outlines;
        self.note_empty(chains.iter().filter(|chain| chain.is_empty()).count());
        Ok(chains)
    }

    pub fn note_empty(&mut self, count: usize) {
        self.warnings
            .extend((count > 0).then(|| format!("Left out paths without length: {count}.")));
    }

    /// A chain of shapes for each of these outlines.
    pub fn follow<S: Shape>(
        &mut self,
        outlines: &[Outline],
        tolerance: f64,
        most: usize,
    ) -> Result<Vec<Vec<S>>, FileError> {
        let fitted = approximate::approximate(outlines, tolerance, most, self.progress)?;
        if fitted.deviation > tolerance {
            self.warnings.push(format!(
                "Where the curve all but stops, the tolerance was missed: the deviation is {:.2e} {}.",
                fitted.deviation,
                self.document.units.symbol()
            ));
        }
        Ok(fitted.chains)
    }
}
