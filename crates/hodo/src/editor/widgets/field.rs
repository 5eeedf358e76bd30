//! A number that can be typed.

use eframe::egui::text::{CCursor, CCursorRange};
use eframe::egui::{
    Align2, Color32, Context, Event, Id, Key, Margin, Popup, TextEdit, TextStyle, Ui,
};
use hodo_core::Complex;

use crate::editor::number::Quantity;

/// A field is wider only if its number needs it.
const WIDTH: f32 = 78.0;
const PADDING: i8 = 4;

/// Why the last entry was refused. It stays until the next click or key.
#[derive(Clone)]
struct Complaint(String);

#[derive(Clone, Default)]
struct WantsFocus;

/// Shows `value`, and returns a new one once it has been typed and confirmed.
pub fn number_field(ui: &mut Ui, name: &str, value: f64, quantity: Quantity) -> Option<f64> {
    checked_field(ui, name, value, quantity, |_| Ok(()))
}

/// The same for a number that must be above zero.
pub fn positive_field(ui: &mut Ui, name: &str, value: f64, quantity: Quantity) -> Option<f64> {
    let check = |x| if x > 0.0 { Ok(()) } else { Err("It must be above 0.") };
    checked_field(ui, name, value, quantity, check)
}

/// An empty field, for a number that is acted on and not kept. `hint` says what it is.
pub fn action_field(ui: &mut Ui, name: &str, hint: &str, quantity: Quantity) -> Option<f64> {
    field(ui, name, Content::Hint(hint), quantity, |_| Ok(()))
}

/// A field for a number above zero that may be left empty. `hint` says what an empty one means.
pub fn blank_field(
    ui: &mut Ui,
    name: &str,
    value: Option<f64>,
    hint: &str,
    quantity: Quantity,
) -> Option<Option<f64>> {
    let check = |x| if x >= 0.0 { Ok(()) } else { Err("It must be above 0, or empty.") };
    let typed = field(ui, name, Content::Optional(value, hint), quantity, check);
    typed.map(|typed| (typed > 0.0).then_some(typed))
}

/// Fields for x and y, named after `name`.
pub fn point_fields(ui: &mut Ui, name: &str, at: Complex, quantity: Quantity) -> Option<Complex> {
    let mut field = |axis, value| number_field(ui, &format!("{name} {axis}"), value, quantity);
    match (field("x", at.re), field("y", at.im)) {
        (None, None) => None,
        (x, y) => Some(Complex::new(x.unwrap_or(at.re), y.unwrap_or(at.im))),
    }
}

/// The same at the right of a label.
pub fn point_row(ui: &mut Ui, name: &str, at: Complex, quantity: Quantity) -> Option<Complex> {
    let line = |ui: &mut Ui| {
        ui.label(name);
        let fields = [at.re, at.im].map(|value| width(ui, value, quantity));
        let room = ui.available_width() - fields[0] - fields[1] - ui.spacing().item_spacing.x;
        ui.add_space(room.max(0.0));
        point_fields(ui, name, at, quantity)
    };
    ui.horizontal(line).inner
}

fn width(ui: &Ui, value: f64, quantity: Quantity) -> f32 {
    let font = TextStyle::Body.resolve(ui.style());
    // Room for a sign keeps the width steady as the value passes zero.
    let widest = quantity.text(-value.abs());
    let needed = ui.painter().layout_no_wrap(widest, font, Color32::PLACEHOLDER);
    WIDTH.max(needed.size().x + 2.0 * f32::from(PADDING) + 3.0)
}

fn id_of(name: &str) -> Id {
    Id::unique(("number", name))
}

/// Gives the keyboard to the field of this name, which is about to be shown.
pub fn focus_field(ui: &Ui, name: &str) {
    ui.data_mut(|data| data.insert_temp(id_of(name), WantsFocus));
}

/// The same for whichever field `add` shows first.
pub(super) fn focus_first<R>(ui: &mut Ui, add: impl FnOnce(&mut Ui) -> R) -> R {
    ui.data_mut(|data| data.insert_temp(Id::NULL, WantsFocus));
    let shown = add(ui);
    ui.data_mut(|data| data.remove::<WantsFocus>(Id::NULL));
    shown
}

/// Whether the field of this name has the keyboard or is about to, or says what was wrong with an entry.
pub fn has_focus(ui: &Ui, name: &str) -> bool {
    ui.memory(|memory| memory.has_focus(id_of(name)))
        || ui.data(|data| data.get_temp::<WantsFocus>(id_of(name)).is_some())
        || ui.data(|data| data.get_temp::<Complaint>(id_of(name)).is_some())
}

/// Shows the field of this name in `add`, and gives it the keyboard if it `takes_keys`.
/// Also returns whether Enter has just confirmed it, changed or not.
pub fn confirmable<R>(
    ui: &mut Ui,
    name: &str,
    takes_keys: bool,
    add: impl FnOnce(&mut Ui) -> R,
) -> (R, bool) {
    let had_keys = has_focus(ui, name);
    if takes_keys {
        focus_field(ui, name);
    }
    let shown = add(ui);
    (shown, had_keys && !has_focus(ui, name) && ui.input(|input| input.key_pressed(Key::Enter)))
}

/// Selects the whole text of a field, so that typing replaces it.
pub fn select_all(ctx: &Context, field: Id, text: &str) {
    let mut state = TextEdit::load_state(ctx, field).unwrap_or_default();
    let all = CCursorRange::two(CCursor::new(0), CCursor::new(text.chars().count()));
    state.cursor.set_char_range(Some(all));
    state.store(ctx, field);
}

pub(super) fn checked_field(
    ui: &mut Ui,
    name: &str,
    value: f64,
    quantity: Quantity,
    check: impl FnOnce(f64) -> Result<(), &'static str>,
) -> Option<f64> {
    field(ui, name, Content::Value(value), quantity, check)
}

/// What a field shows until something is typed.
enum Content<'a> {
    Value(f64),
    Hint(&'a str),
    /// It reads as 0 once it has been emptied.
    Optional(Option<f64>, &'a str),
}

fn field(
    ui: &mut Ui,
    name: &str,
    content: Content,
    quantity: Quantity,
    check: impl FnOnce(f64) -> Result<(), &'static str>,
) -> Option<f64> {
    let (shown, hint, width) = match content {
        Content::Value(value) => (quantity.text(value), "", width(ui, value, quantity)),
        Content::Hint(hint) => (String::new(), hint, WIDTH),
        Content::Optional(value, hint) => {
            (value.map(|x| quantity.brief(x)).unwrap_or_default(), hint, WIDTH)
        }
    };
    let id = id_of(name);
    if ui.data_mut(|data| data.remove_temp::<WantsFocus>(Id::NULL)).is_some() {
        focus_field(ui, name);
    }
    if ui.data(|data| data.get_temp::<WantsFocus>(id)).is_some() {
        // The click that asked for it would take the keyboard away again.
        if !ui.input(|input| input.pointer.any_released() || input.pointer.any_down())
            && !ui.is_sizing_pass()
        {
            ui.data_mut(|data| data.remove::<WantsFocus>(id));
            ui.memory_mut(|memory| memory.request_focus(id));
        }
        ui.request_repaint();
    }
    // Only an edited text is stored, so a visit to the field does not round its value.
    let edited: Option<String> = ui.data(|data| data.get_temp(id));
    let mut text = edited.clone().unwrap_or(shown);
    let field = TextEdit::singleline(&mut text).id(id).align(Align2::RIGHT_CENTER).char_limit(40);
    let field = field.hint_text(hint).desired_width(width).margin(Margin::symmetric(PADDING, 2));
    let response = ui.add(field).accessible_name(name);
    if response.gained_focus() || response.clicked() && edited.is_none() {
        select_all(ui.ctx(), id, &text);
    }

    let mut result = None;
    let is_press = |event: &Event| matches!(event, Event::Key { pressed: true, .. });
    if ui.input(|input| input.pointer.any_pressed() || input.events.iter().any(is_press)) {
        ui.data_mut(|data| data.remove::<Complaint>(id));
    }
    if ui.memory(|memory| memory.has_focus(id)) {
        if response.changed() {
            ui.data_mut(|data| data.insert_temp(id, text));
        }
    } else if edited.is_some() || response.changed() {
        ui.data_mut(|data| data.remove::<String>(id));
        // An edit that was left behind when the field went out of sight is not confirmed.
        if response.lost_focus() && !ui.input(|input| input.key_pressed(Key::Escape)) {
            let is_emptied = matches!(content, Content::Optional(..)) && text.trim().is_empty();
            let typed = if is_emptied { Ok(0.0) } else { quantity.parse(&text) };
            match typed.and_then(|x| Ok(check(x).map(|()| x)?)) {
                Ok(typed) => result = Some(typed),
                Err(why) => drop(ui.data_mut(|data| data.insert_temp(id, Complaint(why)))),
            }
        }
    }
    if let Some(Complaint(why)) = ui.data(|data| data.get_temp(id)) {
        Popup::from_response(&response).width(240.0).show(|ui| super::warning(ui, &why));
    }
    result
}

/// A line of text. Returns what was typed once the field loses the keyboard, unless that is by Esc.
pub fn text_field(ui: &mut Ui, name: &str, value: &str) -> Option<String> {
    let id = Id::unique(("text field", name));
    let draft = ui.data(|data| data.get_temp::<(String, String)>(id)).filter(|(of, _)| of == value);
    let mut text = draft.map_or(value.to_owned(), |(_, text)| text);
    let field = ui
        .add(TextEdit::singleline(&mut text).id(id).char_limit(100).desired_width(162.0))
        .accessible_name(name);
    if field.gained_focus() {
        select_all(ui.ctx(), id, &text);
    }
    let has_keys = field.has_focus();
    ui.data_mut(|data| {
        if has_keys {
            _ = data.insert_temp(id, (value.to_owned(), text.clone()))
        } else {
            data.remove::<(String, String)>(id)
        }
    });
    (field.lost_focus() && text != value && !ui.input(|input| input.key_pressed(Key::Escape)))
        .then_some(text)
}
