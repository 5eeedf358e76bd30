//! The drawing area: its view, what the pointer does in it, and what is painted on it.

mod area;
mod artwork;
mod backdrop;
mod brush;
mod camera;
mod dashes;
mod deferred;
mod drawn;
mod folds;
mod grid;
mod highlight;
mod legend;
mod long_line;
mod marks;
mod offsets;
mod outlook;
mod overlays;
mod pieces;
mod preview;
mod render;
mod room;
mod rules;
mod scene;
mod sheet;
mod span;
mod speed;
mod toolpath;
mod trace;
mod underlay;

use eframe::egui::{
    CursorIcon, Event, EventFilter, Id, Key, PointerButton, Response, Role, Sense, Ui, Vec2,
    WidgetInfo,
};
use hodo_core::Complex;

pub use self::brush::{Brush, Glyph};
pub use self::camera::Camera;
pub use self::legend::Legend;
pub use self::marks::paint_mark;
pub use self::overlays::shortfall as overlay_shortfall;
pub use self::preview::Preview;
pub use self::rules::{RuleLabels, quantity as rule_quantity};
pub use self::scene::{Reach, Scene, drawing_bounds, envelope, shown_bounds};
pub use self::span::MOST_SWEPT;
pub use self::speed::link_pointer;
pub use self::toolpath::{bounds as toolpath_bounds, paint as paint_toolpath};
pub use self::trace::outline;
use super::number::Quantity;
use super::settings::Settings;
use super::theme::Palette;

/// The magnification for one point of scrolling, as a logarithm.
const WHEEL_ZOOM: f64 = 0.004;

/// What the pointer did on the canvas in this frame.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Gesture {
    Click(Complex),
    DoubleClick(Complex),
    /// A drag goes on. `began` is where the button went down, in its first frame only.
    Drag {
        began: Option<Complex>,
        at: Complex,
        /// Whether this is its last frame.
        ends: bool,
    },
    /// A click of the other button, which opens the context menu.
    Menu(Complex),
}

/// The input for a tool, in document coordinates.
#[derive(Clone, Copy, Debug, Default)]
pub struct Input {
    pub hover: Option<Complex>,
    pub gesture: Option<Gesture>,
    /// The step that the arrow keys ask for.
    pub nudge: Option<Complex>,
    /// How near the pointer must be to a thing to pick it.
    pub radius: f64,
    /// The grid to snap to, if that is on.
    pub grid: Option<f64>,
    /// The length of a screen point.
    pub pixel: f64,
    /// Whether the primary button is down.
    pub is_held: bool,
    /// Whether points snap to paths.
    pub snaps: bool,
    /// Whether the inner Bézier points are on show.
    pub shows_polygon: bool,
    /// Whether Ctrl or Shift is held, so that directions snap to 15°.
    pub constrains: bool,
    /// Whether Shift is held.
    pub extends: bool,
    /// Whether Alt is held.
    pub alternate: bool,
    /// How far the wheel has turned, in screen points, if the tool takes it.
    pub wheel: f64,
}

#[derive(Default)]
pub struct Canvas {
    pub camera: Camera,
    /// Where the pointer was in the last frame.
    pub hover: Option<Complex>,
    framing: Option<Framing>,
    /// Whether the drag under way moves the view.
    panning: bool,
}

/// A change of view that waits until the size of the canvas is known.
#[derive(Clone, Copy)]
enum Framing {
    Fit([Complex; 2]),
    Show([Complex; 2]),
}

impl Canvas {
    pub fn id() -> Id {
        Id::unique("canvas")
    }

    /// Fits a box, and again when the window changes size, until the designer takes over.
    pub fn fit(&mut self, bounds: Option<[Complex; 2]>) {
        let sheet = [Complex::ZERO, Complex::new(150.0, 100.0)];
        self.framing = Some(Framing::Fit(bounds.unwrap_or(sheet)));
    }

    pub fn restore(&mut self, bounds: [Complex; 2]) {
        self.framing = Some(Framing::Show(bounds));
    }

    /// Brings a box into view: by the shortest pan if there is room for it, and else by fitting it.
    pub fn reveal(&mut self, [low, high]: [Complex; 2]) {
        let room = self.camera.rect.shrink(24.0);
        let [least, most] =
            [room.left_bottom(), room.right_top()].map(|pos| self.camera.point(pos));
        let (from, to) = (least - low, most - high);
        if !(from.re <= to.re && from.im <= to.im) {
            return self.fit(Some([low, high]));
        }
        let by = Complex::new(0f64.clamp(from.re, to.re), 0f64.clamp(from.im, to.im));
        if by != Complex::ZERO {
            self.framing = None;
            self.camera.pan(by);
        }
    }

    pub fn zoom(&mut self, factor: f64) {
        self.framing = None;
        self.camera.zoom(factor, self.camera.rect.center());
    }

    pub fn pan(&mut self, by: Complex) {
        self.framing = None;
        self.camera.pan(by);
    }

    /// Takes the rest of `ui`, moves the view as asked, and paints the paper.
    ///
    /// The grid is in the unit of `length`.
    pub fn begin(
        &mut self,
        ui: &mut Ui,
        settings: &Settings,
        length: Quantity,
        tool_takes_wheel: bool,
    ) -> (Brush, Input, Response) {
        let (_, rect) = ui.allocate_space(ui.available_size().max(Vec2::splat(1.0)));
        let response = ui.interact(rect, Self::id(), Sense::click_and_drag());
        response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "Drawing"));
        if response.is_pointer_button_down_on() || response.clicked() {
            response.request_focus();
        }
        self.camera.rect = rect;
        match self.framing {
            Some(Framing::Fit(bounds)) => self.camera.fit(bounds),
            Some(Framing::Show(bounds)) => self.camera.show(bounds),
            None => {}
        }
        let wheel = match tool_takes_wheel {
            true => {
                f64::from(ui.input_mut(|input| std::mem::take(&mut input.smooth_scroll_delta).y))
            }
            false => 0.0,
        };
        let input = if self.navigate(ui, &response) {
            Input::default()
        } else {
            Input { wheel, ..self.input(ui, &response, settings, length) }
        };
        self.hover = response.hover_pos().map(|pointer| self.camera.point(pointer));

        let brush = Brush::new(ui.painter_at(rect), self.camera, Palette::of(ui));
        brush.painter.rect_filled(rect, 0.0, brush.palette.paper);
        if settings.overlays.grid {
            grid::paint(&brush, length);
        }
        (brush, input, response)
    }

    /// Zooms and pans. Returns whether the pointer is busy with that.
    fn navigate(&mut self, ui: &Ui, response: &Response) -> bool {
        let space = ui.input(|input| input.key_down(Key::Space)) && !ui.ctx().text_edit_focused();
        if response.drag_started() {
            self.panning = space || !response.dragged_by(PointerButton::Primary);
        }
        let panning = self.panning && (response.dragged() || response.drag_stopped());
        if panning {
            self.pan(self.camera.vector(response.drag_delta()));
            ui.ctx().set_cursor_icon(CursorIcon::Grabbing);
        } else if space && response.hovered() {
            ui.ctx().set_cursor_icon(CursorIcon::Grab);
        }
        if let Some(pointer) = response.hover_pos() {
            let (scroll, pinch) = ui.input(|i| (i.smooth_scroll_delta(), i.zoom_delta()));
            if scroll != Vec2::ZERO || pinch != 1.0 {
                self.pan(self.camera.vector(Vec2::X * scroll.x));
                let factor = (f64::from(scroll.y) * WHEEL_ZOOM).exp() * f64::from(pinch);
                self.camera.zoom(factor, pointer);
            }
        }
        panning || space && !response.dragged()
    }

    fn input(&self, ui: &Ui, response: &Response, settings: &Settings, length: Quantity) -> Input {
        let camera = &self.camera;
        let primary = PointerButton::Primary;
        let (origin, held) = ui.input(|i| (i.pointer.press_origin(), i.modifiers));
        let gesture = response.interact_pointer_pos().map(|p| camera.point(p)).and_then(|at| {
            if response.double_clicked() {
                Some(Gesture::DoubleClick(at))
            } else if response.clicked() && ui.input(|input| input.pointer.primary_released()) {
                Some(Gesture::Click(at))
            } else if response.dragged_by(primary) || response.drag_stopped_by(primary) {
                let began = origin.filter(|_| response.drag_started());
                Some(Gesture::Drag {
                    began: began.map(|p| camera.point(p)),
                    at,
                    ends: response.drag_stopped(),
                })
            } else {
                response.secondary_clicked().then_some(Gesture::Menu(at))
            }
        });
        let grid = settings.snap_to_grid.then(|| grid::step(camera, length));
        let step = grid.unwrap_or(camera.length(1.0)) * if held.shift { 10.0 } else { 1.0 };
        Input {
            hover: response.hover_pos().map(|pointer| camera.point(pointer)),
            gesture,
            nudge: arrows(ui, response).map(|direction| direction * step),
            radius: camera.length(9.0),
            grid,
            pixel: camera.length(1.0),
            is_held: ui.input(|input| input.pointer.primary_down()),
            snaps: !settings.ignore_paths,
            shows_polygon: settings.overlays.polygon,
            constrains: held.shift || held.command,
            extends: held.shift,
            alternate: held.alt,
            wheel: 0.0,
        }
    }
}

/// The sum of the arrow keys pressed, unless another control has the keyboard.
fn arrows(ui: &Ui, response: &Response) -> Option<Complex> {
    if ui.memory(|memory| memory.focused().is_some_and(|id| id != response.id)) {
        return None;
    }
    let filter =
        EventFilter { horizontal_arrows: true, vertical_arrows: true, ..Default::default() };
    ui.memory_mut(|memory| memory.set_focus_lock_filter(response.id, filter));
    let direction = |event: &Event| match event {
        Event::Key { key: Key::ArrowRight, pressed: true, .. } => Some(Complex::ONE),
        Event::Key { key: Key::ArrowLeft, pressed: true, .. } => Some(-Complex::ONE),
        Event::Key { key: Key::ArrowUp, pressed: true, .. } => Some(Complex::I),
        Event::Key { key: Key::ArrowDown, pressed: true, .. } => Some(-Complex::I),
        _ => None,
    };
    let sum = ui.input(|input| input.events.iter().filter_map(direction).reduce(|a, b| a + b));
    sum.filter(|_| ui.memory(|memory| memory.top_modal_layer().is_none())).inspect(|_| {
        ui.memory_mut(|memory| memory.move_focus(eframe::egui::FocusDirection::None));
        response.request_focus();
    })
}
