//! Starts the window, from the command line or in a web page.

use std::path::Path;

use super::actions::{Action, FilePurpose};
use super::platform::host;
use super::state::LoadedCase;
use super::window::App;
use crate::lesson::{Lesson, is_lesson_file};
use crate::link::{Link, is_link};

#[derive(Debug, thiserror::Error)]
pub enum LaunchError {
    /// The case cannot be read.
    #[error("{0}")]
    Input(String),
    /// This machine cannot show a window.
    #[error("{0}")]
    Window(String),
}

/// Opens the window on a preset, a case file, a saved run, a mesh, a lesson or a link, or else on the last case.
pub fn launch(argument: Option<&str>) -> Result<(), LaunchError> {
    let (loaded, action) = match argument {
        Some(argument) => read(argument).map_err(LaunchError::Input)?,
        // A link that does not open leaves the last case, under its error.
        None => match host::followed_link() {
            Some(link) => read(&link).unwrap_or((None, Some(Action::OpenLink(link)))),
            None => (None, None),
        },
    };
    let opened = host::run_window(move |ctx, platform| {
        let mut app = App::new(ctx, platform, loaded);
        app.apply(action);
        app
    });
    opened.map_err(LaunchError::Window)
}

/// Returns the case to start on, and what to do then.
fn read(argument: &str) -> Result<(Option<LoadedCase>, Option<Action>), String> {
    let path = Path::new(argument);
    if is_link(argument) {
        Link::parse(argument).map_err(|error| error.to_string())?;
        Ok((Some(LoadedCase::default_preset()), Some(Action::OpenLink(argument.to_owned()))))
    } else if is_lesson_file(path) {
        Lesson::read(path).map_err(|error| error.to_string())?;
        Ok((None, Some(Action::UsePath(FilePurpose::Lesson, path.to_owned()))))
    } else {
        Ok((Some(LoadedCase::read(path)?), None))
    }
}
