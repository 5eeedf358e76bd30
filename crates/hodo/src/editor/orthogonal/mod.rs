//! The view of the curves that are orthogonal to a given Bézier curve.
//!
//! The given curve lives in the document's view, and is no part of the drawing.

mod panel;

use eframe::egui::{CursorIcon, Ui};
use egui_plot::{FilledArea, Line};
use hodo_core::{Complex, NoSolution, Polynomial};
use hodo_doc::View;

use super::cache::Cache;
use super::canvas::{Brush, Gesture, Glyph, Input, Legend};
use super::number::Quantity;
use super::plots::{figure, parameters};
use super::session::bounds_of;
use super::theme::Palette;

pub const HINT: &str = "Drag the Bézier points of the given curve. Close goes back to the drawing.";

/// The Bézier points of the given curve, and the speed if PH cubics are wanted.
type Given = (Vec<Complex>, Option<[f64; 3]>);

#[derive(Default)]
pub struct Orthogonal {
    /// The weights ξ of the basis curves, in units of ‖r‖.
    weights: Vec<f64>,
    /// Which of the PH cubics is shown in bold.
    chosen: usize,
    /// The Bézier point being dragged.
    held: Option<usize>,
    curves: Cache<Given, Result<Vec<Polynomial>, NoSolution>>,
}

/// What the view shows.
struct Curves {
    given: Polynomial,
    /// The basis, scaled to the size of the given curve, or the PH cubics.
    all: Result<Vec<Polynomial>, NoSolution>,
    /// The mix, or the chosen cubic.
    featured: Option<Polynomial>,
}

impl Orthogonal {
    fn curves(&mut self, view: &View) -> Curves {
        let points = view.orthogonal_to.clone().unwrap_or_default();
        let given = Polynomial::from_bernstein(&points);
        let all = self.curves.get((points, view.orthogonal_speed), |(_, speed)| match speed {
            Some(speed) => given.orthogonal_ph_cubics(*speed),
            None => Ok(given.orthogonal_basis().iter().map(|b| b * given.norm().into()).collect()),
        });
        let found = all.as_deref().unwrap_or_default();
        let featured = if view.orthogonal_speed.is_some() {
            self.chosen = self.chosen.min(found.len().saturating_sub(1));
            found.get(self.chosen).cloned()
        } else {
            if self.weights.len() != found.len() {
                // The first basis curves are points and lines; a later one makes a better start.
                let shown = found.len().saturating_sub(4);
                self.weights = (0..found.len()).map(|k| f64::from(u8::from(k == shown))).collect();
            }
            let terms =
                found.iter().zip(&self.weights).map(|(curve, xi)| curve * Complex::from(xi));
            terms.reduce(|sum, term| &sum + &term)
        };
        Curves { given, all: all.clone(), featured }
    }

    pub fn bounds(&mut self, view: &View) -> Option<[Complex; 2]> {
        let Curves { given, all, .. } = self.curves(view);
        let all = all.unwrap_or_default();
        let samples = all.iter().flat_map(|curve| parameters().map(|t| curve.value(t)));
        bounds_of(samples.chain(given.bernstein().iter().copied()))
    }

    pub fn canvas(&mut self, brush: &Brush, input: &Input, view: &mut View) {
        let Some(points) = &mut view.orthogonal_to else { return };
        let under = |points: &[Complex], at: Complex| {
            points.iter().position(|point| (point - at).norm() <= input.radius)
        };
        match input.gesture {
            Some(Gesture::Drag { began, at, .. }) => {
                self.held = began.map_or(self.held, |pressed| under(points, pressed));
                if let Some(point) = self.held.and_then(|k| points.get_mut(k)) {
                    *point = at;
                }
            }
            _ => self.held = None,
        }
        let active = self.held.or(input.hover.and_then(|at| under(points, at)));
        if active.is_some() {
            brush.painter.ctx().set_cursor_icon(CursorIcon::Grab);
        }

        let (palette, Curves { given, all, featured }) = (brush.palette, self.curves(view));
        let draw = |curve: &Polynomial, width, colour| {
            brush.stroke(width, colour, |trace| trace.curve(|t| curve.value(t)));
        };
        let faint = palette.envelope.gamma_multiply(0.7);
        all.iter().flatten().for_each(|curve| draw(curve, 1.2, faint));
        brush.dashed(1.0, palette.axis, |trace| trace.polyline(given.bernstein().iter().copied()));
        draw(&given, 2.2, palette.ink);
        featured.inspect(|curve| draw(curve, 2.8, palette.accent));
        for (k, &point) in given.bernstein().iter().enumerate() {
            brush.handle(Glyph::Circle, point, palette.ink, false, active == Some(k));
        }
        let mut legend = Legend::default();
        legend.line("given curve r", 2.2, palette.ink);
        legend.line("orthogonal curve s", 2.8, palette.accent);
        let rest = if view.orthogonal_speed.is_some() { "other PH cubics" } else { "basis curves" };
        legend.line(rest, 1.2, faint);
        legend.paint(brush);
    }

    /// The graph of Re(r·conj s), whose areas above and below the axis are equal.
    pub fn graph(&mut self, ui: &mut Ui, view: &View) {
        let (palette, Curves { given, featured, .. }) = (Palette::of(ui), self.curves(view));
        let Some(featured) = featured else { return };
        let product = |t| (given.value(t) * featured.value(t).conj()).re;
        let [above, below] = areas(product);
        let area = Quantity::new(given.norm() * featured.norm(), "").with_digits(4);
        let title = format!(
            "Re(r·conj s): the area above the axis is {}, that below {}",
            area.text(above),
            area.text(below)
        );
        let tip = "The dot product of matching points. For orthogonal curves the two areas cancel.";
        let ts: Vec<_> = parameters().collect();
        let part = |keep: fn(f64, f64) -> f64| ts.iter().map(|&t| keep(product(t), 0.0)).collect();
        let (high, low, axis): (Vec<_>, Vec<_>, _) =
            (part(f64::max), part(f64::min), vec![0.0; ts.len()]);
        figure(ui, &title, tip).id(eframe::egui::Id::unique("products")).show(ui, |plot| {
            for (from, to, colour) in
                [(&axis, &high, palette.accent), (&low, &axis, palette.envelope)]
            {
                plot.add(FilledArea::new("", &ts, from, to).fill_color(colour.gamma_multiply(0.3)));
            }
            let points: Vec<_> = ts.iter().map(|&t| [t, product(t)]).collect();
            plot.line(Line::new("", points).color(palette.ink).width(1.5));
        });
    }
}

/// The areas of a graph over [0, 1] above and below the axis, by the midpoint rule.
fn areas(f: impl Fn(f64) -> f64) -> [f64; 2] {
    const STRIPS: u32 = 2000;
    let heights = (0..STRIPS).map(|i| f((f64::from(i) + 0.5) / f64::from(STRIPS)));
    let sums = heights.fold([0.0; 2], |[above, below], y| [above + y.max(0.0), below - y.min(0.0)]);
    sums.map(|sum| sum / f64::from(STRIPS))
}
