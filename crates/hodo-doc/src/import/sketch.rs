//! A drawing as its file has it, and the way from there to PH curves.

use hodo_core::Segment;

use super::join::{self, Drawn};
use crate::approximate::{self, Origin, Outline};
use crate::limits::check_point;
use crate::model::source::Source;
use crate::{Document, FileError, ImportOptions, Loaded, MOST_SEGMENTS, Progress};

/// Ends within this share of the tolerance differ only by rounding, and are joined first.
const COINCIDENT: f64 = 1e-4;
/// A drawing with more curves than this forgets its [`Source`]s, which would double its file.
const MOST_SOURCES: usize = 100_000;

/// Exact outlines, with all that will be the document's.
#[derive(Default)]
pub(super) struct Sketch {
    /// Without paths.
    pub document: Document,
    /// None is empty.
    pub drawn: Vec<Drawn<Outline>>,
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
    /// Whether its outlines come in loose parts, which are joined without being asked.
    pub is_loose: bool,
}

impl Sketch {
    pub fn scale(&mut self, factor: f64) {
        for (outline, traits) in self.drawn.iter_mut().filter(|_| factor != 1.0) {
            outline.pieces.iter_mut().for_each(|piece| *piece = piece.scaled(factor));
            traits.style.scale(factor);
        }
        self.document.scale_all_but_paths(factor);
    }

    pub fn fit(
        mut self,
        options: &ImportOptions,
        progress: &Progress,
    ) -> Result<Loaded, FileError> {
        self.scale(options.scale.unwrap_or(1.0));
        let extent = Outline::extent(self.drawn.iter().map(|(outline, _)| outline));
        [extent.low, extent.high].into_iter().try_for_each(check_point)?;
        let tolerance = approximate::tolerance(options.tolerance, extent, self.document.units)?;
        let moved = self.mend(tolerance, options.join);
        progress.check()?;

        // What is hidden goes last, so that the paths on show have the same numbers without it.
        let Self { mut document, mut drawn, mut notes, warnings, .. } = self;
        let hidden = document.layers_where(|layer| layer.hidden);
        drawn.sort_by_key(|(_, traits)| hidden.contains(&traits.layer));
        let (outlines, traits): (Vec<_>, Vec<_>) = drawn.into_iter().unzip();
        let left = tolerance - moved.min(tolerance / 2.0);
        let fitted = approximate::approximate(&outlines, left, MOST_SEGMENTS, progress)?;

        let curves: usize = fitted.origins.iter().flatten().map(|origin| origin.pieces.len()).sum();
        let chains = fitted.chains.into_iter().zip(fitted.origins);
        for (((chain, origins), outline), traits) in chains.zip(&outlines).zip(traits) {
            let sources = if curves <= MOST_SOURCES { sources(origins, &chain) } else { vec![] };
            let named = approximate::path(chain, outline)?.map(|path| traits.onto(path));
            document
                .paths
                .extend(named.map(|named| crate::NamedPath { sources: sources.into(), ..named }));
        }
        let skipped = outlines.len() - document.paths.len();
        notes.extend((skipped > 0).then(|| format!("Skipped paths without length: {skipped}.")));
        if document.paths.is_empty() {
            let said = [warnings, notes].concat().join(" ");
            let cause = format!("the drawing has no paths or shapes, so no curves. {said}");
            return Err(FileError::because(cause.trim_end_matches([' ', '.'])));
        }
        let hidden = document.layers_where(|layer| layer.hidden);
        let unseen = document.paths.iter().filter(|named| hidden.contains(&named.layer)).count();
        notes.extend(
            (unseen > 0).then(|| format!("Paths on hidden layers, kept but not cut: {unseen}.")),
        );
        document.check()?;
        let deviation = Some(fitted.deviation + moved);
        Ok(Loaded { warnings, deviation, ..Loaded::new(document, notes) })
    }

    /// Closes gaps and joins outlines. Returns how far that moved any of them.
    fn mend(&mut self, tolerance: f64, gap: Option<f64>) -> f64 {
        let mended = self.drawn.iter_mut().map(|(outline, _)| outline.mend(tolerance));
        let moved = mended.fold(0.0, f64::max);
        let Some(gap) = gap.or(self.is_loose.then_some(tolerance)) else { return moved };
        let mut gaps = vec![COINCIDENT * tolerance, tolerance];
        gaps.retain(|narrower| *narrower < gap);
        gaps.push(gap);
        let mut report = join::join(&mut self.drawn, &gaps, tolerance);
        self.notes.append(&mut report.notes);
        moved.max(report.moved)
    }
}

fn sources(origins: Vec<Origin>, chain: &[Segment]) -> Vec<Source> {
    let source =
        |origin: Origin| Source::new(origin.pieces, &chain[origin.shapes], origin.deviation);
    origins.into_iter().map(source).collect()
}
