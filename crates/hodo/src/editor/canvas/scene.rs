//! The paths, and round the selected segment its original, envelopes and other solutions.

use std::time::Duration;

use eframe::egui::Context;
use hodo_core::{
    Align, BoundRule, Complex, Detail, Grip, Locks, Method, MethodKind, Modification, Parameter,
    Region, Segment, SpanModification, point_reach, reach, reach_in,
};

use hodo_doc::{Document, Label};

use super::backdrop::Backdrop;
use super::deferred::Deferred;
use super::folds::Folds;
use super::highlight::{Highlight, paint_move, paint_round_span};
use super::marks::Marks;
use super::offsets::{self, StoredOffsets};
use super::outlook::{self, Outlook};
use super::overlays::PathOverlays;
use super::pieces::Pieces;
use super::span::SpanScene;
use super::underlay::Texture;
use super::{Brush, Legend, sheet, speed};
use crate::editor::actions::folds::mirrored_corners;
use crate::editor::cache::Cache;
use crate::editor::session::{Kind, Session, bounds_of};
use crate::editor::settings::Overlays;
use crate::editor::shaping::{self, Subject, display_shift};

const MEMBERS: usize = 24;

/// Every curve within a bound under some locks, and perhaps one grip among them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Reach {
    pub base: Segment,
    pub delta: f64,
    pub locks: Locks,
    pub grip: Option<Grip>,
}

impl Reach {
    /// All that the bound allows under the locks, from where the curve now starts.
    pub fn of(subject: &Subject) -> Self {
        let base = Segment::new(subject.shown.start, subject.base.preimage);
        Self { base, delta: subject.modification.bound.delta, locks: subject.locks, grip: None }
    }
}

type Family = (Segment, Modification, Parameter, Align);

/// The derived geometry, each part kept until its input changes.
#[derive(Default)]
pub struct Scene {
    underlay: Texture,
    backdrop: Backdrop,
    highlight: Highlight,
    offsets: StoredOffsets,
    folds: Folds,
    marks: Marks,
    pieces: Pieces,
    overlays: PathOverlays,
    envelope: Deferred<(Family, Detail)>,
    members: Cache<Family, Vec<Segment>>,
    reach: Deferred<(Reach, Detail)>,
    point_reach: Deferred<Reach>,
    span: SpanScene,
    outlook: Outlook,
    /// How long a frame waits for each of these.
    pub patience: Duration,
    /// That of a segment's envelope and reach.
    pub detail: Detail,
}

impl Scene {
    /// `asked` is a reach that the pointer calls for, and `of_span` the same on a span.
    pub fn paint(
        &mut self,
        brush: &Brush,
        session: &Session,
        overlays: &Overlays,
        asked: Option<Reach>,
        of_span: Option<SpanModification>,
    ) {
        let mut legend = Legend::default();
        let subject = shaping::subject(session);
        sheet::paint_page(brush, session.document());
        self.underlay.paint(brush, session.document().underlay.as_ref(), self.patience);
        if overlays.nest && session.document().is_graded() {
            self.pieces.paint_nest(brush, session);
        }
        self.backdrop.paint(brush, session);
        self.folds.paint(brush, session);
        sheet::paint_labels(brush, session.document(), &session.document().labels);
        self.pieces.paint_names(brush, session);
        self.offsets.paint(brush, session, self.patience, &mut legend);
        let held = shaping::span::held(session);
        if overlays.original {
            if held.is_none_or(|held| held.live.is_none()) && shaping::live(session).is_none() {
                brush.segments(session.document().live_base(), 1.3, brush.palette.muted);
            }
            outlook::paint_former(brush, session, &mut legend);
            paint_former_airfoil(brush, session, &mut legend);
        }
        if let Some(held) = held {
            self.span.paint_areas(brush, &held, overlays, of_span, self.patience, &mut legend);
            self.span.paint_curves(brush, session, &held, overlays, &mut legend);
        } else if let Some(subject) = &subject {
            let align = subject.alignment(session);
            let is_envelope = overlays.envelope
                && !subject.has_envelope()
                && subject.kind() != MethodKind::SetLength
                && subject.modification.bound.rule != BoundRule::Off;
            let usual = (overlays.reach || is_envelope).then(|| Reach::of(subject));
            let reach = asked.or(usual).filter(|_| align == Align::Start);
            let family = subject.has_envelope().then(|| family(session, subject));
            self.ask(brush.painter.ctx(), reach, family.clone().filter(|_| overlays.envelope));
            if let Some(reach) = reach {
                self.paint_reach(brush, reach, &mut legend);
            }
            if let Some(family) = family {
                self.paint_family(brush, family, overlays, &mut legend);
            }
            paint_curves(brush, session, subject, overlays, &mut legend);
        } else {
            self.highlight.paint(brush, session);
        }
        if let Some(Kind::Motion { now, .. }) = session.measured().as_deref().map(|it| &it.kind) {
            speed::paint(brush, session, now, &mut legend);
        }
        self.outlook.paint(brush, session, &mut legend);
        self.overlays.paint(brush, session, overlays, self.patience, &mut legend);
        self.marks.paint(brush, session);
        legend.paint(brush);
    }

    /// Starts on all the areas before waiting for any, so that they are computed side by side.
    fn ask(&mut self, ctx: &Context, asked: Option<Reach>, family: Option<Family>) {
        if let Some(asked) = asked {
            let whole = Reach { grip: None, ..asked };
            self.reach.ask(ctx, (whole, self.detail), |(key, detail)| {
                reach_in(*detail, &key.base, key.delta, key.locks)
            });
        }
        if let Some(asked) = asked.filter(|asked| asked.grip.is_some()) {
            self.point_reach.ask(ctx, asked, |key| {
                point_reach(&key.base, key.grip.unwrap_or(Grip::Point(0.0)), key.delta, key.locks)
            });
        }
        if let Some(family) = family {
            self.envelope.ask(ctx, (family, self.detail), |((base, how, swept, align), detail)| {
                how.envelope_in(*detail, base, *swept, *align)
            });
        }
    }

    fn paint_reach(&mut self, brush: &Brush, asked: Reach, legend: &mut Legend) {
        let colour = brush.palette.reach;
        let belongs = |key: &Reach| (key.base, key.locks) == (asked.base, asked.locks);
        let whole = self.reach.newest(self.patience);
        whole.filter(|((key, _), _)| belongs(key)).inspect(|(_, area)| brush.outline(area, colour));
        legend.area("all that Δ allows", colour);
        if asked.grip.is_some() {
            let one = self.point_reach.newest(self.patience);
            one.filter(|(key, _)| belongs(key)).inspect(|(_, area)| brush.area(area, colour, 0.2));
        }
    }

    fn paint_family(
        &mut self,
        brush: &Brush,
        family: Family,
        overlays: &Overlays,
        legend: &mut Legend,
    ) {
        let (colour, selected) = (brush.palette.envelope, family.0);
        if overlays.members {
            let members = self.members.get(family, |(base, how, swept, align)| {
                how.members(base, *swept, *align, MEMBERS)
            });
            members.iter().for_each(|curve| brush.segment(curve, 1.0, colour.gamma_multiply(0.5)));
        }
        if overlays.envelope
            && let Some((((base, how, swept, _), _), area)) = self.envelope.newest(self.patience)
            && *base == selected
            && area.rings().next().is_some()
        {
            brush.area(area, colour, 0.2);
            let control =
                how.method.controls(base).into_iter().find(|control| control.parameter == *swept);
            legend.area(
                format!("swept by {}", control.map_or("r".to_owned(), |control| control.symbol)),
                colour,
            );
        }
    }
}

/// A typed thickness or camber is no live modification, but has an original to compare with too.
fn paint_former_airfoil(brush: &Brush, session: &Session, legend: &mut Legend) {
    if let Some(measured) = session.measured()
        && matches!(measured.kind, Kind::Airfoil { before: Some(_), .. })
        && session.document().live_path() != Some(measured.path)
    {
        brush.segments(measured.original.segments(), 1.3, brush.palette.muted);
        legend.line("original", 1.3, brush.palette.muted);
    }
}

fn family(session: &Session, subject: &Subject) -> Family {
    // While the controls have no solution, the last good family stays, like its curve.
    let mut how =
        shaping::live(session).map_or(&subject.modification, |live| &live.modification).clone();
    // A family that is the same wherever its slider stands need not be computed again.
    match (subject.swept, &how.method) {
        (Parameter::Phase(_), _) => how.method.set(subject.swept, 0.0),
        (Parameter::Amount, Method::Tangents { .. } | Method::TangentsLegendre { .. })
            if how.bound.rule != BoundRule::Off =>
        {
            how.method.set(subject.swept, 0.0);
        }
        _ => {}
    }
    (subject.base, how, subject.swept, subject.alignment(session))
}

fn paint_curves(
    brush: &Brush,
    session: &Session,
    subject: &Subject,
    overlays: &Overlays,
    legend: &mut Legend,
) {
    let (palette, align) = (brush.palette, subject.alignment(session));
    let Subject { base, shown, .. } = *subject;
    let aligned = |curve: &Segment| curve.translated(align.shift(&base, curve));

    let chosen = shaping::live(session).map(|live| live.solution);
    let faint = palette.accent.gamma_multiply(0.4);
    let others = shaping::solutions(session).into_iter().enumerate();
    let others = others.filter(|(i, _)| Some(*i) != chosen && !subject.is_dragged);
    let others: Vec<_> = others.map(|(_, solution)| aligned(&solution.segment)).collect();
    others.iter().for_each(|other| brush.dashed(1.2, faint, |trace| trace.segment(other)));

    if let Some(path) = session.selected_path() {
        let vicinity =
            shaping::vicinity(session, &base).filter(|_| subject.is_live && overlays.original);
        let has_moved = |old: &&Segment| {
            let is_same = |i: usize| {
                (path.segments()[i].point(0.5) - old.point(0.5)).norm() < brush.camera.length(0.2)
            };
            **old == base || !session.segments_round_span().into_iter().any(is_same)
        };
        let originals = vicinity.iter().flat_map(|vicinity| vicinity.originals()).filter(has_moved);
        originals.for_each(|old| brush.segment(old, 1.3, palette.muted));
        paint_round_span(brush, session, legend);
    }
    brush.segment(&aligned(&shown), 2.8, palette.accent);

    if subject.is_live {
        legend.line("modified", 2.8, palette.accent);
    }
    if subject.is_live && overlays.original {
        legend.line("original", 1.3, palette.muted);
        let mut ends = subject.largest_move(session);
        let moved = (ends[1] - ends[0]).norm();
        ends[1] += align.shift(&base, &shown);
        if moved > brush.camera.length(1.0) {
            let text = session.length(base.arc_length()).with_digits(4).text(moved);
            paint_move(brush, ends, ends[1] - ends[0], format!("moves {text}"), palette.ink);
        }
    }
    if !others.is_empty() {
        legend.line("other solutions", 1.2, faint);
    }
}

/// The envelope of the selected segment's method.
pub fn envelope(subject: &Subject, align: Align) -> Option<Region> {
    let Reach { base, delta, locks, .. } = Reach::of(subject);
    match subject.has_envelope() {
        true => subject.modification.envelope(&base, subject.swept, align).ok(),
        false => reach(&base, delta, locks).ok(),
    }
}

/// The box round the paths and the labels that are shown.
pub fn shown_bounds(document: &Document) -> Option<[Complex; 2]> {
    let hidden = document.layers_where(|layer| layer.hidden);
    let paths = document.paths.iter().filter(|named| !hidden.contains(&named.layer));
    let samples = paths.flat_map(|named| named.path.segments()).flat_map(|segment| {
        let points = segment.control_points();
        (0..=8).map(move |i| points.point(f64::from(i) / 8.0))
    });
    let labels = document.labels.iter().filter(|label| !hidden.contains(&label.layer));
    bounds_of(samples.chain(labels.flat_map(Label::corners)))
}

/// The same, with the picture, the other halves of folded paths, and the envelope and handles of a lone curve.
pub fn drawing_bounds(session: &Session) -> Option<[Complex; 2]> {
    let samples = shown_bounds(session.document()).into_iter().flatten();
    let mut extras: Vec<_> =
        session.document().underlay.iter().flat_map(|underlay| underlay.bounds()).collect();
    extras.extend(mirrored_corners(session.document()));
    if let Some(subject) = shaping::subject(session).filter(|subject| subject.is_lone) {
        let points = subject.shown.translated(display_shift(session)).control_points();
        extras.extend(
            [points[1], points[points.len() - 2]].into_iter().filter(|_| !subject.locks.tangents),
        );
        extras.extend((0..=64).map(|i| points.point(f64::from(i) / 64.0)));
        let region = envelope(&subject, subject.alignment(session)).unwrap_or_default();
        extras.extend(region.polygons().iter().flatten().flatten());
    }
    let stored = offsets::shown(session.document()).flat_map(|offset| {
        offset.exceptions.iter().map(|exception| exception.1).chain([offset.distance])
    });
    let margin = Complex::new(1.0, 1.0)
        * stored.chain(session.view.offset).map(f64::abs).fold(0.0, f64::max);
    bounds_of(samples.chain(extras)).map(|[low, high]| [low - margin, high + margin])
}
