//! The text of one step.

use egui::style::ScrollStyle;
use egui::{Align, Button, FontId, Frame, Margin, RichText, ScrollArea, TextStyle, Ui, vec2};
use egui_commonmark::{CommonMarkCache, CommonMarkViewer};

use super::progress::{LessonCommand, LessonProgress};
use crate::app::theme;
use crate::render::Style;

#[derive(Default)]
pub struct LessonPage {
    cache: CommonMarkCache,
    /// The result of this command has yet to be scrolled into view.
    unscrolled: Option<LessonCommand>,
}

impl LessonPage {
    pub fn scroll_to(&mut self, command: LessonCommand) {
        self.unscrolled = Some(command);
    }

    pub fn show(&mut self, ui: &mut Ui, progress: &LessonProgress) -> Option<LessonCommand> {
        let (step, unscrolled) = (progress.step(), self.unscrolled.take());
        ui.spacing_mut().scroll = ScrollStyle::thin();
        let mut area = ScrollArea::vertical().auto_shrink(false);
        if matches!(unscrolled, Some(LessonCommand::GoTo(_))) {
            area = area.vertical_scroll_offset(0.0);
        }
        let contents = |ui: &mut Ui| {
            if progress.index == 0 {
                progress.lesson.note.iter().for_each(|note| drop(ui.colored_label(ui.visuals().warn_fg_color, note)));
                self.markdown_text(ui, "introduction", &progress.lesson.introduction);
            }
            ui.heading(&step.title);
            self.markdown_text(ui, "text", &step.text);
            let question_top = ui.cursor().top();
            if !step.question.is_empty() {
                let card = Frame::new().fill(ui.visuals().selection.bg_fill.gamma_multiply(0.3)).corner_radius(6);
                card.inner_margin(Margin { left: 10, right: 10, top: 8, bottom: 4 }).show(ui, |ui| {
                    ui.set_width(ui.available_width());
                    ui.label(RichText::new("Predict").font(theme::bold(13.5)));
                    self.markdown_text(ui, "question", &step.question);
                });
                ui.add_space(4.0);
            }
            let command = ui.horizontal(|ui| step_buttons(ui, progress)).inner;
            if progress.explained {
                ui.add_space(4.0);
                let top = ui.cursor().top();
                self.markdown_text(ui, "explanation", &step.explanation);
                if unscrolled == Some(LessonCommand::Explain) {
                    // The question stays in sight if there is room for both.
                    let fits = ui.cursor().top() - question_top < ui.clip_rect().height();
                    let wanted = ui.min_rect().with_min_y(if fits { question_top } else { top });
                    ui.scroll_to_rect(wanted, (wanted.height() > ui.clip_rect().height()).then_some(Align::TOP));
                }
            }
            command
        };
        area.show(ui, contents).inner
    }

    fn markdown_text(&mut self, ui: &mut Ui, name: &str, markdown: &str) {
        if markdown.is_empty() {
            return;
        }
        ui.push_id(name, |ui| {
            ui.style_mut().text_styles.insert(TextStyle::Body, FontId::proportional(14.5));
            // The viewer marks bold text by this colour alone.
            ui.visuals_mut().widgets.active.fg_stroke.color = theme::resolve(ui, Style::nth(0).color);
            CommonMarkViewer::new().show(ui, &mut self.cache, &with_non_breaking_spaces(markdown));
        });
        ui.add_space(4.0);
    }
}

/// The viewer would break a line inside "p = 1", and between a bold phrase and its full stop.
fn with_non_breaking_spaces(markdown: &str) -> String {
    let mut text = format!("{markdown}\n").replace(" = ", "\u{a0}=\u{a0}");
    for mark in ['.', ',', ':', ';'] {
        for space in [' ', '\n'] {
            text = text.replace(&format!("**{mark}{space}"), &format!("{mark}**{space}"));
        }
    }
    text
}

fn step_buttons(ui: &mut Ui, progress: &LessonProgress) -> Option<LessonCommand> {
    let step = progress.step();
    let buttons = [
        (step.setup.is_some(), LessonCommand::Run, if progress.has_run { "Run it again" } else { "Run it" }),
        (
            !step.explanation.is_empty(),
            LessonCommand::Explain,
            if progress.explained { "Hide the answer" } else { "Explain" },
        ),
    ];
    let mut command = None;
    for (_, offered, label) in buttons.into_iter().filter(|(available, ..)| *available) {
        let is_suggested = progress.suggested() == Some(offered);
        if ui.add(Button::new(label).selected(is_suggested).min_size(vec2(96.0, 28.0))).clicked() {
            command = Some(offered);
        }
    }
    command
}
