//! The panel under the canvas, which a drawing has only if it holds a motion or an airfoil.

mod airfoil;
mod motion;

use eframe::egui::{Frame, Panel, Ui};

use super::canvas::Camera;
use super::session::{Kind, Session};

pub fn show(ui: &mut Ui, frame: Frame, session: &mut Session, camera: &mut Camera) {
    if !session.has_airfoil() {
        camera.stretch = 1.0;
    }
    let Some(measured) = session.measured() else { return };
    let panel = Panel::bottom("gauges").frame(frame).resizable(false);
    match &measured.kind {
        Kind::Motion { limits, now, before } => {
            let height = (0.25 * ui.available_height()).clamp(motion::HEIGHT, 230.0).round();
            panel.exact_size(height).show(ui, |ui| {
                motion::show(ui, session, (measured.path, *limits), now, before.as_deref());
            });
        }
        Kind::Airfoil { now, before } => {
            panel.exact_size(airfoil::HEIGHT).show(ui, |ui| {
                airfoil::show(ui, session, measured.path, now, before.as_deref(), camera);
            });
        }
    }
}
