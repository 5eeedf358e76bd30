//! Adding, changing and removing marks, and the spans between them.

use hodo_core::PathPoint;
use hodo_doc::change::Change;
use hodo_doc::{Document, Edit, Mark, MarkKind, Place, PlacedMark, SpanPlace};

use super::spans;
use crate::editor::session::Session;

/// Returns whether the change was made.
pub fn add(session: &mut Session, mark: Mark) -> bool {
    session.change("Add mark", Edit::Marks([&session.document().marks[..], &[mark]].concat()))
}

pub fn replace(session: &mut Session, step: &'static str, index: usize, mark: Mark) {
    let mut marks = session.document().marks.clone();
    marks[index] = mark;
    session.change(step, Edit::Marks(marks));
}

pub fn remove(session: &mut Session, index: usize) {
    session.change("Delete mark", Edit::Marks(session.document().marks_where(|k| k != index)));
}

/// Puts so many marks at equal steps on each of some spans, in place of those of their kind there.
pub fn spread(session: &mut Session, places: &[SpanPlace], kind: MarkKind, count: f64) {
    const MOST: f64 = 999.0;
    let document = session.document();
    let by_path: std::collections::HashMap<_, _> =
        places.iter().map(|place| (document.paths[place.path].id(), place)).collect();
    let is_replaced = |mark: &Mark| {
        let holds = |place: &&SpanPlace| {
            document
                .locate(mark.span)
                .is_some_and(|own| place.holds(own, &document.paths[place.path].path))
        };
        mark.kind == kind && by_path.get(&mark.span.path).is_some_and(holds)
    };
    let mut marks = document.marks_where(|k| !is_replaced(&document.marks[k]));
    let count = count.round().clamp(0.0, MOST) as usize;
    marks.extend(
        places
            .iter()
            .flat_map(|&place| Mark::spread(kind, &document.paths[place.path], place, count)),
    );
    session.change("Spread marks", Edit::Marks(marks));
}

/// The part of an edge that lies between two of its notches, or between one and its end.
#[derive(Clone, Copy)]
pub struct Stretch {
    edge: SpanPlace,
    notches: [Option<PlacedMark>; 2],
}

impl Stretch {
    /// The one that holds a point, if its edge has a notch.
    pub fn round(document: &Document, path: usize, at: PathPoint) -> Option<Self> {
        let (edge, curve) = (
            spans::edge(document, Place { path, segment: at.segment }),
            &document.paths[path].path,
        );
        let marks = notches_on(document, edge);
        let start = curve.length_to(PathPoint { segment: edge.first, t: 0.0 });
        let here = (curve.length_to(at) - start).rem_euclid(curve.arc_length());
        let (before, after) =
            marks.split_at(marks.partition_point(|(distance, _)| *distance < here));
        let is_loop = curve.is_closed() && edge.count == curve.segments().len() && marks.len() > 1;
        let round = [marks.last(), marks.first()].map(|mark| mark.filter(|_| is_loop));
        let notches = [before.last().or(round[0]), after.first().or(round[1])]
            .map(|mark| mark.map(|(_, placed)| *placed));
        (!marks.is_empty()).then_some(Self { edge, notches })
    }

    /// Its curve, to show.
    pub fn curve(&self, document: &Document) -> Option<hodo_core::Path> {
        let path = &document.paths.get(self.edge.path)?.path;
        let last = self.edge.segments(path).next_back()?;
        let ends =
            [PathPoint { segment: self.edge.first, t: 0.0 }, PathPoint { segment: last, t: 1.0 }];
        let [from, to] = [0, 1].map(|side| {
            self.notches[side].map_or(ends[side], |placed| path.at_length(placed.along))
        });
        path.part(from, to)
    }

    /// Gives its path nodes at the notches, and says where it then is.
    pub fn make_span(&self, session: &mut Session) -> Option<SpanPlace> {
        let mut span = session.document().span(self.edge)?;
        let ids = self.notches.map(|notch| notch.map(|placed| placed.id));
        session
            .change(
                "Add nodes at notches",
                Change::NodesAtMarks(ids.into_iter().flatten().collect()),
            )
            .then_some(())?;
        let (document, placed) = (session.document(), session.document().placed_marks());
        for (node, id) in span.nodes.iter_mut().flatten().zip(ids) {
            if let Some(notch) = placed.iter().find(|placed| Some(placed.id) == id) {
                *node = document.paths[notch.path].node_id(document.node_of_mark(notch)?);
            }
        }
        document.locate(span)
    }
}

/// The notches inside a span, each after its length from the span's start, in that order.
pub fn notches_on(document: &Document, place: SpanPlace) -> Vec<(f64, PlacedMark)> {
    let path = &document.paths[place.path].path;
    let mut notches = document.marks_on(|named| named.id() == document.paths[place.path].id());
    notches.retain(|placed| placed.kind == MarkKind::Notch && !placed.is_broken);
    if notches.is_empty() {
        return Vec::new();
    }
    let (start, length, total) = (
        path.length_to(PathPoint { segment: place.first, t: 0.0 }),
        place.length(path),
        path.arc_length(),
    );
    let inside = 1e-6 * length..(1.0 - 1e-6) * length;
    let mut found: Vec<_> = notches
        .into_iter()
        .map(|placed| ((placed.along - start).rem_euclid(total), placed))
        .collect();
    found.retain(|(distance, _)| inside.contains(distance));
    found.sort_by(|a, b| a.0.total_cmp(&b.0));
    found
}

/// Whether a span starts or ends at a notch that is not at a corner.
pub fn ends_at_notch(document: &Document, place: SpanPlace) -> bool {
    let notches = notches_on(document, spans::edge(document, place.start()));
    let ends = place.ends(&document.paths[place.path].path);
    notches
        .iter()
        .any(|(_, placed)| document.node_of_mark(placed).is_some_and(|node| ends.contains(&node)))
}
