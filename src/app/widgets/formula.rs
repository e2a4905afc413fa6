//! A field that takes a formula.

use egui::{Key, RichText, TextEdit, Ui};

use super::text::caption;
use crate::input::{Formula, FormulaKind};

/// The text that is being typed, and why it was refused if it was.
#[derive(Clone)]
struct Draft(String, Option<String>);

/// The formula changes when the field is left. A text that is no formula stays in the field, with the reason below it.
pub fn formula_field(ui: &mut Ui, name: &str, symbol: &str, formula: &mut Formula, kind: FormulaKind) {
    let id = ui.make_persistent_id((name, formula.text()));
    let draft = ui.data_mut(|data| data.remove_temp::<Option<Draft>>(id)).flatten();
    let Draft(mut text, mut error) = draft.unwrap_or_else(|| Draft(formula.text().to_owned(), None));
    let field = ui.horizontal(|ui| {
        caption(ui, symbol);
        ui.add(TextEdit::singleline(&mut text).id(id).desired_width(ui.available_width() - 8.0)).accessible_name(name)
    });
    let field = field.inner.on_hover_text(format!("{}\nIn SI units, with x and y in metres.", formula.text()));
    if field.lost_focus() {
        match Formula::parse(&text, kind) {
            _ if ui.input(|input| input.key_pressed(Key::Escape)) => return,
            Ok(typed) => return *formula = typed,
            Err(refusal) => error = Some(refusal.to_string()),
        }
    }
    error.iter().for_each(|error| drop(ui.label(RichText::new(error).small().color(ui.visuals().error_fg_color))));
    if field.has_focus() || error.is_some() {
        ui.data_mut(|data| data.insert_temp(id, Some(Draft(text, error))));
    }
}
