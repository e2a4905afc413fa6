//! A slider beside a field that takes a typed value with its unit.

use egui::text::{CCursor, CCursorRange};
use egui::{Id, Key, RichText, Slider, SliderClamping, TextEdit, Ui};

use super::text::caption;
use crate::analysis::with_unit;
use crate::app::theme;
use crate::input::{Dimension, parse_quantity};

const VALUE_WIDTH: f32 = 108.0;

/// A control is a slider over a sensible range, beside a field that takes any value in any unit.
#[derive(Clone, Copy)]
pub struct Control<'a> {
    /// Screen readers announce the name, and it heads the tooltip.
    pub name: &'a str,
    pub symbol: &'a str,
    pub dimension: Dimension,
    pub range: [f64; 2],
    pub log: bool,
    pub tip: &'a str,
}

impl Control<'_> {
    pub fn over(self, range: [f64; 2]) -> Self {
        Self { range, ..self }
    }

    /// Returns whether the value changed.
    pub fn show(&self, ui: &mut Ui, value: &mut f64) -> bool {
        let before = *value;
        let id = ui.make_persistent_id(self.name);
        ui.horizontal(|ui| {
            caption(ui, self.symbol).on_hover_ui(|ui| self.tooltip(ui));
            ui.spacing_mut().slider_width =
                (ui.available_width() - VALUE_WIDTH - ui.spacing().item_spacing.x).max(40.0);
            let mut slider_value = *value;
            let slider = Slider::new(&mut slider_value, self.range[0]..=self.range[1])
                .logarithmic(self.log)
                .clamping(SliderClamping::Edits)
                .show_value(false);
            if ui.add(slider).accessible_name(self.name).on_hover_ui(|ui| self.tooltip(ui)).changed() {
                *value = slider_value;
                ui.data_mut(|data| data.remove::<ValidationError>(id));
            }
            typed_value(ui, id, self.name, self.dimension, value);
        });
        show_validation_error(ui, id);
        *value != before
    }

    /// Shows the typed field alone, so that several fit in a row.
    pub fn show_field(&self, ui: &mut Ui, value: &mut f64) {
        let id = ui.make_persistent_id(self.name);
        ui.label(self.symbol).on_hover_ui(|ui| self.tooltip(ui));
        typed_value(ui, id, self.name, self.dimension, value);
        show_validation_error(ui, id);
    }

    /// Edits a whole number, and returns whether it changed.
    pub fn show_count(&self, ui: &mut Ui, count: &mut usize) -> bool {
        let before = *count;
        let mut value = before as f64;
        if self.show(ui, &mut value) {
            *count = value.round() as usize;
        }
        *count != before
    }

    fn tooltip(&self, ui: &mut Ui) {
        ui.label(theme::strong(self.name));
        ui.label(self.tip);
    }
}

/// This says why the text typed into a field was rejected.
#[derive(Clone)]
struct ValidationError(String);

fn show_validation_error(ui: &mut Ui, id: Id) {
    if let Some(ValidationError(text)) = ui.data(|data| data.get_temp(id)) {
        ui.label(RichText::new(text).small().color(ui.visuals().error_fg_color));
    }
}

fn typed_value(ui: &mut Ui, id: Id, name: &str, dimension: Dimension, value: &mut f64) {
    let unit = dimension.unit();
    let digits =
        if *value == 0.0 || (1e-4..1e7).contains(&value.abs()) { value.to_string() } else { format!("{value:e}") };
    let full_text = format!("{digits} {unit}").trim_end().to_owned();
    let draft: Option<String> = ui.data_mut(|data| data.remove_temp(id));
    let editing = draft.is_some();
    let mut text = draft.unwrap_or_else(|| short_text(*value, dimension));
    let field = TextEdit::singleline(&mut text).id(id).align(egui::Align2::RIGHT_CENTER);
    let response =
        ui.add_sized([VALUE_WIDTH, ui.spacing().interact_size.y], field).accessible_name(format!("{name} value"));
    if response.gained_focus() {
        text.clone_from(&full_text);
        let mut state = TextEdit::load_state(ui.ctx(), id).unwrap_or_default();
        state.cursor.set_char_range(Some(CCursorRange::two(CCursor::new(0), CCursor::new(text.chars().count()))));
        state.store(ui.ctx(), id);
    }
    if response.has_focus() {
        ui.data_mut(|data| data.insert_temp(id, text));
    } else if editing {
        ui.data_mut(|data| data.remove::<ValidationError>(id));
        if text != full_text && !ui.input(|input| input.key_pressed(Key::Escape)) {
            match parse_quantity(&text, dimension) {
                Ok(typed) => *value = typed,
                Err(error) => drop(ui.data_mut(|data| data.insert_temp(id, ValidationError(error.to_string())))),
            }
        }
    }
}

fn short_text(value: f64, dimension: Dimension) -> String {
    match dimension {
        Dimension::Number if value.fract() == 0.0 && value.abs() < 1e8 => value.to_string(),
        Dimension::Number => crate::analysis::number(value, 4),
        Dimension::Angle => format!("{}°", crate::analysis::number(value, 3)),
        _ => with_unit(value, dimension.unit()),
    }
}
