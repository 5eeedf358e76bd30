//! The plots under the canvas: the pre-image, the curvature and the speed.

use eframe::egui::{
    CursorIcon, FontId, Id, Rect, Role, Sense, Stroke, TextStyle, Ui, Vec2, WidgetInfo,
};
use egui_plot::{Line, Plot, PlotBounds, PlotPoint, PlotTransform};
use hodo_core::{ArcLength, Complex, Grip, Segment};

use super::session::Session;
use super::session::bounds_of;
use super::shaping::{self, Subject};
use super::theme::{Palette, remark};

const SAMPLES: u32 = 120;

#[derive(Default)]
pub struct Plots {
    /// The range of the pre-image plot, which holds still while a coefficient is dragged.
    held: Option<[Complex; 2]>,
}

/// The parameters at which a function of t is plotted.
pub fn parameters() -> impl Iterator<Item = f64> {
    (0..=SAMPLES).map(|i| f64::from(i) / f64::from(SAMPLES))
}

/// A plot that only shows, under a title.
pub fn figure<'a>(ui: &mut Ui, title: &'a str, tip: &str) -> Plot<'a> {
    ui.label(remark(title)).on_hover_text(tip);
    // The numbers on the axes are set in the body font.
    ui.style_mut().text_styles.insert(TextStyle::Body, FontId::proportional(10.0));
    (Plot::new(title).allow_drag(false).allow_zoom(false).allow_scroll(false))
        .allow_boxed_zoom(false)
        .allow_axis_zoom_drag(false)
        .allow_double_click_reset(false)
        .show_x(false)
        .show_y(false)
        .show_crosshair(false)
        .sense(Sense::hover())
        .grid_color(Palette::of(ui).axis)
        .y_axis_min_width(20.0)
}

impl Plots {
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        let Some(subject) = shaping::subject(session) else {
            match shaping::span::held(session) {
                Some(held) => curvature_along(ui, &held, session.length(1.0).one()),
                None => drop(ui.label(remark("Select a span or a segment to see its plots."))),
            }
            return;
        };
        ui.columns_const(|[first, second, third]| {
            self.preimage(first, session, &subject);
            let tip = "How sharply the curve turns to the left, from its start to its end.";
            graph(second, &subject, "Curvature κ(t)", tip, Segment::curvature);
            let tip = "How fast the point travels as t runs from 0 to 1. Its area is the length.";
            graph(third, &subject, "Speed |w(t)|²", tip, Segment::speed);
        });
    }

    fn preimage(&mut self, ui: &mut Ui, session: &mut Session, subject: &Subject) {
        let palette = Palette::of(ui);
        let tip = "The polynomial w whose square is the curve's derivative. Drag its coefficients.";
        let plot = figure(ui, "Pre-image w(t)", tip);
        let both = [subject.base, subject.shown].map(|segment| segment.preimage);
        let all = both.iter().flat_map(|w| w.coefficients()).copied().chain([Complex::ZERO]);
        let [low, high] = self.held.take().or(bounds_of(all)).unwrap_or_default();
        let shown = plot.show(ui, |plot| {
            // Equal axes, with room to drag.
            let (size, room) = (high - low, plot.response().rect.size());
            let step = (size.re / f64::from(room.x)).max(size.im / f64::from(room.y)) * 0.65;
            let half = Complex::new(room.x.into(), room.y.into()) * step.max(f64::MIN_POSITIVE);
            let [from, to] = [-half, half].map(|half| pair((low + high) / 2.0 + half));
            plot.set_plot_bounds(PlotBounds::from_min_max(from, to));
            for (w, colour, width) in
                [(both[0], palette.muted, 1.2), (both[1], palette.accent, 2.0)]
            {
                let points: Vec<_> = parameters().map(|t| pair(w.value(t))).collect();
                plot.line(Line::new("", points).color(colour).width(width));
            }
            let polygon: Vec<_> = both[1].coefficients().iter().copied().map(pair).collect();
            plot.line(Line::new("", polygon).color(palette.accent.gamma_multiply(0.35)));
        });
        for (k, &coefficient) in both[1].coefficients().iter().enumerate() {
            if drag_coefficient(ui, session, &shown.transform, k, coefficient) {
                self.held = Some([low, high]);
            }
        }
    }
}

/// Returns whether it is being dragged.
fn drag_coefficient(
    ui: &Ui,
    session: &mut Session,
    transform: &PlotTransform,
    index: usize,
    coefficient: Complex,
) -> bool {
    let centre = transform.position_from_point(&PlotPoint::new(coefficient.re, coefficient.im));
    if !centre.is_finite() {
        return false;
    }
    let (id, rect) =
        (Id::unique(("coefficient", index)), Rect::from_center_size(centre, Vec2::splat(16.0)));
    let response = ui.interact(rect, id, Sense::DRAG).on_hover_cursor(CursorIcon::Grab);
    response
        .widget_info(|| WidgetInfo::labeled(Role::Button, true, format!("Coefficient {index}")));
    if let Some(pointer) = response.interact_pointer_pos().filter(|_| response.dragged()) {
        let PlotPoint { x, y } = transform.value_from_position(pointer);
        if response.drag_started() {
            ui.data_mut(|data| data.insert_temp(id, (coefficient - Complex::new(x, y), false)));
        } else if let Some((lead, taken)) = ui.data(|data| data.get_temp::<(Complex, bool)>(id))
            && response.drag_delta() != Vec2::ZERO
        {
            // Only now, so that a click leaves the live modification alone.
            if !taken {
                shaping::grab(session, Grip::Coefficient(index));
                ui.data_mut(|data| data.insert_temp(id, (lead, true)));
            }
            shaping::pull(session, Complex::new(x, y) + lead);
        }
    }
    let (palette, radius) = (Palette::of(ui), if response.hovered() { 5.5 } else { 3.8 });
    let painter = ui.painter_at(*transform.frame());
    painter.circle(centre, radius, palette.paper, Stroke::new(1.5, palette.accent));
    response.dragged()
}

fn graph(ui: &mut Ui, subject: &Subject, title: &str, tip: &str, f: fn(&Segment, f64) -> f64) {
    let palette = Palette::of(ui);
    // The curvature is unbounded at a cusp.
    let size = subject.base.arc_length().max(f64::MIN_POSITIVE.sqrt());
    let limit = (1e3 / size).max(1e3 * size);
    figure(ui, title, tip).include_y(0.0).show(ui, |plot| {
        for (segment, colour, width) in
            [(&subject.base, palette.muted, 1.2), (&subject.shown, palette.accent, 2.0)]
        {
            let points: Vec<_> =
                parameters().map(|t| [t, f(segment, t).min(limit).max(-limit)]).collect();
            plot.line(Line::new("", points).color(colour).width(width));
        }
    });
}

/// The curvature of a span and of its original, over their lengths in the shown unit.
fn curvature_along(ui: &mut Ui, held: &shaping::span::Held, unit: f64) {
    let palette = Palette::of(ui);
    let tip = "How sharply the span turns to the left, over its length.";
    figure(ui, "Curvature κ(s)", tip).include_y(0.0).show(ui, |plot| {
        for (shape, colour, width) in
            [(held.base.shape(), palette.muted, 1.2), (held.shown, palette.accent, 2.0)]
        {
            let (steps, limit) =
                ((4 * SAMPLES as usize).div_ceil(shape.segments().len()), 1e3 / shape.arc_length());
            let (mut before, mut points) = (0.0, Vec::new());
            for segment in shape.segments() {
                let lengths = ArcLength::new(segment);
                points.extend((0..=steps).map(|k| k as f64 / steps as f64).map(|t| {
                    [
                        (before + lengths.at(t)) / unit,
                        segment.curvature(t).min(limit).max(-limit) * unit,
                    ]
                }));
                before += segment.arc_length();
            }
            plot.line(Line::new("", points).color(colour).width(width));
        }
    });
}

fn pair(z: Complex) -> [f64; 2] {
    [z.re, z.im]
}
