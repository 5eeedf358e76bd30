//! What menus, buttons and keys can ask for.

use eframe::egui::{Context, Key, KeyboardShortcut, Modifiers};

use super::tools::Tool;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Command {
    New,
    Open,
    Save,
    SaveAs,
    Import,
    Export,
    Quit,
    Undo,
    Redo,
    Apply,
    Reset,
    RealSize,
    Duplicate,
    Delete,
    DeletePath,
    Rename,
    InsertNode,
    SmoothNode,
    CornerNode,
    NextSegment,
    PreviousSegment,
    NextHandle,
    PreviousHandle,
    Use(Tool),
    Fit,
    ZoomIn,
    ZoomOut,
    Shortcuts,
    About,
}

const PLAIN: Modifiers = Modifiers::NONE;
const CTRL: Modifiers = Modifiers::COMMAND;
const CTRL_SHIFT: Modifiers = Modifiers::COMMAND.plus(Modifiers::SHIFT);

/// Of two entries with one key, that with more modifiers comes first, or it would never match.
pub const KEYS: [(Command, Modifiers, Key); 32] = [
    (Command::New, CTRL, Key::N),
    (Command::Open, CTRL, Key::O),
    (Command::SaveAs, CTRL_SHIFT, Key::S),
    (Command::Save, CTRL, Key::S),
    (Command::Import, CTRL, Key::I),
    (Command::Export, CTRL, Key::E),
    (Command::Quit, CTRL, Key::Q),
    (Command::Redo, CTRL_SHIFT, Key::Z),
    (Command::Redo, CTRL, Key::Y),
    (Command::Undo, CTRL, Key::Z),
    (Command::Apply, PLAIN, Key::Enter),
    (Command::Reset, PLAIN, Key::R),
    (Command::Duplicate, CTRL, Key::D),
    (Command::Delete, PLAIN, Key::Delete),
    (Command::Delete, PLAIN, Key::Backspace),
    (Command::Rename, PLAIN, Key::F2),
    (Command::InsertNode, PLAIN, Key::I),
    (Command::SmoothNode, Modifiers::SHIFT, Key::S),
    (Command::CornerNode, Modifiers::SHIFT, Key::C),
    (Command::NextSegment, PLAIN, Key::PageDown),
    (Command::PreviousSegment, PLAIN, Key::PageUp),
    (Command::NextHandle, PLAIN, Key::Period),
    (Command::PreviousHandle, PLAIN, Key::Comma),
    (Command::Use(Tool::Shape), PLAIN, Key::S),
    (Command::Use(Tool::Nodes), PLAIN, Key::N),
    (Command::Use(Tool::Move), PLAIN, Key::M),
    (Command::Use(Tool::Pen), PLAIN, Key::P),
    (Command::Fit, PLAIN, Key::F),
    (Command::ZoomIn, PLAIN, Key::Plus),
    (Command::ZoomIn, PLAIN, Key::Equals),
    (Command::ZoomOut, PLAIN, Key::Minus),
    (Command::Shortcuts, PLAIN, Key::F1),
];

impl Command {
    pub fn label(self) -> &'static str {
        match self {
            Self::New => "New",
            Self::Open => "Open…",
            Self::Save => "Save",
            Self::SaveAs => "Save As…",
            Self::Import => "Import…",
            Self::Export => "Export…",
            Self::Quit => "Quit",
            Self::Undo => "Undo",
            Self::Redo => "Redo",
            Self::Apply => "Apply",
            Self::Reset => "Reset",
            Self::RealSize => "Real Size…",
            Self::Duplicate => "Duplicate Path",
            Self::Delete => "Delete",
            Self::DeletePath => "Delete Path",
            Self::Rename => "Rename Path",
            Self::InsertNode => "Insert Node",
            Self::SmoothNode => "Make Node Smooth",
            Self::CornerNode => "Make Node a Corner",
            Self::NextSegment => "Next Segment",
            Self::PreviousSegment => "Previous Segment",
            Self::NextHandle => "Next Handle",
            Self::PreviousHandle => "Previous Handle",
            Self::Use(tool) => tool.name(),
            Self::Fit => "Fit",
            Self::ZoomIn => "Zoom In",
            Self::ZoomOut => "Zoom Out",
            Self::Shortcuts => "Shortcuts",
            Self::About => "About Hodo",
        }
    }

    /// Its first shortcut as this platform writes it; empty if it has none.
    pub fn shortcut(self, ctx: &Context) -> String {
        let entry = KEYS.iter().find(|(command, ..)| *command == self);
        let text = |&(_, held, key)| ctx.format_shortcut(&KeyboardShortcut::new(held, key));
        entry.map(text).unwrap_or_default()
    }

    /// Takes the shortcuts that were pressed, other than those that the focused control needs.
    pub fn pressed(ctx: &Context, control_takes_enter: bool) -> Vec<Self> {
        let typing = ctx.text_edit_focused();
        let is_free = |command, held: Modifiers| match command {
            Self::Undo | Self::Redo => !typing,
            Self::Apply => !control_takes_enter,
            _ => held.command || !typing,
        };
        let keys = KEYS.iter().filter(|(command, held, _)| is_free(*command, *held));
        let taken = keys.filter(|(_, held, key)| ctx.input_mut(|i| i.consume_key(*held, *key)));
        taken.map(|(command, ..)| *command).collect()
    }
}
