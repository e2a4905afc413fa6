//! Edits the calculator's gas, its shock, and the equilibrium that it marks.

use egui::{Label, RichText, Ui, vec2};

use super::inputs::Inputs;
use crate::analysis::number;
use crate::app::theme;
use crate::app::widgets::{ALTITUDE, Control, PRESSURE, SHOCK_SPEED, TEMPERATURE, set_caveat, set_choice, switch};
use crate::case::{Composition, SetSpec, StillGas, Thermo};
use crate::theory::standard_atmosphere;

const MIN_COLUMN_WIDTH: f32 = 250.0;

/// `own_set` is that of the case, and `behind_shock` holds p and T in equilibrium. Returns whether the user asked to run
/// the shock.
pub fn show(ui: &mut Ui, inputs: &mut Inputs, own_set: Option<&SetSpec>, behind_shock: Option<[f64; 2]>) -> bool {
    let (count, mut runs) = (((ui.available_width() / MIN_COLUMN_WIDTH) as usize).clamp(1, 3), false);
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing = vec2(24.0, 2.0);
        ui.columns(count, |columns| {
            columns.iter_mut().for_each(|ui| ui.spacing_mut().item_spacing.x = 8.0);
            ahead(&mut columns[0], &mut inputs.ahead);
            runs = shock(&mut columns[1 % count], inputs, own_set);
            equilibrium(&mut columns[2 % count], &mut inputs.equilibrium, behind_shock);
        });
    });
    set_caveat(ui, inputs.ahead.set.set());
    runs
}

fn ahead(ui: &mut Ui, gas: &mut StillGas) {
    let mut by_altitude = matches!(gas.thermo, Thermo::Altitude(_));
    ui.horizontal(|ui| {
        ui.label(theme::strong("Gas ahead"));
        switch(ui, &mut by_altitude, [(false, "p, T"), (true, "Altitude")]);
    });
    match (&mut gas.thermo, by_altitude) {
        (Thermo::Altitude(altitude), true) => {
            Control { name: "Calculator's altitude", ..ALTITUDE }.show(ui, altitude);
        }
        (Thermo::PressureTemperature { p, t }, false) => {
            Control { name: "Pressure ahead", ..PRESSURE.over([0.1, 1e6]) }.show(ui, p);
            Control { name: "Temperature ahead", ..TEMPERATURE.over([100.0, 2000.0]) }.show(ui, t);
        }
        (Thermo::Altitude(altitude), false) => {
            let [p, t] = standard_atmosphere(*altitude);
            gas.thermo = Thermo::PressureTemperature { p, t };
        }
        _ => gas.thermo = Thermo::Altitude(50e3),
    }
}

fn shock(ui: &mut Ui, inputs: &mut Inputs, own_set: Option<&SetSpec>) -> bool {
    let gas = &mut inputs.ahead;
    ui.horizontal(|ui| {
        ui.label(theme::strong("Shock in"));
        if let Some(set) = set_choice(ui, "Calculator's gas set", &gas.set, own_set, |_| {}) {
            gas.composition.take_if(|composition| !composition.carries_over(gas.set.set(), set.set()));
            gas.set = set;
        }
        let Composition { basis, fractions } =
            gas.composition.clone().unwrap_or_else(|| Composition::usual(gas.set.set()));
        let parts: Vec<_> = fractions.iter().map(|(name, part)| format!("{name} {}", number(*part, 3))).collect();
        ui.add(Label::new(RichText::new(format!("{}: {}", basis.key(), parts.join(", "))).small().weak()).truncate());
    });
    SHOCK_SPEED.show(ui, &mut inputs.speed);
    let tip = "Opens a case in which this shock stands still, in a tube that fits the zone where the gas relaxes.";
    ui.horizontal(|ui| ui.button("Run this shock").on_hover_text(tip).clicked()).inner
}

fn equilibrium(ui: &mut Ui, own: &mut Option<[f64; 2]>, behind_shock: Option<[f64; 2]>) {
    let mut follows = own.is_none();
    ui.horizontal(|ui| {
        ui.label(theme::strong("Equilibrium"));
        ui.checkbox(&mut follows, "behind the shock");
    });
    let [mut p, mut t] = own.or(behind_shock).unwrap_or([101_325.0, 6000.0]);
    let tip = "The lower the pressure, the sooner a gas dissociates and ionises.";
    let moved = Control { name: "Equilibrium pressure", tip, ..PRESSURE }.show(ui, &mut p)
        | Control { name: "Equilibrium temperature", ..TEMPERATURE.over([300.0, 2e4]) }.show(ui, &mut t);
    *own = (moved || !follows).then_some([p, t]);
}
