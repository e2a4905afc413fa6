//! The actions that have a label for the menus and the help sheet, and usually a key.

use egui::{Context, Key, KeyboardShortcut, Modifiers};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NamedAction {
    Gallery,
    Open,
    Save,
    SaveAs,
    ExportPicture,
    AddTable,
    CopyPicture,
    CopyCommand,
    CopyLink,
    Quit,
    Undo,
    Redo,
    Play,
    Step,
    StepBack,
    Reset,
    ToEnd,
    Slower,
    Faster,
    NextField,
    NextView,
    NextTab,
    Pin,
    Unpin,
    ToggleCasePanel,
    Present,
    Theme,
    Timings,
    Help,
}

pub struct Binding {
    pub action: NamedAction,
    pub label: &'static str,
    pub shortcut: Option<KeyboardShortcut>,
}

const fn bind(action: NamedAction, label: &'static str, shortcut: Option<KeyboardShortcut>) -> Binding {
    Binding { action, label, shortcut }
}

const fn unmodified(key: Key) -> Option<KeyboardShortcut> {
    Some(KeyboardShortcut::new(Modifiers::NONE, key))
}

const fn shift(key: Key) -> Option<KeyboardShortcut> {
    Some(KeyboardShortcut::new(Modifiers::SHIFT, key))
}

const fn command(key: Key) -> Option<KeyboardShortcut> {
    Some(KeyboardShortcut::new(Modifiers::COMMAND, key))
}

const fn command_shift(key: Key) -> Option<KeyboardShortcut> {
    Some(KeyboardShortcut::new(Modifiers::COMMAND.plus(Modifiers::SHIFT), key))
}

/// The help sheet lists the bindings in this order.
pub const BINDINGS: [Binding; 29] = [
    bind(NamedAction::Play, "Play or pause", unmodified(Key::Space)),
    bind(NamedAction::Step, "Step", unmodified(Key::ArrowRight)),
    bind(NamedAction::StepBack, "Step back", unmodified(Key::ArrowLeft)),
    bind(NamedAction::Reset, "Reset", unmodified(Key::R)),
    bind(NamedAction::ToEnd, "Run to the end", unmodified(Key::E)),
    bind(NamedAction::Slower, "Slower", unmodified(Key::Comma)),
    bind(NamedAction::Faster, "Faster", unmodified(Key::Period)),
    bind(NamedAction::NextField, "Next field", unmodified(Key::F)),
    bind(NamedAction::NextView, "Next view", unmodified(Key::V)),
    bind(NamedAction::NextTab, "Next tab", unmodified(Key::D)),
    bind(NamedAction::Pin, "Pin the curves", unmodified(Key::P)),
    bind(NamedAction::Unpin, "Clear the pins", shift(Key::P)),
    bind(NamedAction::ToggleCasePanel, "Case panel", unmodified(Key::B)),
    bind(NamedAction::Present, "Presentation mode", unmodified(Key::F5)),
    bind(NamedAction::Theme, "Light or dark", unmodified(Key::T)),
    bind(NamedAction::Gallery, "Case gallery…", unmodified(Key::G)),
    bind(NamedAction::Open, "Open…", command(Key::O)),
    bind(NamedAction::Save, "Save case", command(Key::S)),
    bind(NamedAction::SaveAs, "Save case as…", command_shift(Key::S)),
    bind(NamedAction::ExportPicture, "Picture as PNG…", command(Key::E)),
    bind(NamedAction::CopyPicture, "Copy picture", unmodified(Key::C)),
    bind(NamedAction::CopyCommand, "Copy as command", shift(Key::C)),
    bind(NamedAction::CopyLink, "Copy link", unmodified(Key::L)),
    bind(NamedAction::Undo, "Undo", command(Key::Z)),
    bind(NamedAction::Redo, "Redo", command_shift(Key::Z)),
    bind(NamedAction::Help, "Help sheet", unmodified(Key::F1)),
    bind(NamedAction::Quit, "Quit", command(Key::Q)),
    bind(NamedAction::AddTable, "Lay a table over a plot…", None),
    bind(NamedAction::Timings, "Timings", None),
];

impl NamedAction {
    fn binding(self) -> Option<&'static Binding> {
        BINDINGS.iter().find(|binding| binding.action == self)
    }

    pub fn label(self) -> &'static str {
        self.binding().map_or("", |binding| binding.label)
    }

    /// Returns the shortcut as this platform writes it, or an empty string if there is none.
    pub fn shortcut_text(self, ctx: &Context) -> String {
        self.binding().and_then(|binding| Some(ctx.format_shortcut(&binding.shortcut?))).unwrap_or_default()
    }
}
