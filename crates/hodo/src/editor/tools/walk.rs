//! Walking two seams: one piece rolls along the other, as if they were being pinned together.

use eframe::egui::{CursorIcon, Ui};
use hodo_core::{Complex, Path, Similarity};
use hodo_doc::{Document, Place, Span, SpanPlace};

use super::{Pointer, Tool};
use crate::editor::actions::{marks, select, spans};
use crate::editor::canvas::{Brush, Gesture, Glyph, paint_mark};
use crate::editor::command::Command;
use crate::editor::number::Quantity;
use crate::editor::session::{Session, path_name};
use crate::editor::theme::{heading, remark};
use crate::editor::widgets::{Moved, Slider, plain, reading};

#[derive(Default)]
pub struct Walk {
    /// The seam that lies still and then the one that rolls, each with whether it starts from its end.
    seams: Vec<(Span, bool)>,
    /// How far along the first the two touch.
    walked: f64,
    hovered: Option<SpanPlace>,
}

/// A seam, in the direction in which it is walked.
struct Seam {
    place: SpanPlace,
    curve: Path,
    /// The rising lengths to its notches.
    notches: Vec<f64>,
    /// 1 if its piece is to the left, and otherwise −1.
    inside: f64,
}

impl Seam {
    fn new(document: &Document, (span, from_end): (Span, bool)) -> Option<Self> {
        let place = document.locate(span)?;
        let named = &document.paths[place.path];
        let curve = Path::new(place.curves(&named.path).copied().collect(), false).ok()?;
        let (notches, length) = (
            marks::notches_on(document, place).into_iter().map(|(along, _)| along),
            curve.arc_length(),
        );
        Some(match from_end {
            true => Self {
                place,
                curve: curve.reversed(),
                notches: notches.rev().map(|along| length - along).collect(),
                inside: -named.orientation(),
            },
            false => Self { place, curve, notches: notches.collect(), inside: named.orientation() },
        })
    }

    /// The point and the direction at a length.
    fn frame(&self, length: f64) -> [Complex; 2] {
        let at = self.curve.at_length(length);
        [self.curve.point(at), self.curve.segments()[at.segment].tangent(at.t)]
    }
}

/// The lengths along both seams at which they are brought together: each pair of notches, and then the ends.
fn stations([still, rolling]: &[Seam; 2]) -> Vec<[f64; 2]> {
    let notches = still.notches.iter().zip(&rolling.notches).map(|(a, b)| [*a, *b]);
    notches.chain([[still.curve.arc_length(), rolling.curve.arc_length()]]).collect()
}

/// How much more of the rolling seam has been used. The two roll without slipping, and are brought
/// together anew at each station.
fn ease(seams: &[Seam; 2], walked: f64) -> f64 {
    let reach = walked + 1e-9 * seams[0].curve.arc_length();
    stations(seams)
        .iter()
        .rfind(|[still, _]| *still <= reach)
        .map_or(0.0, |[still, rolling]| rolling - still)
}

/// Lays the rolling piece against the other, turned over if it would lie on top of that.
fn placing(seams @ [still, rolling]: &[Seam; 2], walked: f64) -> Similarity {
    let ([to, along], [from, own]) =
        (still.frame(walked), rolling.frame(walked + ease(seams, walked)));
    let flip = if still.inside == rolling.inside {
        Similarity::reflection(from, own)
    } else {
        Similarity::IDENTITY
    };
    flip.then(Similarity::rotation((along / own).arg(), from))
        .then(Similarity::translation(to - from))
}

impl Walk {
    fn both(&self, document: &Document) -> Option<[Seam; 2]> {
        let &[still, rolling] = &self.seams[..] else { return None };
        Some([Seam::new(document, still)?, Seam::new(document, rolling)?])
    }

    /// The walk starts from the end of the seam that is nearer to the click.
    fn pick(&mut self, document: &Document, place: SpanPlace, at: Complex) -> Option<()> {
        let span = document.span(place)?;
        let curve = Seam::new(document, (span, false))?.curve;
        if self.seams.len() == 2 || self.seams.iter().any(|(other, _)| *other == span) {
            *self = Self::default();
        }
        self.seams.push((span, 2.0 * curve.length_to(curve.nearest(at)) > curve.arc_length()));
        Some(())
    }
}

fn seam_at(document: &Document, point: Complex, radius: f64) -> Option<SpanPlace> {
    let hidden = document.layers_where(|layer| layer.hidden);
    let shown = (0..document.paths.len()).filter(|&i| !hidden.contains(&document.paths[i].layer));
    let (path, at) = select::nearest(document, shown, point, radius)?;
    Some(spans::edge(document, Place { path, segment: at.segment }))
}

impl Tool for Walk {
    fn adopt(&mut self, session: &mut Session) {
        session.select(Default::default());
        self.seams.retain(|(span, _)| session.document().locate(*span).is_some());
    }

    fn input(&mut self, session: &mut Session, pointer: &mut Pointer) {
        let document = session.document();
        match (pointer.gesture, self.both(document)) {
            (Some(Gesture::Click(at)), _) => {
                seam_at(document, at, pointer.radius)
                    .and_then(|place| self.pick(document, place, at));
            }
            (Some(Gesture::Drag { at, .. }), Some([still, _])) => {
                self.walked = still.curve.length_to(still.curve.nearest(at))
            }
            _ => {}
        }
        self.hovered = pointer
            .hover
            .filter(|_| pointer.gesture.is_none())
            .and_then(|at| seam_at(document, at, pointer.radius));
    }

    fn paint(&self, brush: &Brush, session: &Session) {
        let (document, palette) = (session.document(), brush.palette);
        if let Some(place) = self.hovered.filter(|&place| document.span(place).is_some()) {
            brush.hover(place.curves(&document.paths[place.path].path));
        }
        for seam in self.seams.iter().filter_map(|&seam| Seam::new(document, seam)) {
            brush.segments(seam.curve.segments(), 2.4, palette.offset);
            brush.glyph(Glyph::Circle, seam.frame(0.0)[0], 3.0, palette.offset, palette.offset);
        }
        let Some(seams) = self.both(document) else { return };
        let ([still, rolling], by) = (&seams, placing(&seams, self.walked));
        brush.segments(
            document.paths[rolling.place.path].path.transformed(by).segments(),
            1.3,
            palette.accent,
        );
        brush.segments(rolling.curve.transformed(by).segments(), 2.4, palette.accent);
        for [at, direction] in rolling.notches.iter().map(|&along| rolling.frame(along)) {
            paint_mark(
                brush,
                [by.point(at), by.vector(direction)],
                hodo_doc::MarkKind::Notch,
                palette.accent,
            );
        }
        let ([at, direction], length) =
            (still.frame(self.walked), session.length(still.curve.arc_length()));
        brush.handle(Glyph::Circle, at, palette.accent, true, false);
        let text = format!("ease {}", length.signed(ease(&seams, self.walked)));
        brush.label(at, Complex::I * direction * still.inside, text, palette.accent);
    }

    fn cursor(&self, _: &Session) -> CursorIcon {
        if self.hovered.is_some() { CursorIcon::PointingHand } else { CursorIcon::Default }
    }

    fn hint(&self, _: &Session) -> Option<&'static str> {
        (self.seams.len() == 2).then_some(
            "Move the slider, or drag along the first seam. A click on a seam starts anew.",
        )
    }

    fn has_panel(&self) -> bool {
        true
    }

    fn panel(&mut self, ui: &mut Ui, session: &mut Session, _: Quantity) -> Option<Command> {
        ui.label(heading("Walk two seams"));
        let Some(seams) = self.both(session.document()) else {
            ui.label(remark(match self.seams.len() {
                0 => "Click the seam that lies still, near the end at which the sewing starts.",
                _ => "Now click the seam that is sewn to it, near the end that meets the dot.",
            }));
            return None;
        };
        let [still, rolling] =
            seams.each_ref().map(|seam| plain(&path_name(session.document(), seam.place.path)));
        ui.label(remark(format!("{rolling} rolls along {still}.")));
        let (total, stations) = (seams[0].curve.arc_length(), stations(&seams));
        let length = session.length(total);
        if let Some(Moved::Dragged(walked) | Moved::Typed(walked)) =
            Slider::new("Walked", self.walked, 0.0..=total, length).show(ui).0
        {
            self.walked = walked;
        }
        self.walked = self.walked.clamp(0.0, total);
        let tip = "How much more of the rolling seam has been used. The two are brought together at each pair of notches.";
        reading(ui, "Ease so far", tip, length.signed(ease(&seams, self.walked)));
        ui.separator();
        let mut before = 0.0;
        for (k, [along, other]) in stations.iter().enumerate() {
            let name = if k + 1 < stations.len() {
                format!("To notch {}", k + 1)
            } else {
                "To the end".to_owned()
            };
            let tip = format!(
                "The ease in this stretch, which ends {} along the first seam.",
                length.text(*along)
            );
            reading(
                ui,
                &name,
                &tip,
                length.signed(other - along - std::mem::replace(&mut before, other - along)),
            );
        }
        if seams[0].notches.len() != seams[1].notches.len() {
            let [a, b] = seams.each_ref().map(|seam| seam.notches.len());
            ui.label(remark(format!(
                "The seams have {a} and {b} notches. They are paired from the start."
            )));
        }
        None
    }

    fn cancel(&mut self, _: &mut Session) -> bool {
        !std::mem::take(self).seams.is_empty()
    }
}
