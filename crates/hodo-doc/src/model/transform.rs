//! Moving, turning, scaling, mirroring and reversing what a drawing holds.

use hodo_core::{Complex, Path, Segment, Similarity};

use crate::approximate::{self, Outline, Piece, Rational};
use crate::model::source::{self, Source};
use crate::{FileError, NamedPath};

impl NamedPath {
    /// The exact image of this path. Its stroke keeps its width.
    pub fn transformed(&self, by: Similarity) -> Self {
        let mut named = self.holding(self.path.transformed(by));
        let image = |(run, source): (std::ops::Range<usize>, &Source)| {
            let pieces =
                source.pieces.iter().map(|piece| piece.mapped(|p| by.point(p), |v| by.vector(v)));
            Source::new(
                pieces.collect(),
                &named.path.segments()[run],
                source.deviation * by.scale(),
            )
        };
        named.sources =
            source::intact(&self.sources, self.path.segments()).into_iter().map(image).collect();
        if self.member.as_ref().is_some_and(|member| member.block.is_some()) {
            named.member_mut().into_iter().for_each(|member| member.transform(by));
        }
        named
    }

    /// This path travelled the other way.
    pub fn reversed(&self) -> Self {
        let (count, mut named) = (self.path.segments().len(), self.clone());
        named.write_records();
        named.identity.nodes[usize::from(self.path.is_closed())..].reverse();
        named.path = self.path.reversed();
        let image = |(run, source): (std::ops::Range<usize>, &Source)| {
            let segments = &named.path.segments()[count - run.end..count - run.start];
            let mut pieces: Vec<_> = source.pieces.iter().rev().map(Piece::reversed).collect();
            // A source is found by its exact start, which the far end of a curve has only to rounding.
            if let Piece::Cubic([start, ..]) | Piece::Arc { start, .. } = &mut pieces[0] {
                *start = segments[0].start;
            }
            Source::new(pieces, segments, source.deviation)
        };
        named.sources = source::intact(&self.sources, self.path.segments())
            .into_iter()
            .rev()
            .map(image)
            .collect();
        named
    }

    /// This path scaled about a point by one factor along x and another along y.
    ///
    /// That image is no PH curve, so each curved segment is fitted anew within `tolerance`. The
    /// nodes stay, more may come, and lines stay exact.
    pub fn stretched(
        &self,
        factors: [f64; 2],
        centre: Complex,
        tolerance: f64,
    ) -> Result<Self, FileError> {
        let vector = |v: Complex| Complex::new(v.re * factors[0], v.im * factors[1]);
        let point = |p: Complex| centre + vector(p - centre);
        if !factors.iter().all(|factor| factor.is_normal()) {
            return Err(FileError::because("a scale must be finite, and not 0"));
        }
        let outline = |segment: &Segment| {
            let controls = Rational::new(segment.control_points().iter().map(|&p| (point(p), 1.0)));
            let line = Piece::Line(point(segment.start), point(segment.end()));
            Outline {
                pieces: vec![if segment.is_straight() { line } else { Piece::Rational(controls) }],
                closed: false,
            }
        };
        let outlines: Vec<_> = self.path.segments().iter().map(outline).collect();
        let chains = approximate::quintics(&outlines, Some(tolerance), crate::Units::Pixels)?;
        let path = Path::new(chains.concat(), self.path.is_closed()).map_err(FileError::because)?;
        Ok(self.rebuilt_from(path, |node| self.path.node(node).map(point)))
    }
}
