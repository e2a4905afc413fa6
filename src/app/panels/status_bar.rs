//! The bottom line: the outcome of the last request, the timings, or warnings about the case.

use egui::{Align, Label, Layout, RichText, Ui};

use crate::app::actions::Action;
use crate::app::painter::Picture;
use crate::app::timings::Timings;
use crate::app::widgets::describe_set;
use crate::case::SetSpec;

/// A message gives the outcome of the last thing that the user asked for.
pub enum StatusMessage {
    Info(String),
    Error(String),
}

pub struct StatusBar<'a> {
    pub message: Option<&'a StatusMessage>,
    pub timings: &'a Timings,
    pub picture: Option<&'a Picture>,
    pub is_edited: bool,
    /// A spinner turns while a file is being read or written.
    pub is_busy: bool,
}

impl StatusBar<'_> {
    pub fn show(self, ui: &mut Ui) -> Option<Action> {
        let warnings = self.picture.map(|picture| picture.content.warnings.join("\n")).unwrap_or_default();
        let (text, color) = match self.message {
            Some(StatusMessage::Info(text)) => (text.clone(), ui.visuals().text_color()),
            Some(StatusMessage::Error(text)) => (text.clone(), ui.visuals().error_fg_color),
            None if self.timings.shown => (self.timings.summary(), ui.visuals().text_color()),
            None => (warnings.clone(), ui.visuals().weak_text_color()),
        };
        let mut action = None;
        ui.horizontal(|ui| {
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                if self.is_busy {
                    ui.spinner();
                } else if self.message.is_some() && ui.small_button("Dismiss").clicked() {
                    action = Some(Action::DismissMessage);
                } else if let Some(flow) = self.picture.and_then(Picture::flow) {
                    let edited = if self.is_edited { "edited · " } else { "" };
                    let cells = flow.problem().mesh.cell_count();
                    let plural = if cells == 1 { "" } else { "s" };
                    ui.label(RichText::new(format!("{edited}{cells} cell{plural}")).small().weak());
                }
                if let Some(set) =
                    self.picture.and_then(|picture| picture.content.hotter_set).filter(|_| text == warnings)
                    && ui.small_button(format!("Use {}", set.name())).on_hover_text(describe_set(set.set())).clicked()
                {
                    action = Some(Action::ReactWith(SetSpec::BuiltIn(set)));
                }
                ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                    if text == warnings && !text.is_empty() {
                        ui.label(RichText::new("⚠").small().color(ui.visuals().warn_fg_color));
                    }
                    ui.add(Label::new(RichText::new(text.replace('\n', "  ")).small().color(color)).truncate());
                });
            });
        });
        action
    }
}
