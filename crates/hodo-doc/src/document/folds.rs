//! The other halves of folded paths.

use hodo_core::{Complex, Path, Similarity};

use crate::model::identity::Registry;
use crate::model::succession::Succession;
use crate::{
    Document, FileError, Fold, Mark, NamedPath, PathAnchor, PieceRole, Placement, Span, SpanPlace,
};

/// A mark is on the fold if its image is within this share of the path's length of it.
const ON_FOLD: f64 = 1e-9;

/// A folded path, as it is at present.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Folded {
    /// The index of the path.
    pub path: usize,
    /// The ends of the fold.
    pub line: [Complex; 2],
    /// The map from the one half to the other.
    pub reflection: Similarity,
    /// All of the path but the fold.
    pub half: SpanPlace,
}

impl Document {
    /// The fold of the path with this index, if it has one.
    pub fn fold_of(&self, path: usize) -> Option<&Fold> {
        let id = self.paths.get(path)?.id();
        self.folds.iter().find(|fold| fold.span.path == id)
    }

    /// Each path that has a fold.
    #[doc(hidden)]
    pub fn folded(&self) -> impl Iterator<Item = Folded> {
        self.folded_where(|_| true)
    }

    /// The same for the paths that pass a test. The others cost nothing.
    #[doc(hidden)]
    pub fn folded_where<F: Fn(&NamedPath) -> bool>(
        &self,
        test: F,
    ) -> impl Iterator<Item = Folded> + use<'_, F> {
        let ids = if self.folds.is_empty() { Vec::new() } else { self.ids_where(test) };
        self.folds.iter().filter(move |fold| ids.binary_search(&fold.span.path).is_ok()).filter_map(
            |fold| {
                let edge = self.locate(fold.span)?;
                let (named, mut half) = (&self.paths[edge.path], self.whole(edge.path));
                if named.path.is_closed() {
                    (half.first, half.count) = (edge.ends(&named.path)[1], half.count - edge.count);
                }
                Some(Folded {
                    path: edge.path,
                    line: fold.line(named).ok()?,
                    reflection: fold.reflection(named)?,
                    half,
                })
            },
        )
    }

    /// The indices of the paths that lie in a half and have no fold of their own, such as darts and
    /// holes. They are mirrored with it.
    #[doc(hidden)]
    pub fn paths_in(&self, folded: &Folded) -> Vec<usize> {
        if self.paths[folded.path].member.is_some() {
            let is_mirrored = |&i: &usize| {
                !matches!(
                    self.paths[i].role(),
                    Some(PieceRole::Outline | PieceRole::Grain | PieceRole::Fold)
                )
            };
            return self.piece_of(folded.path).into_iter().filter(is_mirrored).collect();
        }
        let (outline, bounds) = (&self.paths[folded.path].path, std::cell::OnceCell::new());
        let holds = |point: Complex| {
            let [low, high] = *bounds.get_or_init(|| outline.bounds());
            [point - low, high - point].iter().all(|room| room.re.min(room.im) > 0.0)
                && outline.winding(point) != 0
        };
        let is_inside = |&i: &usize| {
            let segments = self.paths[i].path.segments();
            let samples = [0, segments.len() / 2, segments.len() - 1].map(|k| &segments[k]);
            i != folded.path
                && self.paths[i].member.is_none()
                && samples.iter().all(|segment| holds(segment.point(0.5)))
                && self.fold_of(i).is_none()
        };
        (0..self.paths.len()).filter(is_inside).collect()
    }

    /// This drawing with each folded path made whole, and with the images of its marks, its
    /// allowances and the paths that lie in it. A rule that no longer holds is left out.
    pub fn unfolded(&self) -> Result<Self, FileError> {
        let (mut whole, mut registry) = (self.clone(), Registry::default());
        whole.enrol(&mut registry);
        for folded in self.folded() {
            (whole.live, whole.live_span) = (None, None);
            whole.unfold(&folded)?;
            for i in self.paths_in(&folded) {
                whole.add_image(i, folded.reflection, &mut registry);
            }
        }
        let pieces: Vec<_> = self.folded().flat_map(|folded| self.piece_of(folded.path)).collect();
        for &i in pieces.iter().filter(|&&i| self.paths[i].role() == Some(PieceRole::Fold)) {
            // A reader would mirror the whole once more.
            whole.paths[i]
                .member_mut()
                .into_iter()
                .for_each(|member| (member.role, member.entity) = (PieceRole::Internal, None));
        }
        whole.enrol(&mut registry);
        whole.check().map(|()| whole)
    }

    fn unfold(&mut self, &Folded { path, reflection, half, .. }: &Folded) -> Result<(), FileError> {
        let held: Vec<_> = self.rules.iter().map(|rule| rule.holds(self)).collect();
        let old = self.paths[path].clone();
        let side = Path::new(half.curves(&old.path).copied().collect(), false)
            .map_err(FileError::because)?;
        let segments =
            [side.segments(), side.transformed(reflection).reversed().segments()].concat();
        let new = old.rebuilt(Path::new(segments, true).map_err(FileError::because)?);
        self.folds.retain(|fold| fold.span.path != old.id());
        self.paths[path] = new.clone();

        let succession = Succession::new([&old], [&new], true);
        self.attached_after(&succession).iter_mut().for_each(|list| list.swap_with(self));
        let rules = self.rules.iter().zip(held).filter_map(|(rule, has_held)| {
            rule.followed(&succession)
                .filter(|rule| rule.check(self).is_ok() && (!has_held || rule.holds(self)))
        });
        self.rules = rules.collect();

        // Segment i of the half has its image as far from the end as it is from the start.
        let all = 2 * half.count;
        let with_image =
            |span: Span| match new.place_of(span, path).filter(|_| span.path == new.id()) {
                None => vec![span],
                Some(place @ SpanPlace { first, count, .. }) => {
                    let at = |first, count| new.span_at(SpanPlace { first, count, ..place });
                    match (first == 0, first + count == half.count) {
                        (true, _) => vec![at((all - count) % all, 2 * count)],
                        (_, true) => vec![at(first, 2 * count)],
                        _ => vec![span, at(all - first - count, count)],
                    }
                }
            };
        for offset in &mut self.offsets {
            let each = |&(span, distance): &(Span, f64)| {
                with_image(span).into_iter().map(move |span| (span, distance))
            };
            offset.exceptions = offset.exceptions.iter().flat_map(each).collect();
            offset.hems = offset.hems.iter().copied().flat_map(with_image).collect();
        }
        let (span, total) = (new.span_at(self.whole(path)), new.path.arc_length());
        for placed in
            self.marks_on(|named| named.id() == new.id()).iter().filter(|placed| !placed.is_broken)
        {
            if (reflection.point(placed.at) - placed.at).norm() > ON_FOLD * total {
                let anchor = PathAnchor::at(&new, new.path.at_length(total - placed.along));
                self.marks.push(Mark::new(placed.kind, span, Placement::Point(anchor)));
            }
        }
        Ok(())
    }

    /// Adds the image of a path with its marks, to the same outsets.
    fn add_image(&mut self, path: usize, reflection: Similarity, registry: &mut Registry) {
        let mut image =
            NamedPath { name: None, shape: None, ..self.paths[path].transformed(reflection) };
        let original = std::mem::replace(&mut image.identity.path, crate::PathId(registry.next()));
        image.member_mut().into_iter().for_each(|member| member.line ^= 1 << 40);
        let span = image.span_at(self.whole(path));
        for placed in
            self.marks_on(|named| named.id() == original).iter().filter(|placed| !placed.is_broken)
        {
            let anchor = PathAnchor::at(&image, image.path.at_length(placed.along));
            self.marks.push(Mark::new(placed.kind, span, Placement::Point(anchor)));
        }
        for mut offset in std::mem::take(&mut self.offsets) {
            let copy = offset.copied(|id| (id == original).then_some(image.id()));
            match copy {
                Some(copy) if offset.is_outset => {
                    offset.paths.extend(copy.paths);
                    offset.exceptions.extend(copy.exceptions);
                }
                Some(copy) => self.offsets.extend(copy.turned(|_| true)),
                None => {}
            }
            self.offsets.push(offset);
        }
        self.paths.push(image);
    }
}
