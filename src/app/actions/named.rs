//! Everything that a menu entry or a key does.

use egui::{Button, Key, KeyboardShortcut, Modifiers, Ui, ViewportCommand};

use super::dialogs::Dialog;
use super::document::Source;
use super::files::{Product, Purpose, Subject};
use super::picture::Pin;
use super::pipeline::SPEEDS;
use super::view::{Field, Stage, Tab};
use super::{App, Departure, command_line};
use crate::export::Format;
use crate::worker::Command;

const MAX_PINS: usize = 6;
const PRESENTATION_ZOOM: f32 = 1.4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Gallery,
    Open,
    Save,
    SaveAs,
    ExportPicture,
    AddTable,
    CopyPicture,
    CopyCommand,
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
    NextStage,
    NextTab,
    Pin,
    Unpin,
    SidePanel,
    Present,
    Theme,
    Timings,
    Help,
}

const fn plain(key: Key) -> Option<KeyboardShortcut> {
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

/// In the order of the help sheet.
pub const ACTIONS: [(Action, &str, Option<KeyboardShortcut>); 28] = [
    (Action::Play, "Play or pause", plain(Key::Space)),
    (Action::Step, "Step", plain(Key::ArrowRight)),
    (Action::StepBack, "Step back", plain(Key::ArrowLeft)),
    (Action::Reset, "Reset", plain(Key::R)),
    (Action::ToEnd, "Run to the end", plain(Key::E)),
    (Action::Slower, "Slower", plain(Key::Comma)),
    (Action::Faster, "Faster", plain(Key::Period)),
    (Action::NextField, "Next field", plain(Key::F)),
    (Action::NextStage, "Next view", plain(Key::V)),
    (Action::NextTab, "Next tab", plain(Key::D)),
    (Action::Pin, "Pin the curves", plain(Key::P)),
    (Action::Unpin, "Clear pins and tables", shift(Key::P)),
    (Action::SidePanel, "Case panel", plain(Key::B)),
    (Action::Present, "Presentation mode", plain(Key::F5)),
    (Action::Theme, "Light or dark", plain(Key::T)),
    (Action::Gallery, "Case gallery…", plain(Key::G)),
    (Action::Open, "Open…", command(Key::O)),
    (Action::Save, "Save case", command(Key::S)),
    (Action::SaveAs, "Save case as…", command_shift(Key::S)),
    (Action::ExportPicture, "Picture as PNG…", command(Key::E)),
    (Action::CopyPicture, "Copy picture", plain(Key::C)),
    (Action::CopyCommand, "Copy as command", shift(Key::C)),
    (Action::Undo, "Undo", command(Key::Z)),
    (Action::Redo, "Redo", command_shift(Key::Z)),
    (Action::Help, "Help sheet", plain(Key::F1)),
    (Action::Quit, "Quit", command(Key::Q)),
    (Action::AddTable, "Lay a table over a plot…", None),
    (Action::Timings, "Timings", None),
];

const RUN_KEYS: [Key; 5] = [Key::Num1, Key::Num2, Key::Num3, Key::Num4, Key::Num5];

impl Action {
    pub fn wording(self) -> (&'static str, Option<KeyboardShortcut>) {
        ACTIONS.iter().find(|entry| entry.0 == self).map_or(("", None), |&(_, label, shortcut)| (label, shortcut))
    }
}

impl App {
    pub(super) fn read_shortcuts(&mut self) {
        if self.dialog.is_some() || self.ctx.text_edit_focused() {
            return;
        }
        // A widget that was reached with Tab, and an open menu, have their own use for these keys.
        let focused = self.ctx.memory(|memory| memory.focused().is_some()) || self.ctx.any_popup_open();
        let is_taken = |key| focused && matches!(key, Key::Space | Key::ArrowLeft | Key::ArrowRight);
        let mut bound: Vec<_> = ACTIONS.iter().filter_map(|&(action, _, shortcut)| Some((action, shortcut?))).collect();
        // Ctrl+S would match Ctrl+Shift+S too, so those with Shift go first.
        bound.sort_by_key(|(_, shortcut)| !shortcut.modifiers.shift);
        for (action, shortcut) in bound {
            if !is_taken(shortcut.logical_key) && self.ctx.input_mut(|input| input.consume_shortcut(&shortcut)) {
                self.act(action);
            }
        }
        for (key, variant) in RUN_KEYS.into_iter().zip(self.view.lineup.widest().variants(&self.document.case)) {
            if self.ctx.input_mut(|input| input.consume_key(Modifiers::NONE, key)) {
                self.view.lineup.toggle(variant);
            }
        }
        let escaped = !focused && self.ctx.input(|input| input.key_pressed(Key::Escape));
        if escaped && self.picked.take().is_none() && self.presenting {
            self.act(Action::Present);
        }
    }

    pub(super) fn menu_entry(&mut self, ui: &mut Ui, action: Action) {
        let (label, shortcut) = action.wording();
        let enabled = match action {
            Action::Undo => self.document.can_undo(),
            Action::Redo => self.document.can_redo(),
            Action::Unpin => !(self.pins.is_empty() && self.overlays.is_empty()),
            _ => true,
        };
        let keys = shortcut.map(|shortcut| ui.ctx().format_shortcut(&shortcut)).unwrap_or_default();
        if ui.add_enabled(enabled, Button::new(label).shortcut_text(keys)).accessible_name(label).clicked() {
            self.act(action);
        }
    }

    pub(super) fn act(&mut self, action: Action) {
        match action {
            Action::Gallery => self.dialog = Some(Dialog::gallery()),
            Action::Open => self.ask_path(Purpose::Open),
            Action::Save => self.save_then(None),
            Action::SaveAs => self.ask_path(Purpose::SaveCase(None)),
            Action::ExportPicture => self.ask_path(Purpose::Export(Product::Figure(Subject::Stage, Format::Png))),
            Action::AddTable => self.ask_path(Purpose::Table),
            Action::CopyPicture => self.copy_picture(Subject::Stage),
            Action::CopyCommand => {
                let command = command_line::for_screen(self);
                command.iter().for_each(|command| self.ctx.copy_text(command.clone()));
                self.report = Some(command.map(|command| format!("Copied: {}", command.replace('\n', "; "))));
            }
            Action::Quit => self.depart(Departure::Quit),
            Action::Undo => self.document.undo(),
            Action::Redo => self.document.redo(),
            Action::Play => self.pipeline.send(Command::TogglePlay),
            Action::Step => self.pipeline.send(Command::Step),
            Action::StepBack => self.pipeline.send(Command::StepBack),
            Action::Reset => self.pipeline.send(Command::Reset),
            Action::ToEnd => self.pipeline.send(Command::Seek(f64::INFINITY)),
            Action::Slower | Action::Faster => {
                let now = self.pipeline.speed();
                let (slower, faster) =
                    (SPEEDS.into_iter().rfind(|&to| to < now), SPEEDS.into_iter().find(|&to| to > now));
                self.pipeline.set_speed(if action == Action::Slower { slower } else { faster }.unwrap_or(now));
            }
            Action::NextField | Action::NextStage | Action::NextTab => self.cycle(action),
            Action::Pin => {
                self.pins.extend(self.flow().map(|flow| Pin::of(&flow)));
                self.pins.drain(..self.pins.len().saturating_sub(MAX_PINS));
            }
            Action::Unpin => {
                self.pins.clear();
                self.overlays.clear();
            }
            Action::SidePanel => self.side_panel = !self.side_panel,
            Action::Present => {
                self.presenting = !self.presenting;
                self.side_panel = !self.presenting;
                let factor = if self.presenting { PRESENTATION_ZOOM } else { PRESENTATION_ZOOM.recip() };
                self.ctx.set_zoom_factor(self.ctx.zoom_factor() * factor);
                self.ctx.send_viewport_cmd(ViewportCommand::Fullscreen(self.presenting));
            }
            Action::Theme => {
                let dark = self.ctx.theme() == egui::Theme::Dark;
                self.ctx.set_theme(egui::Theme::from_dark_mode(!dark));
            }
            Action::Timings => self.timings.shown = !self.timings.shown,
            Action::Help => self.dialog = Some(Dialog::Help),
        }
    }

    fn cycle(&mut self, action: Action) {
        fn after<T: Copy + PartialEq>(options: &[T], present: T) -> T {
            options[options.iter().position(|&option| option == present).map_or(0, |index| index + 1) % options.len()]
        }
        let Some(flow) = self.flow() else { return };
        let view = &mut self.view;
        match action {
            Action::NextField => view.fields = vec![after(&Field::all(flow.problem()), view.fields_of(&flow)[0])],
            Action::NextTab => view.tab = Some(after(&Tab::offered(&flow), view.tab_of(&flow))),
            _ => {
                let stages: Vec<Stage> = Stage::ALL.into_iter().filter(|stage| stage.suits(&flow)).collect();
                view.stage = after(&stages, view.stage_of(&flow));
            }
        }
    }

    /// Saves to the case's own file, or asks for one; then goes on with what was waiting for that.
    pub(super) fn save_then(&mut self, departure: Option<Departure>) {
        match self.document.source.clone() {
            Source::File(path) => self.use_or_report(Purpose::SaveCase(departure), &path),
            _ => self.ask_path(Purpose::SaveCase(departure)),
        }
    }
}
