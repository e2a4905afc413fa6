//! The choice of a gas set.

use egui::{ComboBox, Label, RichText, Ui};

use crate::case::SetSpec;
use crate::gas::{BuiltInSet, GasSet};

/// Says what a set is, what it leaves out, and its caveat.
pub fn describe_set(set: &GasSet) -> String {
    let leaves_out = Some(format!("Leaves out: {}", set.leaves_out)).filter(|_| !set.leaves_out.is_empty());
    let parts = [Some(set.description.clone()), leaves_out, set.caveat.clone()];
    parts.into_iter().flatten().filter(|part| !part.is_empty()).collect::<Vec<_>>().join("\n\n")
}

/// Offers the built-in sets, the case's `own`, and whatever `more` adds. Returns a set that is newly chosen.
pub fn set_choice(
    ui: &mut Ui,
    name: &str,
    chosen: &SetSpec,
    own: Option<&SetSpec>,
    more: impl FnOnce(&mut Ui),
) -> Option<SetSpec> {
    let label = |set: &SetSpec| match set {
        SetSpec::BuiltIn(set) => set.name().to_owned(),
        _ => format!("{}, from a file", set.set().name),
    };
    let own = own.filter(|own| !matches!(own, SetSpec::BuiltIn(_))).cloned();
    let mut picked = None;
    let list = ComboBox::from_id_salt(name).width(0.0).selected_text(label(chosen)).show_ui(ui, |ui| {
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
        for set in BuiltInSet::all().map(SetSpec::BuiltIn).chain(own) {
            let entry = ui.selectable_label(set == *chosen, label(&set));
            if entry.on_hover_text(describe_set(set.set())).clicked() {
                picked = Some(set);
                ui.close();
            }
        }
        more(ui);
    });
    list.response.accessible_name(name).on_hover_text(describe_set(chosen.set()));
    picked.filter(|set| set != chosen)
}

pub fn set_caveat(ui: &mut Ui, set: &GasSet) {
    if let Some(caveat) = &set.caveat {
        ui.add(Label::new(RichText::new(caveat).small().weak()).wrap());
    }
}
