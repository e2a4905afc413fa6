//! Edits the gas model, the set and the species.

use egui::{Button, RichText, Ui};

use super::sections::fold;
use crate::analysis::number;
use crate::app::actions::{Action, FilePurpose};
use crate::app::state::{Comparison, model_label, use_set};
use crate::app::widgets::{Control, RATE_MULTIPLIER, caption, set_caveat, set_choice, switch};
use crate::case::{Case, SetSpec};
use crate::gas::{BuiltInSet, GasModel};
use crate::input::Dimension;

pub fn show(ui: &mut Ui, case: &mut Case, comparison: &Comparison, damkohler: Option<f64>) -> Option<Action> {
    if !matches!(comparison, Comparison::Models(_)) {
        let before = case.gas.model;
        ui.scope(|ui| {
            // The four buttons fit one row only with less padding.
            ui.spacing_mut().button_padding.x = 4.0;
            switch(ui, &mut case.gas.model, GasModel::ALL.map(|model| (model, model_label(model))));
        });
        if case.gas.model.changes_composition() && !before.changes_composition() {
            case.gas.allow_reactions();
        }
    }
    let (variants, mut action) = (comparison.variants(case), None);
    let has_sources = variants.iter().any(|variant| variant.model != GasModel::Frozen);
    if (has_sources || case.gas.set.is_some()) && !matches!(comparison, Comparison::Sets(_)) {
        action = set(ui, case);
    }
    for set in variants.iter().filter_map(|variant| variant.set).filter(|_| matches!(comparison, Comparison::Sets(_))) {
        set_caveat(ui, set.set());
    }
    if variants.iter().any(|variant| variant.model.has_finite_rates()) {
        RATE_MULTIPLIER.show(ui, &mut case.gas.rate_multiplier);
        if let Some(damkohler) = damkohler {
            ui.label(RichText::new(format!("Damköhler number {}", number(damkohler, 2))).small().weak()).on_hover_text(
                "The time that gas spends in the flow, over the time it needs to relax. Far below 1 the flow is \
                 frozen; far above, in equilibrium.",
            );
        }
    }

    fold(ui, "Species", |ui| species(ui, case));
    action
}

fn species(ui: &mut Ui, case: &mut Case) {
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.x = 3.0;
        for name in case.gas.whole_set_and(case.gas.known_names()) {
            let listed = case.gas.species.contains(&name);
            let is_in_a_state = case.species_in_states().any(|held| held == name);
            let button = ui.add_enabled(!is_in_a_state, Button::new(&name).selected(listed));
            if button.on_disabled_hover_text("A state holds this species.").clicked() {
                case.gas.species.retain(|species| *species != name);
                case.gas.species.extend((!listed).then_some(name));
            }
        }
    });
    ui.checkbox(&mut case.gas.formation_enthalpy, "Formation enthalpies").on_hover_text(
        "The energy that it took to make each species. Reactions need it; a frozen flow does not feel it.",
    );
    for custom in &mut case.gas.custom {
        let gamma = Control {
            name: &format!("γ of {}", custom.name),
            symbol: &format!("γ {}", custom.name),
            dimension: Dimension::Number,
            range: [1.05, 5.0 / 3.0],
            log: false,
            tip: "The heat capacity ratio of this species: 5/3 for atoms, 7/5 for diatomic molecules.",
        };
        gamma.show(ui, &mut custom.gamma);
    }
}

fn set(ui: &mut Ui, case: &mut Case) -> Option<Action> {
    let (chosen, mut action) = (case.gas.set.clone().unwrap_or(SetSpec::BuiltIn(BuiltInSet::DEFAULT)), None);
    ui.horizontal(|ui| {
        caption(ui, "Set").on_hover_text("The species, their relaxation times and their reactions.");
        let from_a_file = |ui: &mut Ui| {
            let entry = ui.selectable_label(false, "From a file…");
            if entry.on_hover_text("`bowshock gases air5` prints a set to start from.").clicked() {
                action = Some(Action::AskPath(FilePurpose::GasSet));
                ui.close();
            }
        };
        if let Some(set) = set_choice(ui, "Gas set", &chosen, Some(&chosen), from_a_file) {
            use_set(case, set);
        }
    });
    set_caveat(ui, case.gas.set());
    action
}
