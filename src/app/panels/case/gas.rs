//! Edits the gas model and the species.

use egui::{Button, RichText, Ui};

use super::sections::fold;
use crate::analysis::number;
use crate::app::state::{Comparison, allow_reactions, model_label};
use crate::app::widgets::{Control, RATE_MULTIPLIER, switch};
use crate::case::{Case, StateSpec};
use crate::gas::{BuiltIn, GasModel};
use crate::input::Dimension;

pub fn show(ui: &mut Ui, case: &mut Case, comparison: &Comparison, damkohler: Option<f64>) {
    if !matches!(comparison, Comparison::Models(_)) {
        let before = case.gas.model;
        switch(ui, &mut case.gas.model, GasModel::ALL.map(|model| (model, model_label(model))));
        if case.gas.model == GasModel::Reacting && before != GasModel::Reacting {
            allow_reactions(&mut case.gas);
        }
    }
    if comparison.variants(case).iter().any(|variant| variant.model != GasModel::Frozen) {
        RATE_MULTIPLIER.show(ui, &mut case.gas.rate_multiplier);
        if let Some(damkohler) = damkohler {
            ui.label(RichText::new(format!("Damköhler number {}", number(damkohler, 2))).small().weak()).on_hover_text(
                "The time that gas spends in the flow, over the time it needs to relax. Far below 1 the flow is \
                 frozen; far above, in equilibrium.",
            );
        }
    }

    fold(ui, "Species", |ui| species(ui, case));
}

fn species(ui: &mut Ui, case: &mut Case) {
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.x = 3.0;
        for name in BuiltIn::ALL.map(BuiltIn::name) {
            let listed = case.gas.species.iter().any(|species| species == name);
            let button = ui.add_enabled(!is_in_a_state(case, name), Button::new(name).selected(listed));
            if button.on_disabled_hover_text("A state holds this species.").clicked() {
                case.gas.species.retain(|species| species != name);
                case.gas.species.extend((!listed).then(|| name.to_owned()));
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

fn is_in_a_state(case: &Case, species: &str) -> bool {
    case.states.iter().any(|(_, state)| match state {
        StateSpec::Given(given) => given.composition.fractions.iter().any(|(name, _)| name == species),
        StateSpec::BehindShock { .. } => false,
    })
}
