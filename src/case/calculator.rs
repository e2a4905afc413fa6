//! A gas at rest, as the calculators take it, and the case of a shock that stands in it.

use super::gas_spec::set_that_has;
use super::{
    Case, CaseError, Composition, GasSpec, GivenState, MeshKind, Motion, Result, SetSpec, StateSpec, Thermo, Vibration,
};
use crate::gas::{Gas, GasModel, State};
use crate::input::toml::key::KeyPath;
use crate::input::{format_shortest, same_name, unknown};
use crate::solver::{End, Shape};
use crate::theory::{Relaxed, ShockJump, StandingShock};

/// The tube holds the distance in which all but this fraction of the relaxation takes place.
const UNRELAXED: f64 = 0.03;
/// That distance is sought within this many metres, and is the second length if nothing relaxes.
const LENGTHS: [f64; 2] = [1e3, 0.01];

#[derive(Clone, Debug, PartialEq)]
pub struct StillGas {
    pub set: SetSpec,
    pub thermo: Thermo,
    /// The fractions are parts of any total. Without a composition the gas has that of its set.
    pub composition: Option<Composition>,
}

impl StillGas {
    fn specs(&self) -> Result<(GasSpec, GivenState)> {
        let mut gas = GasSpec::of_set(self.set.clone(), GasModel::Reacting);
        let mut composition = self.composition.clone().unwrap_or_else(|| Composition::usual(self.set.set()));
        let total: f64 = composition.fractions.iter().map(|(_, fraction)| fraction).sum();
        if total <= 0.0 || composition.fractions.iter().any(|(_, fraction)| *fraction < 0.0) {
            return Err(CaseError::new("", "the gas needs a composition, with no negative fraction and one above 0"));
        }
        for (name, fraction) in &mut composition.fractions {
            let known = gas.known_names();
            let found = known.iter().find(|known| same_name(known, name));
            let missing = || CaseError::new("", unknown("species", name, &known) + &set_that_has(name));
            (*name, *fraction) = ((*found.ok_or_else(missing)?).to_owned(), *fraction / total);
        }
        gas.species = gas.whole_set_and(composition.fractions.iter().map(|(name, _)| name.as_str()));
        let (motion, vibration) = (Motion::Velocity([0.0; 2]), Vibration::Equilibrium);
        Ok((
            gas,
            GivenState {
                thermo: self.thermo,
                motion,
                composition,
                vibration,
                equilibrium: false,
                formulas: Vec::new(),
            },
        ))
    }

    /// Returns the gas and its state, as it is given or in `equilibrium`. An error's key is that of a state.
    pub fn resolve(&self, equilibrium: bool) -> Result<(Gas, State)> {
        let (spec, given) = self.specs()?;
        let gas = spec.build()?;
        let state = GivenState { equilibrium, ..given }.resolve(&gas, &KeyPath::default())?;
        Ok((gas, state))
    }

    /// Returns the case of a standing shock of this speed, in a tube that fits the zone in which the gas relaxes.
    pub fn shock_case(&self, speed: f64) -> Result<Case> {
        let (mut case, (spec, given)) = (Case::from_toml(include_str!("../../assets/shock-case.toml"))?, self.specs()?);
        let (gas, ahead) = self.resolve(false)?;
        let shock = ShockJump::new(&gas, Relaxed::Everything).normal(&ahead, speed);
        let behind = shock.ok_or_else(|| CaseError::new("", "there is no shock at this speed; raise it"))?.behind;
        case.title = format!("Shock at {} km/s in {}", format_shortest(speed.round() / 1e3), self.set.set().name);
        case.gas = spec;
        case.states[0].1 = StateSpec::Given(GivenState { motion: Motion::Velocity([speed, 0.0]), ..given });
        let with_zone = |zone: f64| {
            let mut case = case.clone();
            // The gas starts in equilibrium and so too dense, which the shock makes up for by moving upstream.
            let [upstream, length] = [0.4, 1.2].map(|factor| two_digits(factor * zone));
            if let MeshKind::Line { x, .. } = &mut case.mesh.kind {
                *x = [-upstream, length];
            }
            case.initial.regions[0].shape = Shape::Band { x: Some([0.0, length]), y: None };
            case.solver.end = End::Time(two_digits(3.0 * length / (speed - behind.velocity[0])));
            case
        };
        let zone = StandingShock::of(&*with_zone(LENGTHS[0]).problem()?)
            .and_then(|shock| shock.relaxation_length(&gas, UNRELAXED));
        let case = with_zone(zone.filter(|&zone| zone > 1e-8).unwrap_or(LENGTHS[1]));
        case.validate().map(|()| case)
    }
}

fn two_digits(value: f64) -> f64 {
    format!("{value:.1e}").parse().unwrap_or(value)
}
