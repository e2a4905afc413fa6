//! Starts the window from the command line.

use std::path::Path;

use egui::Context;

use super::actions::{Action, FilePurpose};
use super::platform::{PlatformConfig, run_native_window};
use super::state::LoadedCase;
use super::window::App;
use crate::lesson::{Lesson, is_lesson_file};

#[derive(Debug, thiserror::Error)]
pub enum LaunchError {
    /// The case cannot be read.
    #[error("{0}")]
    Input(String),
    /// This machine cannot show a window.
    #[error("{0}")]
    Window(String),
}

/// Opens the window on a preset, a case file, a saved run, a mesh or a lesson, or else on the last case.
pub fn launch(case: Option<&str>) -> Result<(), LaunchError> {
    let path = case.map(Path::new);
    let lesson = path.filter(|path| is_lesson_file(path));
    lesson.map(Lesson::read).transpose().map_err(|error| LaunchError::Input(error.to_string()))?;
    let loaded = path.filter(|_| lesson.is_none()).map(LoadedCase::read).transpose().map_err(LaunchError::Input)?;
    let create = |ctx: &Context| {
        let mut app = App::new(ctx, PlatformConfig::from_environment(), loaded);
        app.apply(lesson.map(|path| Action::UsePath(FilePurpose::Lesson, path.to_owned())));
        app
    };
    run_native_window(create).map_err(LaunchError::Window)
}
