//! What menus, buttons and keys can ask for.

use eframe::egui::{Context, Key, KeyboardShortcut, Modifiers};

use super::tool_kind::ToolKind;

/// Makes the enum and its labels from one table.
macro_rules! commands {
    ($($command:ident: $label:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Command {
            $($command,)*
            Use(ToolKind),
        }

        impl Command {
            pub fn label(self) -> &'static str {
                match self {
                    $(Self::$command => $label,)*
                    Self::Use(tool) => tool.name(),
                }
            }
        }
    };
}

commands! {
    New: "New",
    Open: "Open…",
    Save: "Save",
    SaveAs: "Save As…",
    Import: "Import…",
    AddPicture: "Add a Picture to Trace…",
    Export: "Export…",
    Cutting: "Operations and G-code…",
    Print: "Print to PDF…",
    Quit: "Quit",
    Undo: "Undo",
    Redo: "Redo",
    Apply: "Apply",
    Reset: "Reset",
    RealSize: "Real Size…",
    Cut: "Cut",
    Copy: "Copy",
    Paste: "Paste",
    PasteInPlace: "Paste in Place",
    Duplicate: "Duplicate",
    Delete: "Delete",
    DeletePath: "Delete Path",
    Rename: "Rename Path",
    SelectAll: "Select All",
    Join: "Join",
    Split: "Split at Nodes",
    Reverse: "Reverse",
    OpenPath: "Open Path",
    ClosePath: "Close Path",
    FlipHorizontal: "Flip Left and Right",
    FlipVertical: "Flip Up and Down",
    QuarterTurnLeft: "Rotate 90° Left",
    QuarterTurnRight: "Rotate 90° Right",
    TurnLeft: "Rotate 15° Left",
    TurnRight: "Rotate 15° Right",
    InsertNode: "Insert Node",
    CornerNode: "Make Corner",
    SmoothNode: "Make Smooth",
    CurvatureNode: "Match Curvature",
    Pin: "Pin or Unpin",
    AddRule: "Add a Rule…",
    Fair: "Fair or Simplify…",
    AddOffset: "Offset or Seam Allowance",
    Motion: "Add or Remove a Motion",
    Fold: "Make or Remove Fold",
    AddGrain: "Add a Grain Line",
    MakePiece: "Make a Piece",
    WalkSeams: "Walk Two Seams",
    SeamTable: "Seams by Size…",
    NextSegment: "Next Segment",
    PreviousSegment: "Previous Segment",
    ChooseNext: "Next Handle or Node",
    ChoosePrevious: "Previous Handle or Node",
    Fit: "Fit",
    ZoomIn: "Zoom In",
    ZoomOut: "Zoom Out",
    Shortcuts: "Shortcuts",
    About: "About Hodo",
}

const PLAIN: Modifiers = Modifiers::NONE;
const SHIFT: Modifiers = Modifiers::SHIFT;
const CTRL: Modifiers = Modifiers::COMMAND;
const CTRL_SHIFT: Modifiers = CTRL.plus(SHIFT);

/// Of two entries with one key, that with more modifiers comes first, or it would never match.
pub const KEYS: &[(Command, Modifiers, Key)] = &[
    (Command::New, CTRL, Key::N),
    (Command::Open, CTRL, Key::O),
    (Command::SaveAs, CTRL_SHIFT, Key::S),
    (Command::Save, CTRL, Key::S),
    (Command::Import, CTRL, Key::I),
    (Command::Export, CTRL, Key::E),
    (Command::Print, CTRL, Key::P),
    (Command::Quit, CTRL, Key::Q),
    (Command::Redo, CTRL_SHIFT, Key::Z),
    (Command::Redo, CTRL, Key::Y),
    (Command::Undo, CTRL, Key::Z),
    (Command::Apply, PLAIN, Key::Enter),
    (Command::Reset, CTRL, Key::R),
    (Command::Cut, CTRL, Key::X),
    (Command::Copy, CTRL, Key::C),
    (Command::PasteInPlace, CTRL.plus(Modifiers::ALT), Key::V),
    (Command::Paste, CTRL, Key::V),
    (Command::Duplicate, CTRL, Key::D),
    (Command::Delete, PLAIN, Key::Delete),
    (Command::Delete, PLAIN, Key::Backspace),
    (Command::Rename, PLAIN, Key::F2),
    (Command::SelectAll, CTRL, Key::A),
    (Command::Join, SHIFT, Key::J),
    (Command::Split, SHIFT, Key::B),
    (Command::Reverse, SHIFT, Key::R),
    (Command::FlipHorizontal, PLAIN, Key::H),
    (Command::FlipVertical, PLAIN, Key::V),
    (Command::QuarterTurnLeft, CTRL, Key::OpenBracket),
    (Command::QuarterTurnRight, CTRL, Key::CloseBracket),
    (Command::TurnLeft, PLAIN, Key::OpenBracket),
    (Command::TurnRight, PLAIN, Key::CloseBracket),
    (Command::InsertNode, PLAIN, Key::I),
    (Command::InsertNode, PLAIN, Key::Insert),
    (Command::CornerNode, SHIFT, Key::C),
    (Command::SmoothNode, SHIFT, Key::S),
    (Command::CurvatureNode, SHIFT, Key::Y),
    (Command::Pin, SHIFT, Key::P),
    (Command::AddOffset, SHIFT, Key::O),
    (Command::NextSegment, PLAIN, Key::PageDown),
    (Command::PreviousSegment, PLAIN, Key::PageUp),
    (Command::ChooseNext, PLAIN, Key::Period),
    (Command::ChoosePrevious, PLAIN, Key::Comma),
    (Command::Use(ToolKind::Select), PLAIN, Key::S),
    (Command::Use(ToolKind::Shape), PLAIN, Key::W),
    (Command::Use(ToolKind::Nodes), PLAIN, Key::N),
    (Command::Use(ToolKind::Pen), PLAIN, Key::B),
    (Command::Use(ToolKind::Pen), PLAIN, Key::P),
    (Command::Use(ToolKind::Line), PLAIN, Key::L),
    (Command::Use(ToolKind::Rectangle), PLAIN, Key::R),
    (Command::Use(ToolKind::Circle), PLAIN, Key::E),
    (Command::Use(ToolKind::Arc), PLAIN, Key::A),
    (Command::Use(ToolKind::Measure), PLAIN, Key::M),
    (Command::Use(ToolKind::Mark), PLAIN, Key::K),
    (Command::Use(ToolKind::Text), PLAIN, Key::T),
    (Command::Fit, PLAIN, Key::F),
    (Command::ZoomIn, PLAIN, Key::Plus),
    (Command::ZoomIn, PLAIN, Key::Equals),
    (Command::ZoomOut, PLAIN, Key::Minus),
    (Command::Shortcuts, PLAIN, Key::F1),
];

impl Command {
    /// Its label with its shortcut.
    pub fn tip(self, ctx: &Context) -> String {
        match self.shortcut(ctx) {
            keys if keys.is_empty() => self.label().to_owned(),
            keys => format!("{} ({keys})", self.label()),
        }
    }

    /// Its first shortcut as this platform writes it; empty if it has none.
    pub fn shortcut(self, ctx: &Context) -> String {
        let entry = KEYS.iter().find(|(command, ..)| *command == self);
        let text = |&(_, held, key)| ctx.format_shortcut(&KeyboardShortcut::new(held, key));
        let spelt = |text: String, key: Key| text.replace(key.name(), key.symbol_or_name());
        let signs = [Key::OpenBracket, Key::CloseBracket, Key::Plus, Key::Minus];
        signs.into_iter().fold(entry.map(text).unwrap_or_default(), spelt)
    }

    /// Takes the shortcuts that were pressed, other than those that the focused control needs.
    pub fn pressed(ctx: &Context, control_takes_enter: bool) -> Vec<Self> {
        let typing = ctx.text_edit_focused();
        let is_free = |command, held: Modifiers| match command {
            Self::Undo
            | Self::Redo
            | Self::SelectAll
            | Self::Cut
            | Self::Copy
            | Self::Paste
            | Self::PasteInPlace => !typing,
            Self::Apply => !control_takes_enter,
            _ => held.command || !typing,
        };
        let keys = KEYS.iter().filter(|(command, held, _)| is_free(*command, *held));
        let taken = keys.filter(|(_, held, key)| ctx.input_mut(|i| i.consume_key(*held, *key)));
        taken.map(|(command, ..)| *command).collect()
    }
}
