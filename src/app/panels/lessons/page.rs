//! The text of one step.

use egui::style::ScrollStyle;
use egui::{Align, Button, FontId, Frame, Margin, RichText, ScrollArea, TextStyle, Ui, vec2};
use egui_commonmark::{CommonMarkCache, CommonMarkViewer};

use super::course::{Course, Move};
use crate::app::look;
use crate::render::Style;

#[derive(Default)]
pub struct Page {
    cache: CommonMarkCache,
    /// The move whose result has yet to be scrolled into view.
    unseen: Option<Move>,
}

impl Page {
    pub fn follow(&mut self, made: Move) {
        self.unseen = Some(made);
    }

    pub fn show(&mut self, ui: &mut Ui, course: &Course) -> Option<Move> {
        let (step, unseen) = (course.step(), self.unseen.take());
        ui.spacing_mut().scroll = ScrollStyle::thin();
        let mut area = ScrollArea::vertical().auto_shrink(false);
        if matches!(unseen, Some(Move::To(_))) {
            area = area.vertical_scroll_offset(0.0);
        }
        let contents = |ui: &mut Ui| {
            if course.index == 0 {
                course.lesson.note.iter().for_each(|note| drop(ui.colored_label(ui.visuals().warn_fg_color, note)));
                self.prose(ui, "introduction", &course.lesson.introduction);
            }
            ui.heading(&step.title);
            self.prose(ui, "text", &step.text);
            let question_top = ui.cursor().top();
            if !step.question.is_empty() {
                let card = Frame::new().fill(ui.visuals().selection.bg_fill.gamma_multiply(0.3)).corner_radius(6);
                card.inner_margin(Margin { left: 10, right: 10, top: 8, bottom: 4 }).show(ui, |ui| {
                    ui.set_width(ui.available_width());
                    ui.label(RichText::new("Predict").font(look::bold(13.5)));
                    self.prose(ui, "question", &step.question);
                });
                ui.add_space(4.0);
            }
            let chosen = ui.horizontal(|ui| buttons(ui, course)).inner;
            if course.explained {
                ui.add_space(4.0);
                let top = ui.cursor().top();
                self.prose(ui, "explanation", &step.explanation);
                if unseen == Some(Move::Explain) {
                    // The question stays in sight if there is room for both.
                    let fits = ui.cursor().top() - question_top < ui.clip_rect().height();
                    let wanted = ui.min_rect().with_min_y(if fits { question_top } else { top });
                    ui.scroll_to_rect(wanted, (wanted.height() > ui.clip_rect().height()).then_some(Align::TOP));
                }
            }
            chosen
        };
        area.show(ui, contents).inner
    }

    fn prose(&mut self, ui: &mut Ui, name: &str, markdown: &str) {
        if markdown.is_empty() {
            return;
        }
        ui.push_id(name, |ui| {
            ui.style_mut().text_styles.insert(TextStyle::Body, FontId::proportional(14.5));
            // The viewer marks bold text by this colour alone.
            ui.visuals_mut().widgets.active.fg_stroke.color = look::ink(ui, Style::nth(0).ink);
            CommonMarkViewer::new().show(ui, &mut self.cache, &with_good_breaks(markdown));
        });
        ui.add_space(4.0);
    }
}

/// The viewer would break a line inside "p = 1", and between a bold phrase and its full stop.
fn with_good_breaks(markdown: &str) -> String {
    let mut text = format!("{markdown}\n").replace(" = ", "\u{a0}=\u{a0}");
    for mark in ['.', ',', ':', ';'] {
        for space in [' ', '\n'] {
            text = text.replace(&format!("**{mark}{space}"), &format!("{mark}**{space}"));
        }
    }
    text
}

fn buttons(ui: &mut Ui, course: &Course) -> Option<Move> {
    let step = course.step();
    let offers = [
        (step.setup.is_some(), Move::Run, if course.has_run { "Run it again" } else { "Run it" }),
        (!step.explanation.is_empty(), Move::Explain, if course.explained { "Hide the answer" } else { "Explain" }),
    ];
    let mut chosen = None;
    for (_, offer, label) in offers.into_iter().filter(|(offered, ..)| *offered) {
        if ui.add(Button::new(label).selected(course.onward() == Some(offer)).min_size(vec2(96.0, 28.0))).clicked() {
            chosen = Some(offer);
        }
    }
    chosen
}
