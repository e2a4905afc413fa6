//! The lessons panel.

use std::path::Path;

use egui::Ui;

use super::Staging;

pub enum Request {
    Stage(Box<Staging>),
    ChooseFile,
}

#[derive(Default)]
pub struct Lessons {
    open: bool,
}

impl Lessons {
    pub fn menu(&mut self, ui: &mut Ui) -> Option<Request> {
        ui.button("Open a lesson file…").clicked().then_some(Request::ChooseFile)
    }

    pub fn is_open(&self) -> bool {
        self.open
    }

    pub fn show(&mut self, ui: &mut Ui) -> Option<Request> {
        self.open = !ui.button("Close the lesson").clicked();
        None
    }

    pub fn open_file(&mut self, _: &Path) -> Result<Option<Request>, String> {
        self.open = true;
        Ok(None)
    }
}
