//! The HTML of a handout. It fetches nothing and runs nothing, whatever the lesson holds.

use base64::Engine;
use base64::engine::general_purpose::STANDARD as BASE64;
use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd, html};

use super::results::StepResults;
use crate::lesson::{Answers, Lesson, LessonStep};
use crate::render::{Figure, Theme};

const STYLE: &str = include_str!("../../../assets/handout.css");

pub struct Page(String);

impl Page {
    pub fn new(lesson: &Lesson) -> Self {
        let (title, introduction) = (escaped(&lesson.title), markdown(&lesson.introduction));
        Self(format!(
            "<!DOCTYPE html>\n<html>\n<head>\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<title>{title}</title>\n\
             <style>\n{STYLE}</style>\n</head>\n<body>\n<h1>{title}</h1>\n{introduction}"
        ))
    }

    pub fn add_step(&mut self, number: usize, step: &LessonStep, results: Option<StepResults>, answers: Answers) {
        self.0 += &format!("<section>\n<h2>{number}. {}</h2>\n{}", escaped(&step.title), markdown(&step.text));
        if !step.question.is_empty() {
            self.0 += &format!("<div class=\"predict\">\n<h3>Predict</h3>\n{}</div>\n", markdown(&step.question));
        }
        if let Some(StepResults { figures, table, errors }) = results {
            figures.into_iter().for_each(|figure| self.add_figure(figure));
            self.0.extend(errors.iter().map(|error| format!("<p class=\"stopped\">{}</p>\n", escaped(error))));
            self.add_table(&table);
        }
        if !step.explanation.is_empty() {
            let body = if answers == Answers::Shown {
                markdown(&step.explanation)
            } else {
                "<div class=\"room\"></div>\n".to_owned()
            };
            self.0 += &format!("<div class=\"explain\">\n<h3>Explain</h3>\n{body}</div>\n");
        }
        self.0 += "</section>\n";
    }

    /// Each figure is an image of its own, so that the identifiers of one SVG cannot clash with another's.
    fn add_figure(&mut self, figure: Figure) {
        let (words, data) =
            (escaped(&format!("{}: {}", figure.title, figure.subtitle)), BASE64.encode(figure.svg(Theme::Light)));
        self.0 += &format!("<figure><img alt=\"{words}\" src=\"data:image/svg+xml;base64,{data}\"></figure>\n");
    }

    fn add_table(&mut self, rows: &[Vec<String>]) {
        let line = |(index, row): (usize, &Vec<String>)| {
            let tag = if index == 0 { "th" } else { "td" };
            format!(
                "<tr>{}</tr>\n",
                row.iter().map(|cell| format!("<{tag}>{}</{tag}>", escaped(cell))).collect::<String>()
            )
        };
        if rows.len() > 1 {
            self.0 += &format!("<table>\n{}</table>\n", rows.iter().enumerate().map(line).collect::<String>());
        }
    }

    pub fn finish(self) -> String {
        self.0 + "</body>\n</html>\n"
    }
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// As in the window, HTML is shown as text and a picture by its description. A link is kept only if it leads to the web.
fn markdown(text: &str) -> String {
    let mut keeps_link = false;
    let events =
        Parser::new_ext(text, Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH).filter_map(|event| match event {
            Event::Html(raw) | Event::InlineHtml(raw) => Some(Event::Text(raw)),
            Event::Start(Tag::Image { .. }) | Event::End(TagEnd::Image) => None,
            Event::Start(Tag::Link { ref dest_url, .. }) => {
                keeps_link = ["http://", "https://"].iter().any(|scheme| dest_url.starts_with(scheme));
                keeps_link.then_some(event)
            }
            Event::End(TagEnd::Link) => keeps_link.then_some(event),
            other => Some(other),
        });
    let mut page = String::new();
    html::push_html(&mut page, events);
    page
}
