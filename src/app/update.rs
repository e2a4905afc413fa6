//! Opening, saving and exporting. Whatever may be slow runs on a thread of its own.

#[path = "platform/tasks.rs"]
mod errands;
mod export;
#[path = "state/loaded_case.rs"]
mod opening;
#[path = "panels/dialogs/path_prompt.rs"]
mod path_prompt;
#[path = "panels/dialogs/table_prompt.rs"]
mod table_prompt;

use std::path::Path;

pub use self::errands::Errands;
use self::errands::Finding;
pub use self::export::{Product, Subject};
pub use self::opening::Opening;
pub use self::path_prompt::PathPrompt;
pub use self::table_prompt::TablePrompt;
use super::dialogs::Dialog;
use super::{App, Departure};
use crate::lesson::is_lesson_file;

const TABLE_EXTENSIONS: &[&str] = &["csv", "tsv", "txt", "dat"];

/// What a path is wanted for.
pub enum Purpose {
    Open,
    Table,
    Lesson,
    /// With what is waiting for the case to be safe.
    SaveCase(Option<Departure>),
    Export(Product),
}

/// A path that will not do. The purpose comes back, so that another path can be tried.
struct Refusal {
    purpose: Purpose,
    reason: String,
}

impl App {
    fn use_path(&mut self, purpose: Purpose, path: &Path) -> Option<Refusal> {
        let owned = path.to_owned();
        let purpose = if matches!(purpose, Purpose::Open) && is_lesson_file(path) { Purpose::Lesson } else { purpose };
        let outcome = match &purpose {
            Purpose::Open | Purpose::Table | Purpose::Lesson if !path.is_file() => {
                Err(format!("There is no file {}.", path.display()))
            }
            Purpose::Open => {
                self.errands.start(move || Ok(Finding::Opened(Box::new(Opening::read(&owned)?))));
                Ok(())
            }
            Purpose::Table => {
                self.errands.start(move || Ok(Finding::Table(TablePrompt::read(&owned)?)));
                Ok(())
            }
            Purpose::Lesson => self.lessons.open_file(path).map(|request| {
                self.side_panel = false;
                self.answer_lesson(request);
            }),
            Purpose::SaveCase(_) => self.save_case(path),
            Purpose::Export(product) => self.export(*product, path),
        };
        match (outcome, purpose) {
            (Err(reason), purpose) => return Some(Refusal { purpose, reason }),
            (Ok(()), Purpose::SaveCase(Some(departure))) => self.proceed(departure),
            (Ok(()), _) => {}
        }
        None
    }

    fn save_case(&mut self, path: &Path) -> Result<(), String> {
        self.document
            .case
            .validate()
            .map_err(|error| format!("Mend or undo this first, or the file would not open: {error}"))?;
        self.document.save(path).map_err(|error| error.to_string())?;
        self.report = Some(Ok(format!("Saved {}", path.display())));
        Ok(())
    }

    pub(super) fn take_dropped_files(&mut self) {
        let dropped = self.ctx.input(|input| input.raw.dropped_files.first().map(|file| file.path().to_owned()));
        let Some(path) = dropped else { return };
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        // Notepad adds .txt to a case file's name.
        let is_case = path.to_string_lossy().to_lowercase().ends_with(".toml.txt");
        let is_table = TABLE_EXTENSIONS.contains(&extension.as_str()) && !is_case && !is_lesson_file(&path);
        self.use_or_report(if is_table { Purpose::Table } else { Purpose::Open }, &path);
    }

    pub(super) fn use_or_report(&mut self, purpose: Purpose, path: &Path) {
        if let Some(refusal) = self.use_path(purpose, path) {
            self.dialog = Some(Dialog::Failure(refusal.reason));
        }
    }

    pub(super) fn collect_errands(&mut self) {
        if let Some(complaint) = self.session.complaint() {
            self.report = Some(Err(complaint));
        }
        while let Some(finding) = self.errands.collect() {
            match finding {
                Ok(Finding::Done(sentence)) => self.report = Some(Ok(sentence)),
                Ok(Finding::Opened(opening)) => self.depart(Departure::Open(opening)),
                Ok(Finding::Table(prompt)) => self.dialog = Some(Dialog::Table(prompt)),
                Ok(Finding::Image(image)) => {
                    self.ctx.copy_image(image);
                    self.report = Some(Ok("Copied the picture".to_owned()));
                }
                Err(reason) => self.dialog = Some(Dialog::Failure(reason)),
            }
        }
    }
}
