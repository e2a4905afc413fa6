//! What the calculator is asked.

use crate::case::{Basis, Composition, SetSpec, StillGas, Thermo};
use crate::gas::{BuiltInSet, State};
use crate::input::format_shortest;
use crate::theory::SupersonicFlow;
use crate::worker::Flow;

/// A case without a hypersonic stream starts the calculator at this speed, in m/s.
const USUAL_SPEED: f64 = 6000.0;
const HYPERSONIC_MACH: f64 = 4.0;

#[derive(Clone, Debug, PartialEq)]
pub struct Inputs {
    pub ahead: StillGas,
    pub speed: f64,
    /// The p and T of the equilibrium that is marked. Without them it is the one behind the shock.
    pub equilibrium: Option<[f64; 2]>,
}

fn four_digits(value: f64) -> f64 {
    format!("{value:.3e}").parse().unwrap_or(value)
}

impl Inputs {
    /// Starts from the case's set, and from its stream if that is hypersonic and made of the set's species.
    pub fn of(flow: &Flow) -> Self {
        let (gas, set) =
            (&flow.problem().gas, flow.case.gas.set.clone().unwrap_or(SetSpec::BuiltIn(BuiltInSet::DEFAULT)));
        let present =
            |state: &State| -> Vec<_> { gas.species_ids().filter(|id| state.mass_fractions[id.0] > 0.0).collect() };
        let suits = |state: &&State| {
            SupersonicFlow::of(gas, state).is_some_and(|flow| flow.mach > HYPERSONIC_MACH)
                && present(state).iter().all(|id| gas.species()[id.0].structure.is_some())
        };
        let Some(stream) = flow.problem().inflows().find(suits) else {
            let ahead = StillGas { set, thermo: Thermo::Altitude(50e3), composition: None };
            return Self { ahead, speed: USUAL_SPEED, equilibrium: None };
        };
        let fractions =
            present(stream).into_iter().map(|id| (gas.name(id).to_owned(), four_digits(stream.mass_fractions[id.0])));
        let ahead = StillGas {
            set,
            thermo: Thermo::PressureTemperature {
                p: four_digits(stream.pressure),
                t: four_digits(gas.temperature(stream)),
            },
            composition: Some(Composition { basis: Basis::Mass, fractions: fractions.collect() }),
        };
        Self { ahead, speed: four_digits(stream.velocity[0].hypot(stream.velocity[1])), equilibrium: None }
    }

    /// Returns the arguments of `bowshock shock`, and of `bowshock equilibrium` if it has a state of its own.
    pub fn commands(&self) -> Vec<Vec<String>> {
        let command = |verb: &str, values: Vec<(&str, f64)>| {
            let set = match &self.ahead.set {
                SetSpec::File(path, _) => path.display().to_string(),
                other => other.set().name.clone(),
            };
            let mut words = vec![verb.to_owned(), "--gas".to_owned(), set];
            words.extend(values.into_iter().map(|(flag, value)| format!("--{flag}={}", format_shortest(value))));
            words.extend(self.ahead.composition.iter().map(|composition| {
                let parts: Vec<_> = composition.fractions.iter().map(|(name, part)| format!("{name}={part}")).collect();
                format!(
                    "--{}-fractions={}",
                    if composition.basis == Basis::Mass { "mass" } else { "mole" },
                    parts.join(",")
                )
            }));
            words
        };
        let mut values = match self.ahead.thermo {
            Thermo::Altitude(altitude) => vec![("altitude", altitude)],
            Thermo::PressureTemperature { p, t } => vec![("pressure", p), ("temperature", t)],
            Thermo::DensityTemperature { rho, t } => vec![("density", rho), ("temperature", t)],
            Thermo::DensityPressure { rho, p } => vec![("density", rho), ("pressure", p)],
        };
        values.push(("speed", self.speed));
        let own = self.equilibrium.map(|[p, t]| command("equilibrium", vec![("pressure", p), ("temperature", t)]));
        [command("shock", values)].into_iter().chain(own).collect()
    }
}
