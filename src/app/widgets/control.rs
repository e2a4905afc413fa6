//! The controls that the panels share.

use egui::text::{CCursor, CCursorRange};
use egui::{Align, Id, Key, Label, RichText, Slider, SliderClamping, TextEdit, Ui, vec2};

use crate::analysis::with_unit;
use crate::input::{Dimension, parse_quantity};

const SYMBOL_WIDTH: f32 = 50.0;
const VALUE_WIDTH: f32 = 108.0;

/// A slider over a sensible range, beside a field that takes any value in any unit.
#[derive(Clone, Copy)]
pub struct Control<'a> {
    /// For screen readers, and the head of the tooltip.
    pub name: &'a str,
    pub symbol: &'a str,
    pub dimension: Dimension,
    pub range: [f64; 2],
    pub log: bool,
    pub tip: &'a str,
}

pub const PRESSURE: Control = Control {
    name: "Pressure",
    symbol: "p",
    dimension: Dimension::Pressure,
    range: [1e-2, 1e8],
    log: true,
    tip: "The ratio of two pressures, not their size, sets the strength of a shock. Their size sets how often \
          molecules collide, and so how fast the gas relaxes.",
};
pub const DENSITY: Control = Control {
    name: "Density",
    symbol: "ρ",
    dimension: Dimension::Density,
    range: [1e-5, 1e3],
    log: true,
    tip: "At a given pressure a denser gas is colder, and carries sound more slowly.",
};
pub const TEMPERATURE: Control = Control {
    name: "Temperature",
    symbol: "T",
    dimension: Dimension::Temperature,
    range: [30.0, 2e4],
    log: true,
    tip: "Of translation and rotation. The speed of sound grows as its square root.",
};
pub const VELOCITY: Control = Control {
    name: "Velocity",
    symbol: "u",
    dimension: Dimension::Speed,
    range: [-3000.0, 3000.0],
    log: false,
    tip: "Along x. Gases that run together make two shocks; gases that part make two rarefactions, and then a vacuum.",
};
pub const MACH: Control = Control {
    name: "Mach number",
    symbol: "Mach",
    dimension: Dimension::Number,
    range: [1.5, 25.0],
    log: true,
    tip: "Speed over the speed of sound. As it rises the bow shock closes in, and past about 8 it hardly moves unless \
          the gas relaxes.",
};
pub const CFL: Control = Control {
    name: "CFL number",
    symbol: "CFL",
    dimension: Dimension::Number,
    range: [0.05, 2.5],
    log: false,
    tip: "The share of a cell that the fastest wave crosses in one step. The guarantees hold up to 0.5; above 1 \
          the scheme is unstable.",
};
pub const RELAXATION_GAMMA: Control = Control {
    name: "Relaxation γ",
    symbol: "γ",
    dimension: Dimension::Number,
    range: [1.05, 5.0],
    log: true,
    tip: "The exponent of the simple gas that each Riemann problem is solved in. Above the mixture's own γ the \
          guarantees hold; the further above, the more the scheme smears.",
};
pub const RATE_MULTIPLIER: Control = Control {
    name: "Rate multiplier",
    symbol: "Rates",
    dimension: Dimension::Number,
    range: [1e-6, 1e6],
    log: true,
    tip: "Scales every relaxation and reaction rate: frozen flow at the left, nature at 1, equilibrium at the right.",
};

impl Control<'_> {
    pub fn over(self, range: [f64; 2]) -> Self {
        Self { range, ..self }
    }

    /// Whether the value changed.
    pub fn show(&self, ui: &mut Ui, value: &mut f64) -> bool {
        let before = *value;
        let id = ui.make_persistent_id(self.name);
        ui.horizontal(|ui| {
            caption(ui, self.symbol).on_hover_ui(|ui| self.explain(ui));
            ui.spacing_mut().slider_width =
                (ui.available_width() - VALUE_WIDTH - ui.spacing().item_spacing.x).max(40.0);
            let mut slid = *value;
            let slider = Slider::new(&mut slid, self.range[0]..=self.range[1])
                .logarithmic(self.log)
                .clamping(SliderClamping::Edits)
                .show_value(false);
            if ui.add(slider).accessible_name(self.name).on_hover_ui(|ui| self.explain(ui)).changed() {
                *value = slid;
                ui.data_mut(|data| data.remove::<Complaint>(id));
            }
            typed_value(ui, id, self.name, self.dimension, value);
        });
        complaint(ui, id);
        *value != before
    }

    /// The typed field alone, for a row of them.
    pub fn show_field(&self, ui: &mut Ui, value: &mut f64) {
        let id = ui.make_persistent_id(self.name);
        ui.label(self.symbol).on_hover_ui(|ui| self.explain(ui));
        typed_value(ui, id, self.name, self.dimension, value);
        complaint(ui, id);
    }

    /// For a whole number.
    pub fn show_count(&self, ui: &mut Ui, count: &mut usize) -> bool {
        let before = *count;
        let mut value = before as f64;
        if self.show(ui, &mut value) {
            *count = value.round() as usize;
        }
        *count != before
    }

    fn explain(&self, ui: &mut Ui) {
        ui.label(super::look::strong(self.name));
        ui.label(self.tip);
    }
}

/// The name at the left of a row.
pub fn caption(ui: &mut Ui, text: &str) -> egui::Response {
    let size = vec2(SYMBOL_WIDTH, ui.spacing().interact_size.y);
    let row = ui.allocate_ui_with_layout(size, egui::Layout::left_to_right(Align::Center), |ui| {
        ui.set_min_size(size);
        ui.add(Label::new(text).truncate())
    });
    row.inner
}

/// Why the text typed into a field was not taken.
#[derive(Clone)]
struct Complaint(String);

fn complaint(ui: &mut Ui, id: Id) {
    if let Some(Complaint(text)) = ui.data(|data| data.get_temp(id)) {
        ui.label(RichText::new(text).small().color(ui.visuals().error_fg_color));
    }
}

fn typed_value(ui: &mut Ui, id: Id, name: &str, dimension: Dimension, value: &mut f64) {
    let unit = dimension.unit();
    let digits =
        if *value == 0.0 || (1e-4..1e7).contains(&value.abs()) { value.to_string() } else { format!("{value:e}") };
    let in_full = format!("{digits} {unit}").trim_end().to_owned();
    let draft: Option<String> = ui.data_mut(|data| data.remove_temp(id));
    let editing = draft.is_some();
    let mut text = draft.unwrap_or_else(|| brief(*value, dimension));
    let field = TextEdit::singleline(&mut text).id(id).align(egui::Align2::RIGHT_CENTER);
    let response =
        ui.add_sized([VALUE_WIDTH, ui.spacing().interact_size.y], field).accessible_name(format!("{name} value"));
    if response.gained_focus() {
        text.clone_from(&in_full);
        let mut state = TextEdit::load_state(ui.ctx(), id).unwrap_or_default();
        state.cursor.set_char_range(Some(CCursorRange::two(CCursor::new(0), CCursor::new(text.chars().count()))));
        state.store(ui.ctx(), id);
    }
    if response.has_focus() {
        ui.data_mut(|data| data.insert_temp(id, text));
    } else if editing {
        ui.data_mut(|data| data.remove::<Complaint>(id));
        if text != in_full && !ui.input(|input| input.key_pressed(Key::Escape)) {
            match parse_quantity(&text, dimension) {
                Ok(typed) => *value = typed,
                Err(error) => drop(ui.data_mut(|data| data.insert_temp(id, Complaint(error.to_string())))),
            }
        }
    }
}

fn brief(value: f64, dimension: Dimension) -> String {
    match dimension {
        Dimension::Number if value.fract() == 0.0 && value.abs() < 1e8 => value.to_string(),
        Dimension::Number => crate::analysis::number(value, 4),
        Dimension::Angle => format!("{}°", crate::analysis::number(value, 3)),
        _ => with_unit(value, dimension.unit()),
    }
}

/// A tooltip that follows the pointer at once.
pub fn readout(response: &egui::Response, contents: impl FnOnce(&mut Ui)) {
    if !response.dragged() {
        let tooltip = egui::Tooltip::always_open(
            response.ctx.clone(),
            response.layer_id,
            response.id,
            egui::PopupAnchor::Pointer,
        );
        tooltip.gap(18.0).show(|ui| {
            ui.spacing_mut().interact_size.y = 16.0;
            contents(ui);
        });
    }
}

/// A row of buttons of which one is on.
pub fn switch<T: Copy + PartialEq>(ui: &mut Ui, chosen: &mut T, options: impl IntoIterator<Item = (T, &'static str)>) {
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 3.0;
        for (option, label) in options {
            if ui.add(egui::Button::new(label).selected(*chosen == option)).clicked() {
                *chosen = option;
            }
        }
    });
}

/// A drop-down list. `name` is for screen readers.
pub fn choice<T: Clone + PartialEq>(
    ui: &mut Ui,
    name: &str,
    chosen: &mut T,
    options: impl IntoIterator<Item = T>,
    label: impl Fn(&T) -> String,
) -> bool {
    let before = chosen.clone();
    let list = egui::ComboBox::from_id_salt(name).width(0.0).selected_text(label(chosen)).show_ui(ui, |ui| {
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
        for option in options {
            let text = label(&option);
            if ui.selectable_value(chosen, option, text).clicked() {
                ui.close();
            }
        }
    });
    list.response.accessible_name(name);
    *chosen != before
}
