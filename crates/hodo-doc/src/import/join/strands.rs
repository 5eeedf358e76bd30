//! The two kinds of path that are joined: exact outlines, and those that are PH already.

use hodo_core::{Complex, Path, Segment};

use super::{Strand, join};
use crate::approximate::Outline;
use crate::import::traits::Traits;
use crate::model::succession::Succession;
use crate::{FileError, Loaded, NamedPath};

/// Ends within this share of the gap differ only by rounding, and are joined first.
const COINCIDENT: f64 = 1e-6;

/// Joins the paths of a document across a gap, if one is given. That applies a live modification.
pub(crate) fn paths(mut loaded: Loaded, gap: Option<f64>) -> Result<Loaded, FileError> {
    let Some(gap) = gap else { return Ok(loaded) };
    let run = |named: &NamedPath| (Run::new(named, 0), Traits::of(named));
    let mut drawn = loaded.document.paths.iter().map(run).collect();
    let mut report = join(&mut drawn, &[COINCIDENT * gap, gap], 0.0);
    let path = |(run, traits): (Run, Traits)| Ok(traits.onto(Path::new(run.segments, run.closed)?));
    let paths: Result<_, hodo_core::CurveError> = drawn.into_iter().map(path).collect();
    loaded.document.live_span = None;
    loaded.document.live = None;
    let old = std::mem::replace(&mut loaded.document.paths, paths.map_err(FileError::because)?);
    follow(&mut loaded, &old);
    loaded.deviation = Some(report.moved);
    loaded.notes.append(&mut report.notes);
    Ok(loaded)
}

/// Moves the rules and the attached things from the old paths to the joined ones.
fn follow(Loaded { document, notes, .. }: &mut Loaded, old: &[NamedPath]) {
    document.enrol(&mut Default::default());
    let succession = Succession::new(old, &document.paths, true);
    let mut rules = Vec::new();
    for rule in &document.rules {
        let rule = rule.followed(&succession).filter(|rule| rule.check(document).is_ok());
        let note = match &rule {
            Some(rule) if rule.is_on && !rule.holds(document) => {
                Some("A rule does not hold after the join.")
            }
            Some(_) => None,
            None => Some("A rule lost its span in the join, and was left out."),
        };
        notes.extend(note.map(str::to_owned));
        rules.extend(rule);
    }
    document.attached_after(&succession).iter_mut().for_each(|list| list.swap_with(document));
    document.rules = rules;
}

impl NamedPath {
    /// Joins the paths whose ends are within `gap` of each other, and closes those that then return
    /// to their start. Where three or more ends meet, none are joined.
    ///
    /// Each result has the id, the name and the style of the first path in it.
    pub fn join_all(paths: &[&Self], gap: f64) -> Result<Vec<Self>, FileError> {
        crate::limits::check_positive("gap to join", Some(gap))?;
        let run = |(index, named): (usize, &&Self)| (Run::new(named, index), Traits::default());
        let mut drawn = paths.iter().enumerate().map(run).collect();
        join(&mut drawn, &[COINCIDENT * gap, gap], 0.0);
        let path = |(run, _): (Run, Traits)| {
            Ok(paths[run.first]
                .rebuilt(Path::new(run.segments, run.closed).map_err(FileError::because)?))
        };
        drawn.into_iter().map(path).collect()
    }
}

impl Strand for Outline {
    fn ends(&self) -> Option<[Complex; 2]> {
        (!self.closed).then(|| self.ends())
    }

    fn centre(&self) -> Complex {
        self.pieces.iter().map(|piece| piece.point(0.5)).sum::<Complex>() / self.pieces.len() as f64
    }

    fn size(&self) -> f64 {
        self.size()
    }

    fn reverse(&mut self) {
        self.reverse();
    }

    fn append(&mut self, other: Self, tolerance: f64) -> f64 {
        self.extend(other.pieces, tolerance)
    }

    fn close(&mut self, tolerance: f64) -> f64 {
        self.close(tolerance)
    }
}

/// The segments of a path that is PH already.
struct Run {
    segments: Vec<Segment>,
    closed: bool,
    /// The index of the path that the others were added to.
    first: usize,
}

impl Run {
    fn new(named: &NamedPath, first: usize) -> Self {
        Self { segments: named.path.segments().to_vec(), closed: named.path.is_closed(), first }
    }

    /// Moves end 0 or 1. If that would crush its segment, a line bridges the gap instead.
    fn move_end(&mut self, side: usize, to: Complex) {
        let index = side * (self.segments.len() - 1);
        let path = Path::from(self.segments[index]);
        let Some(from) = path.node(side).filter(|from| *from != to) else { return };
        match path.with_node_moved(side, to) {
            Ok(moved) => self.segments[index] = moved.segments()[0],
            Err(_) if side == 0 => self.segments.insert(0, Segment::line(to, from)),
            Err(_) => self.segments.push(Segment::line(from, to)),
        }
    }

    fn tips(&self) -> [Complex; 2] {
        [self.segments[0].start, self.segments[self.segments.len() - 1].end()]
    }
}

impl Strand for Run {
    fn ends(&self) -> Option<[Complex; 2]> {
        (!self.closed).then(|| self.tips())
    }

    fn centre(&self) -> Complex {
        self.segments.iter().map(|s| s.point(0.5)).sum::<Complex>() / self.segments.len() as f64
    }

    fn size(&self) -> f64 {
        self.segments.iter().map(Segment::arc_length).sum()
    }

    fn reverse(&mut self) {
        self.segments = self.segments.iter().rev().map(Segment::reversed).collect();
    }

    fn append(&mut self, mut other: Self, _: f64) -> f64 {
        let (end, start) = (self.tips()[1], other.tips()[0]);
        self.move_end(1, (end + start) / 2.0);
        other.move_end(0, (end + start) / 2.0);
        self.segments.append(&mut other.segments);
        (end - start).norm() / 2.0
    }

    fn close(&mut self, _: f64) -> f64 {
        let [start, end] = self.tips();
        (0..2).for_each(|side| self.move_end(side, (end + start) / 2.0));
        self.closed = true;
        (end - start).norm() / 2.0
    }
}
