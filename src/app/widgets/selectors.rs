//! Widgets that choose one of several options.

use egui::Ui;

/// Shows a row of buttons, of which one is selected.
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

/// Shows a drop-down list, and returns whether the choice changed. Screen readers announce `name`.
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
