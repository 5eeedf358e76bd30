//! The native window round the editor.

use std::path::PathBuf;

use eframe::egui::{Context, IconData, Ui, Vec2, ViewportBuilder, ViewportCommand, vec2};

use super::Editor;
use super::actions::clipboard::Offer;
use super::files::Intent;

const APP_ID: &str = "hodo";
const USUAL_SIZE: Vec2 = vec2(1280.0, 800.0);
const SMALLEST_SIZE: Vec2 = vec2(1024.0, 560.0);
/// What a title bar, borders and the desktop's own bars may take of the screen.
const FURNITURE: Vec2 = vec2(16.0, 96.0);

/// Opens the editor on `file`, or on the first example, and returns when its window closes.
pub(crate) fn launch(file: Option<PathBuf>) -> Result<(), String> {
    // The windowing library would panic.
    #[cfg(target_os = "linux")]
    if is_set("DISPLAY")
        && !is_set("WAYLAND_DISPLAY")
        && xkbcommon_dl::x11::xkbcommon_x11_option().is_none()
    {
        return Err(cannot_open("the library libxkbcommon-x11 is missing; install its package"));
    }
    let viewport = ViewportBuilder::default()
        .with_app_id(APP_ID)
        .with_inner_size(USUAL_SIZE)
        .with_min_inner_size(SMALLEST_SIZE)
        .with_icon(icon().unwrap_or_default());
    let options = eframe::NativeOptions {
        viewport,
        renderer: eframe::Renderer::Glow,
        // The Quit of the usual menu ends the process without a question. Without that menu,
        // Cmd+Q reaches the editor as its own command.
        #[cfg(target_os = "macos")]
        event_loop_builder: Some(Box::new(|builder| {
            winit::platform::macos::EventLoopBuilderExtMacOS::with_default_menu(builder, false);
        })),
        ..Default::default()
    };
    let create = |creation: &eframe::CreationContext| {
        let ctx = &creation.egui_ctx;
        let mut editor = Editor::new(ctx);
        let stored =
            creation.storage.and_then(|storage| eframe::get_value(storage, eframe::APP_KEY));
        editor.settings = stored.unwrap_or_default();
        editor.clipboard.offer = offer_with_picture();
        match directories::ProjectDirs::from("", "", APP_ID) {
            Some(folders) => editor.files.protect(ctx, folders.data_local_dir().join("recovery")),
            None => editor.session.warn("There is no home folder, so nothing is autosaved"),
        }
        if let Some(file) = file {
            editor.request(ctx, Intent::OpenFile(file));
        }
        Ok(Box::new(editor) as _)
    };
    eframe::run_native("Hodo", options, Box::new(create)).map_err(|error| {
        let needs_variable = cfg!(all(unix, not(target_os = "macos")));
        cannot_open(&match needs_variable && !is_set("DISPLAY") && !is_set("WAYLAND_DISPLAY") {
            true => "there is no display (neither DISPLAY nor WAYLAND_DISPLAY is set)".to_owned(),
            false => format!("the display cannot be used ({error})"),
        })
    })
}

/// Maximises a window that would reach beyond the screen. Returns whether the screen is known yet.
fn fit_screen(ctx: &Context) -> bool {
    let (screen, is_large) = ctx.input(|input| {
        (
            input.viewport().monitor_size,
            input.viewport().maximized == Some(true) || input.viewport().fullscreen == Some(true),
        )
    });
    let Some(screen) = screen else { return false };
    let (size, room) = (ctx.viewport_rect().size(), screen - FURNITURE);
    if !is_large && size.min(room) != size {
        // Not every window manager can maximise.
        ctx.send_viewport_cmd(ViewportCommand::InnerSize(size.min(room).max(SMALLEST_SIZE)));
        ctx.send_viewport_cmd(ViewportCommand::OuterPosition([0.0, 0.0].into()));
        ctx.send_viewport_cmd(ViewportCommand::Maximized(true));
    }
    true
}

/// Offers a copy as `image/svg+xml` too, which is all that Inkscape pastes. This needs X11.
#[cfg(target_os = "linux")]
fn offer_with_picture() -> Option<Offer> {
    use clipboard_rs::{Clipboard, ClipboardContent, ClipboardContext};
    let system = std::cell::LazyCell::new(|| ClipboardContext::new().ok());
    let offer = move |text: &str, picture: &str| {
        let picture = ClipboardContent::Other("image/svg+xml".to_owned(), picture.into());
        let both = vec![ClipboardContent::Text(text.to_owned()), picture];
        system.as_ref().is_some_and(|system| system.set(both).is_ok())
    };
    (!is_set("WAYLAND_DISPLAY")).then(|| Box::new(offer) as Offer)
}

#[cfg(not(target_os = "linux"))]
fn offer_with_picture() -> Option<Offer> {
    None
}

fn is_set(variable: &str) -> bool {
    std::env::var_os(variable).is_some_and(|value| !value.is_empty())
}

fn cannot_open(cause: &str) -> String {
    // There may be no console to say it in.
    #[cfg(windows)]
    rfd::MessageDialog::new().set_title("Hodo cannot open").set_description(cause).show();
    format!(
        "the editor cannot open: {cause}.\n\
        The subcommands, such as `hodo info` and `hodo convert`, need no display; see `hodo --help`."
    )
}

fn icon() -> Option<IconData> {
    eframe::icon_data::from_png_bytes(include_bytes!("../../../../assets/icon.png")).ok()
}

impl eframe::App for Editor {
    fn logic(&mut self, ctx: &Context, _: &mut eframe::Frame) {
        self.guard_closing(ctx);
    }

    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        self.fits_screen = self.fits_screen || fit_screen(ui.ctx());
        self.show(ui);
    }

    fn save(&mut self, storage: &mut dyn eframe::Storage) {
        eframe::set_value(storage, eframe::APP_KEY, &self.settings);
    }

    fn persist_egui_memory(&self) -> bool {
        false
    }
}
