//! The limits of a motion, its time, and its speed over the length.

use eframe::egui::{Align, Button, Frame, Label, Layout, Margin, Panel, RichText, Ui};
use egui_plot::{AxisHints, Line, Points, VLine, uniform_grid_spacer};
use hodo_core::{Motion, MotionLimits};

use crate::editor::actions;
use crate::editor::number::{Quantity, counted, round_up};
use crate::editor::plots::figure;
use crate::editor::session::{Session, path_name};
use crate::editor::theme::{Palette, heading};
use crate::editor::widgets::{blank_field, plain, positive_field, row};

/// In points: the least height of the panel, and the width of its column of numbers.
pub const HEIGHT: f32 = 150.0;
const WIDTH: f32 = 204.0;
const SAMPLES: u32 = 400;

pub fn show(
    ui: &mut Ui,
    session: &mut Session,
    (path, limits): (usize, MotionLimits),
    now: &Motion,
    before: Option<&Motion>,
) {
    let column = Panel::left("limits")
        .frame(Frame::new().inner_margin(Margin { right: 10, ..Margin::ZERO }))
        .resizable(false);
    column.show_separator_line(false).exact_size(WIDTH).show(ui, |ui| {
        time(ui, now, before);
        let typed = fields(ui, session, limits);
        if typed != limits {
            actions::motion::set(session, path, Some(typed));
        }
    });
    let name = plain(&path_name(session.document(), path));
    let stops =
        (now.corners() > 0).then(|| format!(", stopping at {}", counted(now.corners(), "corner")));
    let unit = session.length(1.0).unit;
    let title = format!("{name}: speed in {unit}/s over its length{}", stops.unwrap_or_default());
    let close = ui.available_rect_before_wrap();
    let close = close.with_min_x(close.right() - 18.0).with_max_y(close.top() + 16.0);
    let button = ui.place(close, Button::new("×").small().frame_when_inactive(false));
    if button.accessible_name("Remove the motion").on_hover_text("Remove the motion.").clicked() {
        actions::motion::set(session, path, None);
    }
    plot(ui, session, &title, now, before);
}

fn time(ui: &mut Ui, now: &Motion, before: Option<&Motion>) {
    let seconds = Quantity::new(before.unwrap_or(now).time(), "s").with_digits(4);
    let label = if now.path().is_closed() { "Lap" } else { "Time" };
    let tip = "The least time that the limits allow, and how it differs from the original's.";
    ui.horizontal(|ui| {
        let text = seconds.text(now.time());
        let name = format!("{label}: {text}");
        ui.add(Label::new(heading(format!("{label} {text}"))))
            .accessible_name(name)
            .on_hover_text(tip);
        let Some(change) = before.map(|before| now.time() - before.time()) else { return };
        let colour = if change > 0.0 { Palette::of(ui).warning } else { Palette::of(ui).measure };
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let text = seconds.signed(change);
            ui.label(RichText::new(&text).color(colour))
                .accessible_name(format!("Time change: {text}"));
        });
    });
}

fn fields(ui: &mut Ui, session: &Session, mut limits: MotionLimits) -> MotionLimits {
    let speed = session.length(limits.speed).per_second(1).with_digits(3);
    let rate = session.length(limits.acceleration).per_second(2).with_digits(3);
    for (label, tip, value, quantity) in [
        ("Top speed", "It never goes faster.", &mut limits.speed, speed),
        (
            "Acceleration",
            "The most by which the speed rises in a second.",
            &mut limits.acceleration,
            rate,
        ),
    ] {
        *value =
            row(ui, label, tip, |ui| positive_field(ui, label, *value, quantity)).unwrap_or(*value);
    }
    for (label, tip, value, blank) in [
        ("Braking", "The most by which it falls in a second.", &mut limits.braking, "the same"),
        (
            "Grip",
            "The most acceleration sideways. A bend leaves less for the other two.",
            &mut limits.grip,
            "no limit",
        ),
    ] {
        *value =
            row(ui, label, tip, |ui| blank_field(ui, label, *value, blank, rate)).unwrap_or(*value);
    }
    limits
}

/// The original is drawn out to the present length, so that the same bends lie above each other.
fn plot(ui: &mut Ui, session: &mut Session, title: &str, now: &Motion, before: Option<&Motion>) {
    let (palette, unit, length) =
        (Palette::of(ui), session.length(1.0).one(), now.path().arc_length());
    let graph = |motion: &Motion| -> Vec<_> {
        let (own, shares) =
            (motion.path().arc_length(), (0..=SAMPLES).map(|i| f64::from(i) / f64::from(SAMPLES)));
        shares.map(|share| [share * length / unit, motion.speed_at(share * own) / unit]).collect()
    };
    let (pointed, top) = (session.pointed_length, now.speed_range()[1]);
    let tip = "The thin line is the original. Point at the plot or at the path to link the two.";
    // The plot is low, and would otherwise number only its zero.
    let step = round_up(top / unit / 4.0);
    let figure =
        figure(ui, title, tip).include_y(0.0).include_y(top / unit).grid_spacing(6.0..=300.0);
    let figure = figure.y_grid_spacer(uniform_grid_spacer(move |_| [step; 3]));
    let figure =
        figure.custom_y_axes(vec![AxisHints::new_y().label_spacing(6.0..=8.0).min_thickness(20.0)]);
    let shown = figure.show(ui, |plot| {
        if let Some(before) = before {
            plot.line(Line::new("", graph(before)).color(palette.muted).width(1.2));
        }
        plot.line(Line::new("", graph(now)).color(palette.accent).width(1.6));
        let own = plot.pointer_coordinate().filter(|_| plot.response().hovered());
        let at = own.map(|at| (at.x * unit).clamp(0.0, length)).or(pointed)?;
        plot.vline(VLine::new("", at / unit).color(palette.muted).width(1.0));
        plot.points(
            Points::new("", [at / unit, now.speed_at(at) / unit]).color(palette.ink).radius(3.0),
        );
        own.map(|_| at)
    });
    session.pointed_length = shown.inner;
}
