//! A straight edge about which its path is mirrored.

use hodo_core::{Complex, Similarity};

use super::{Attached, Copies, each_followed};
use crate::model::Unknown;
use crate::model::succession::Succession;
use crate::{FileError, NamedPath, PathId, Span, SpanPlace};

/// Two points are the same if they are within this share of a path's length.
const SAME_PLACE: f64 = 1e-6;

/// A straight edge about which its path is mirrored. The document holds the one half.
///
/// ```
/// use hodo_core::{Complex, Node, Path};
/// use hodo_doc::{Document, Fold, NamedPath, Span, Units};
///
/// let corners = [(0.0, 0.0), (30.0, 0.0), (30.0, 40.0), (0.0, 40.0)];
/// let half = Path::through(&corners.map(|(x, y)| Node::Corner(Complex::new(x, y))), false)?;
/// let mut document = Document::new(Units::Millimetres, vec![NamedPath::new(None, half)]);
/// document.folds.push(Fold::new(Span::of_path(document.paths[0].id())));
/// assert!((document.unfolded()?.paths[0].path.arc_length() - 200.0).abs() < 1e-9);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fold {
    /// The edge of a closed path. For an open path it is all of it, and stands for the line
    /// through its ends.
    pub span: Span,
    pub(crate) unknown: Unknown,
}

impl Fold {
    /// The fold along an edge of a closed path, or through the ends of a whole open one.
    pub fn new(span: Span) -> Self {
        Self { span, unknown: Unknown::new() }
    }

    /// The two ends of its line, in the order in which a closed path travels it. An error says why
    /// its path cannot have it.
    pub fn line(&self, named: &NamedPath) -> Result<[Complex; 2], &'static str> {
        let (path, place) = (&named.path, named.place_of(self.span, 0).ok_or("its edge is gone")?);
        let [from, to] = place.ends(path).map(|node| path.node(node).unwrap_or_default());
        let is_whole = place.count == path.segments().len();
        match path.is_closed() {
            true if is_whole => {
                Err("a closed path is folded along one of its edges, not all of it")
            }
            true if !named.is_line(place) => {
                Err("a fold has to be a straight edge, and this one is curved or has a corner")
            }
            true => Ok([from, to]),
            false if !is_whole => Err(
                "an open path is folded about the line through its ends, not along a part of it",
            ),
            false if (to - from).norm() <= SAME_PLACE * path.arc_length() => {
                Err("the ends of the path meet, so no line runs through them")
            }
            false if named.is_line(place) => {
                Err("the path is a straight line, so it has no other half")
            }
            false => Ok([to, from]),
        }
    }

    /// The map that takes the one half to the other.
    pub fn reflection(&self, named: &NamedPath) -> Option<Similarity> {
        self.line(named).ok().map(|[from, to]| Similarity::reflection(from, to - from))
    }

    /// Where paths are split, joined, opened or closed, it goes to the one that has its line.
    fn after(&self, succession: &Succession) -> Option<Vec<Self>> {
        let old = succession.old(self.span.path)?;
        let on = |span| Self { span, ..self.clone() };
        if succession.in_same_form(old).is_some() {
            let moved: Vec<_> = succession.spans(&[self.span]).0.into_iter().map(on).collect();
            return (moved != std::slice::from_ref(self)).then_some(moved);
        }
        let Ok(ends) = self.line(old) else { return Some(Vec::new()) };
        let near = SAME_PLACE * old.path.arc_length();
        let found = succession.candidates(old.id()).into_iter().find_map(|new| {
            let is_at = |node: usize, end: Complex| {
                new.path.node(node).is_some_and(|at| (at - end).norm() <= near)
            };
            let [a, b] = ends.map(|end| (0..new.path.node_count()).find(|&node| is_at(node, end)));
            let (a, b, all) = (a?, b?, new.path.segments().len());
            let edge = |first: usize, last: usize| {
                new.span_at(SpanPlace { path: 0, first, count: (last + all - first) % all })
            };
            let spans = match new.path.is_closed() {
                true => vec![edge(a, b), edge(b, a)],
                false => Vec::from_iter((a.abs_diff(b) == all).then(|| Span::of_path(new.id()))),
            };
            spans.into_iter().map(on).find(|fold| fold.line(new).is_ok())
        });
        Some(Vec::from_iter(found))
    }
}

impl Attached for Fold {
    const NOUN: &'static str = "fold";
    const MOST: usize = 5000;

    /// It is shown and locked with its path.
    fn layer(&self) -> &Option<String> {
        &None
    }

    fn paths(&self) -> &[PathId] {
        std::slice::from_ref(&self.span.path)
    }

    fn followed(all: &[Self], _: &[NamedPath], succession: &Succession) -> Option<Vec<Self>> {
        let mut folds = each_followed(all, |fold| fold.after(succession))?;
        // Of two equal paths that are joined, one fold is left.
        let mut folded = std::collections::HashSet::new();
        folds.retain(|fold| folded.insert(fold.span.path));
        Some(folds)
    }

    fn on_copies(&self, copy: Copies) -> Option<Self> {
        Some(Self { span: Span { path: copy(self.span.path)?, ..self.span }, ..self.clone() })
    }

    fn scale(&mut self, _: f64) {}

    fn check(&self) -> Result<(), FileError> {
        Ok(())
    }

    fn check_together(all: &[Self]) -> Result<(), FileError> {
        let mut folded = std::collections::HashSet::new();
        match all.iter().all(|fold| folded.insert(fold.span.path)) {
            true => Ok(()),
            false => Err(FileError::because("a path can have only one fold")),
        }
    }
}
