//! The modal dialogs, of which at most one is open.

mod gallery;
mod help;
mod parts;
mod path_prompt;
mod table_prompt;

use egui::{Context, Id, Modal, Ui};

pub use self::gallery::Gallery;
use self::parts::{action_buttons, dialog_page};
pub use self::path_prompt::PathPrompt;
pub use self::table_prompt::{TablePrompt, read_table};
use crate::app::actions::{Action, PendingAction};
use crate::app::state::Document;
use crate::render::Figure;

pub enum Dialog {
    Gallery(Gallery),
    Help,
    /// This asks whether to save the edits before the pending action drops them.
    Unsaved(PendingAction),
    Path(PathPrompt),
    Table(TablePrompt),
    /// This says why a file could not be read or written.
    Error(String),
}

impl Dialog {
    /// Only the table prompt reads `figures`, which are those on screen.
    pub fn show(&mut self, ctx: &Context, document: &Document, figures: &[Figure]) -> Option<Action> {
        let frame = egui::Frame::popup(&ctx.global_style()).inner_margin(16);
        let id = Id::unique(std::mem::discriminant(self));
        let modal = Modal::new(id).frame(frame).show(ctx, |ui| match self {
            Self::Gallery(gallery) => gallery.show(ui),
            Self::Help => {
                help::show(ui);
                None
            }
            Self::Unsaved(_) => ask_about_edits(ui, document),
            Self::Path(prompt) => prompt.show(ui),
            Self::Table(prompt) => prompt.show(ui, &document.case, figures),
            Self::Error(reason) => {
                dialog_page(ui, "That did not work", 560.0, |ui| drop(ui.label(reason.as_str())));
                None
            }
        });
        let closes = modal.should_close();
        modal.inner.or(closes.then_some(Action::CloseDialog))
    }
}

fn ask_about_edits(ui: &mut Ui, document: &Document) -> Option<Action> {
    ui.heading("Keep your edits?");
    ui.label(format!("{} has changes that are not saved.", document.stem()));
    ui.add_space(8.0);
    action_buttons(
        ui,
        [("Save", Action::SaveEdits), ("Discard", Action::DiscardEdits), ("Cancel", Action::CloseDialog)],
    )
}
