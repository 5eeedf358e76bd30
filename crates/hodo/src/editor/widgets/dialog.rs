//! The frame and the buttons of a dialog.

use eframe::egui::{Align, Button, Context, Id, Key, Layout, Modal, Modifiers, Ui};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    /// By its index.
    Button(usize),
    /// The last button, or Esc.
    Cancel,
}

/// A window that blocks the rest of the editor.
pub fn modal<R>(ctx: &Context, title: &str, add: impl FnOnce(&mut Ui) -> R) -> R {
    modal_of_width(ctx, title, 430.0, add)
}

/// The same, so many points wide inside.
pub fn modal_of_width<R>(
    ctx: &Context,
    title: &str,
    width: f32,
    add: impl FnOnce(&mut Ui) -> R,
) -> R {
    let frame = eframe::egui::Frame::window(&ctx.global_style()).inner_margin(18);
    let content = |ui: &mut Ui| {
        ui.set_width(width);
        ui.heading(title);
        ui.add_space(6.0);
        add(ui)
    };
    Modal::new(Id::unique(("dialog", title))).frame(frame).show(ctx, content).inner
}

/// The row of buttons that ends a dialog. The first is the default, which Enter presses.
pub fn buttons(ui: &mut Ui, actions: &[&str], cancel: &str) -> Option<Answer> {
    buttons_if(ui, true, actions, cancel)
}

/// The same, with actions that can be taken only if the dialog `is_ready`.
pub fn buttons_if(ui: &mut Ui, is_ready: bool, actions: &[&str], cancel: &str) -> Option<Answer> {
    ui.add_space(10.0);
    let was_typing = ui.memory(|memory| memory.focused().is_some());
    let row = |ui: &mut Ui| {
        let all = actions.iter().enumerate().map(|(i, label)| (*label, Answer::Button(i)));
        let mut answer = None;
        for (i, (label, meaning)) in all.chain([(cancel, Answer::Cancel)]).enumerate() {
            let button = Button::new(label).selected(i == 0).min_size([76.0, 26.0].into());
            let button = ui.add_enabled(is_ready || meaning == Answer::Cancel, button);
            if i == 0 && is_ready && !was_typing && ui.input(|input| input.keys_down.is_empty()) {
                button.request_focus();
            }
            answer = answer.or(button.clicked().then_some(meaning));
        }
        answer
    };
    let answer =
        ui.horizontal(|ui| ui.with_layout(Layout::right_to_left(Align::Center), row).inner);
    let escape = ui.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Escape));
    answer.inner.or(escape.then_some(Answer::Cancel))
}
