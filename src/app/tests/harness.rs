//! A window for tests to drive. It panics on a glyph that no font has, and on a control with no name.

use std::path::Path;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use egui::accesskit::Role;
use egui::{Key, Modifiers, OutputCommand, Pos2, Vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::{NodeT, Queryable};

use crate::app::painter::PictureContent;
use crate::app::platform::PlatformConfig;
use crate::app::state::{Document, LoadedCase};
use crate::app::window::App;
use crate::worker::Flow;

/// Only a test that is going to fail waits this long.
const MAX_WAIT: Duration = Duration::from_secs(180);

/// Keeps what the window copies, whichever frame does it.
#[derive(Clone, Default)]
struct Clipboard(Arc<Mutex<Vec<OutputCommand>>>);

impl egui::Plugin for Clipboard {
    fn debug_name(&self) -> &'static str {
        "clipboard"
    }

    fn output_hook(&mut self, _: &egui::Context, output: &mut egui::FullOutput) {
        let is_copy =
            |command: &&OutputCommand| matches!(command, OutputCommand::CopyText(_) | OutputCommand::CopyImage(_));
        self.0.lock().unwrap().extend(output.platform_output.commands.iter().filter(is_copy).cloned());
    }
}

pub struct TestWindow {
    pub harness: Harness<'static, App>,
    clipboard: Clipboard,
}

impl TestWindow {
    /// Opens a preset or a file, as `bowshock CASE` does.
    pub fn open(case: impl AsRef<Path>) -> Self {
        Self::start(PlatformConfig::default(), Some(LoadedCase::read(case.as_ref()).unwrap()))
    }

    /// Opens a preset with `KEY=VALUE` overrides, which do not count as edits.
    pub fn open_with(preset: &str, overrides: &[&str]) -> Self {
        let loaded = LoadedCase::read(Path::new(preset)).unwrap();
        let case = loaded.document.case.with_overrides(overrides).unwrap();
        let loaded = LoadedCase::new(Document::new(case, loaded.document.source), loaded.start);
        Self::start(PlatformConfig::default(), Some(loaded))
    }

    pub fn start(platform: PlatformConfig, loaded: Option<LoadedCase>) -> Self {
        let harness = Harness::builder()
            .with_size([1366.0, 768.0])
            .build_eframe(|context| App::new(&context.egui_ctx, platform, loaded));
        let clipboard = Clipboard::default();
        harness.ctx.add_plugin(clipboard.clone());
        let mut window = Self { harness, clipboard };
        window.until("the first picture", |app| app.pipeline.is_current());
        window
    }

    pub fn app(&self) -> &App {
        self.harness.state()
    }

    pub fn app_mut(&mut self) -> &mut App {
        self.harness.state_mut()
    }

    pub fn copied(&self) -> Vec<OutputCommand> {
        self.clipboard.0.lock().unwrap().clone()
    }

    pub fn flow(&self) -> Arc<Flow> {
        self.app().pipeline.flow().unwrap()
    }

    pub fn content(&self) -> Arc<PictureContent> {
        self.app().pipeline.picture().unwrap().content.clone()
    }

    /// Draws a frame for each event that is waiting, and two more: a new dialog spends its first on finding its size.
    pub fn step(&mut self) -> &mut Self {
        self.harness.run_steps(3);
        self
    }

    pub fn until(&mut self, what: &str, holds: impl Fn(&App) -> bool) -> &mut Self {
        let started = Instant::now();
        while !holds(self.step().app()) {
            assert!(started.elapsed() < MAX_WAIT, "gave up waiting for {what}");
            std::thread::sleep(Duration::from_millis(20));
        }
        self.step().harness.check_accessibility();
        self
    }

    /// Waits until the run has stopped, and the picture and every file are up to date.
    pub fn settle(&mut self) -> &mut Self {
        self.until("the window to settle", |app| {
            app.pipeline.is_current() && !app.pipeline.is_running() && !app.tasks.is_busy()
        })
    }

    /// Skips the playback.
    pub fn finish(&mut self) -> &mut Self {
        self.press(Key::E).settle()
    }

    /// Finds the last control with this label, which is the one on top. A menu's label may have a hint after it.
    fn control<'a>(&'a self, label: &'a str) -> egui_kittest::Node<'a> {
        let is_control =
            |node: &egui_kittest::Node| !matches!(node.accesskit_node().role(), Role::Label | Role::TextRun);
        let exact = self.harness.query_all_by_label(label).rfind(is_control);
        let loose = || self.harness.query_all_by_label_contains(label).rfind(is_control);
        exact.or_else(loose).unwrap_or_else(|| panic!("no control is labelled {label:?}"))
    }

    pub fn click(&mut self, label: &str) -> &mut Self {
        self.control(label).scroll_to_me();
        self.step().control(label).click();
        self.step()
    }

    pub fn press(&mut self, key: Key) -> &mut Self {
        self.press_with(Modifiers::NONE, key)
    }

    pub fn press_with(&mut self, modifiers: Modifiers, key: Key) -> &mut Self {
        self.harness.key_press_modifiers(modifiers, key);
        self.step()
    }

    pub fn focus(&mut self, label: &str) -> &mut Self {
        self.control(label).focus();
        self.step()
    }

    /// Replaces the text of a field, and presses Enter.
    pub fn enter(&mut self, label: &str, text: &str) -> &mut Self {
        self.focus(label).press_with(Modifiers::COMMAND, Key::A);
        self.control(label).type_text(text);
        self.step().press(Key::Enter)
    }

    pub fn rect(&self, label: &str) -> egui::Rect {
        self.control(label).rect()
    }

    pub fn drag(&mut self, from: Pos2, by: Vec2) -> &mut Self {
        self.harness.hover_at(from);
        self.harness.drag_at(from);
        [0.5, 1.0].into_iter().for_each(|fraction| self.harness.hover_at(from + fraction * by));
        self.harness.drop_at(from + by);
        self.step()
    }

    pub fn drop_file(&mut self, path: &Path) -> &mut Self {
        #[derive(Debug)]
        struct Dropped(std::path::PathBuf);
        impl egui::DroppedFile for Dropped {
            fn path(&self) -> &Path {
                &self.0
            }

            fn bytes(&self) -> Result<Vec<u8>, String> {
                std::fs::read(&self.0).map_err(|error| error.to_string())
            }
        }
        self.harness.input_mut().dropped_files.push(Arc::new(Dropped(path.to_owned())));
        self.until("the dropped file", |app| !app.tasks.is_busy())
    }

    /// Returns whether any label on screen holds this text.
    pub fn has(&self, text: &str) -> bool {
        self.harness.query_all_by_label_contains(text).next().is_some()
    }
}
