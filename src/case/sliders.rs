//! The values of a case that its view may ask to have sliders for.

use super::{Case, GivenState, MeshKind, ShockSpeed, StateName, StateSpec, StateValue, Thermo};
use crate::input::same_name;
use crate::input::toml::key::KeyPath;
use crate::solver::{Condition, End};

#[derive(Clone, Debug, PartialEq)]
pub enum Slider {
    State(StateName, StateValue),
    Altitude(StateName),
    ShockMach(StateName),
    ShockSpeed(StateName),
    /// This holds the place of the boundary among the case's.
    BackPressure(usize),
    Rates,
    Cells,
    Radius,
    Cfl,
    EndTime,
}

impl Slider {
    /// Reads a key as `--set` takes it. It gives none for a key that no slider serves.
    pub fn parse(key: &str, case: &Case) -> Option<Self> {
        let path = KeyPath::parse(key)?;
        let word = |index: usize| path.0.get(index).map(|segment| segment.word()).unwrap_or_default();
        let single = [
            ("gas.rate_multiplier", Self::Rates),
            ("mesh.cells", Self::Cells),
            ("mesh.radius", Self::Radius),
            ("solver.cfl", Self::Cfl),
            ("solver.end_time", Self::EndTime),
        ];
        if let Some((_, slider)) = single.into_iter().find(|(pattern, _)| path.matches(pattern)) {
            return Some(slider);
        }
        if path.matches("boundary.*.pressure") {
            return case.boundaries.iter().position(|(name, _)| same_name(name, &word(1))).map(Self::BackPressure);
        }
        let state = case.states.iter().map(|(name, _)| name).find(|name| same_name(&name.0, &word(1)))?.clone();
        match StateValue::SINGLE.into_iter().find(|(key, ..)| path.matches(&format!("states.*.{key}"))) {
            Some((_, value, _)) => Some(Self::State(state, value)),
            None if path.matches("states.*.altitude") => Some(Self::Altitude(state)),
            None if path.matches("states.*.behind_shock.mach") => Some(Self::ShockMach(state)),
            None => path.matches("states.*.behind_shock.speed").then_some(Self::ShockSpeed(state)),
        }
    }

    pub fn state(&self) -> Option<&StateName> {
        match self {
            Self::State(name, _) | Self::Altitude(name) | Self::ShockMach(name) | Self::ShockSpeed(name) => Some(name),
            _ => None,
        }
    }

    /// Returns the number that the slider moves, if the case has it now. The cells are a count, and have none.
    pub fn value<'a>(&self, case: &'a mut Case) -> Option<&'a mut f64> {
        if let Some(name) = self.state() {
            return match (self, case.state_mut(name)?) {
                (Self::State(_, value), StateSpec::Given(given)) => {
                    let is_a_number = given.formulas.iter().all(|(other, _)| other != value);
                    given.value_mut(value).filter(|_| is_a_number)
                }
                (Self::Altitude(_), StateSpec::Given(GivenState { thermo: Thermo::Altitude(number), .. }))
                | (Self::ShockMach(_), StateSpec::BehindShock { speed: ShockSpeed::Mach(number), .. })
                | (Self::ShockSpeed(_), StateSpec::BehindShock { speed: ShockSpeed::Speed(number), .. }) => {
                    Some(number)
                }
                _ => None,
            };
        }
        match (self, &mut case.mesh.kind, &mut case.solver.end) {
            (Self::BackPressure(index), ..) => match case.boundaries.get_mut(*index)? {
                (_, Condition::Pressure(number)) => Some(number),
                _ => None,
            },
            (Self::Rates, ..) => Some(&mut case.gas.rate_multiplier),
            (Self::Cfl, ..) => Some(&mut case.solver.cfl),
            (Self::Radius, MeshKind::Sphere { radius: number, .. }, _) | (Self::EndTime, _, End::Time(number)) => {
                Some(number)
            }
            _ => None,
        }
    }
}
