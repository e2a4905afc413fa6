//! States, regions and cross-sections that are given by formulas, checked in the cells that hold them.

use std::sync::Arc;

use rayon::prelude::*;

use super::states::state_key;
use super::{Area, Case, CaseError, GivenState, Motion, Result, StateName, StateSpec, StateValue, Thermo, Vibration};
use crate::gas::{Equilibrium, Gas, GasModel, State};
use crate::input::format_shortest;
use crate::input::toml::bounds::{MAGNITUDES, positive};
use crate::input::toml::key::KeyPath;
use crate::mesh::{BoundaryId, CellId, Mesh, Point, height_at};
use crate::solver::{InitialState, Profile, Shape};
use crate::theory::nearly_equal;

impl GivenState {
    pub fn value_mut(&mut self, value: &StateValue) -> Option<&mut f64> {
        use Thermo::{DensityPressure, DensityTemperature, PressureTemperature};
        fn of_species<'a>(values: &'a mut [(String, f64)], species: &str) -> Option<&'a mut f64> {
            values.iter_mut().find(|(name, _)| name == species).map(|(_, value)| value)
        }
        match (value, &mut self.thermo, &mut self.motion, &mut self.vibration) {
            (StateValue::Density, DensityTemperature { rho, .. } | DensityPressure { rho, .. }, ..) => Some(rho),
            (StateValue::Pressure, PressureTemperature { p, .. } | DensityPressure { p, .. }, ..) => Some(p),
            (StateValue::Temperature, PressureTemperature { t, .. } | DensityTemperature { t, .. }, ..) => Some(t),
            (StateValue::U, _, Motion::Velocity([u, _]), _) => Some(u),
            (StateValue::V, _, Motion::Velocity([_, v]), _) => Some(v),
            (StateValue::Mach, _, Motion::Mach(mach), _) => Some(mach),
            (StateValue::Fraction(species), ..) => of_species(&mut self.composition.fractions, species),
            (StateValue::VibrationalTemperature, _, _, Vibration::Temperature(tv)) => Some(tv),
            (StateValue::Vibration(species), _, _, Vibration::Temperatures(values) | Vibration::Energies(values)) => {
                of_species(values, species)
            }
            _ => None,
        }
    }

    /// Returns the keys that lead to a value in the state's table.
    pub fn keys_of<'a>(&self, value: &'a StateValue) -> Vec<&'a str> {
        match (value, &self.vibration) {
            (StateValue::Fraction(species), _) => vec![self.composition.basis.key(), species],
            (StateValue::Vibration(species), Vibration::Energies(_)) => vec!["ev", species],
            (StateValue::Vibration(species), _) => vec!["Tv", species],
            _ => StateValue::SINGLE.iter().filter(|(_, known, _)| known == value).map(|(key, ..)| *key).collect(),
        }
    }
}

/// A state with formulas, and what turns it into numbers.
#[derive(Clone)]
struct VaryingState {
    given: GivenState,
    gas: Arc<Gas>,
    /// The equilibrium model puts every state in equilibrium.
    equilibrium: Option<Equilibrium>,
    key: KeyPath,
    is_on_line: bool,
}

impl VaryingState {
    fn at(&self, point: Point) -> Result<State> {
        let resolve = || {
            let mut here = self.given.clone();
            for (value, formula) in &self.given.formulas {
                let number = formula.at(point);
                if !number.is_finite() {
                    let key = self.given.keys_of(value).into_iter().fold(self.key.clone(), |key, part| key.key(part));
                    return Err(CaseError::new(key, "has no finite value"));
                }
                here.value_mut(value).into_iter().for_each(|slot| *slot = number);
            }
            here.resolve(&self.gas, &self.key)
        };
        let state = resolve().map_err(|error| at_place(error, point, self.is_on_line))?;
        Ok(self.equilibrium.as_ref().map_or_else(|| state.clone(), |equilibrium| equilibrium.relaxed(&state)))
    }

    /// Checks the state in each of these cells, and returns those of its values there that are extremes.
    fn extremes(&self, mesh: &Mesh, cells: &[CellId]) -> Result<Vec<State>> {
        const CHUNK: usize = 4096;
        let in_chunk = |cells: &[CellId]| {
            let states = cells.iter().map(|&cell| self.at(mesh.centroid(cell))).collect::<Result<Vec<_>>>()?;
            Ok(extremes(&self.gas, &states))
        };
        let parts: Vec<Result<Vec<State>>> = cells.par_chunks(CHUNK).map(in_chunk).collect();
        Ok(extremes(&self.gas, &parts.into_iter().collect::<Result<Vec<_>>>()?.concat()))
    }
}

/// Returns the states in which ρ, p, T, a component of the velocity or a mass fraction is least or greatest.
fn extremes(gas: &Gas, states: &[State]) -> Vec<State> {
    let measure = |state: &State, which: usize| match which {
        0 => state.density,
        1 => state.pressure,
        2 => gas.temperature(state),
        3 | 4 => state.velocity[which - 3],
        _ => state.mass_fractions[which - 5],
    };
    let ends = |which: usize| {
        let order = |a: &&State, b: &&State| measure(a, which).total_cmp(&measure(b, which));
        [states.iter().min_by(order), states.iter().max_by(order)]
    };
    (0..5 + gas.species().len()).flat_map(ends).flatten().cloned().collect()
}

fn at_place(error: CaseError, [x, y]: Point, is_on_line: bool) -> CaseError {
    let [x, y] = [x, y].map(|length| format_shortest(format!("{length:.5e}").parse().unwrap_or(length)));
    let place = if is_on_line { format!("x = {x}") } else { format!("x = {x}, y = {y}") };
    CaseError { message: format!("at {place} m: {}; change the formula", error.message), ..error }
}

impl Case {
    fn varying_state(&self, name: &StateName, gas: &Arc<Gas>) -> Option<VaryingState> {
        let StateSpec::Given(given) = self.state(name)? else { return None };
        Some(VaryingState {
            given: given.clone(),
            gas: gas.clone(),
            equilibrium: (self.gas.model == GasModel::Equilibrium).then(|| Equilibrium::chemical(gas)),
            key: state_key(name),
            is_on_line: self.is_line(),
        })
    }

    /// Returns a state with formulas as one of the initial field's layers, or none if no cell holds any of it.
    pub(super) fn varying_layer(&self, layer: usize, gas: &Arc<Gas>, mesh: &Mesh) -> Result<Option<InitialState>> {
        let Some(state) = self.initial.layers().nth(layer).and_then(|name| self.varying_state(name, gas)) else {
            return Ok(None);
        };
        let cells: Vec<CellId> = mesh.cell_ids().filter(|&cell| self.initial.shows(layer, mesh, cell)).collect();
        let extremes = state.extremes(mesh, &cells)?;
        let Some(nominal) = extremes.first().cloned() else { return Ok(None) };
        Ok(Some(InitialState {
            nominal,
            profile: Some(Profile { at: Arc::new(move |at| state.at(at).ok()), extremes }),
        }))
    }

    /// Returns a state with formulas on a boundary, along which it must be uniform.
    pub(super) fn state_on(
        &self,
        boundary: BoundaryId,
        name: &StateName,
        gas: &Arc<Gas>,
        mesh: &Mesh,
    ) -> Result<State> {
        let points = mesh.boundary_faces(boundary).map(|face| mesh.midpoint(face.nodes));
        let state = self.varying_state(name, gas);
        let states =
            state.iter().flat_map(|state| points.clone().map(|at| state.at(at))).collect::<Result<Vec<_>>>()?;
        let is_uniform = |first: &&State| {
            states.iter().all(|state| nearly_equal(gas, &gas.conserved(first), &gas.conserved(state), 1e-6))
        };
        states.first().filter(is_uniform).cloned().ok_or_else(|| {
            let message = format!("takes one state, but \"{}\" varies along it; name a uniform one", name.0);
            CaseError::new(KeyPath::of(&["boundary", &mesh.boundary_names()[boundary.index()]]), message)
        })
    }

    /// Checks that each `where` is defined in every cell.
    pub(super) fn check_conditions(&self, mesh: &Mesh) -> Result<()> {
        for (index, region) in self.initial.regions.iter().enumerate() {
            let is_undefined = |&cell: &CellId| region.weight_in(mesh, cell).is_nan();
            if let Some(cell) =
                matches!(region.shape, Shape::Where(_)).then(|| mesh.cell_ids().find(is_undefined)).flatten()
            {
                let key = KeyPath::of(&["initial", "region"]).index(index).key("where");
                return Err(at_place(CaseError::new(key, "has no value"), mesh.centroid(cell), mesh.is_line()));
            }
        }
        Ok(())
    }
}

impl Area {
    pub fn at(&self, x: f64) -> f64 {
        match self {
            Self::Formula(formula) => formula.at([x, 0.0]),
            Self::Points(points) => height_at(points, x),
        }
    }

    /// Makes a line into a duct, if the cross-section is positive at every face and cell.
    pub(super) fn applied_to(&self, line: Mesh) -> Result<Mesh> {
        let (duct, key) = (line.with_cross_section(|x| self.at(x)), KeyPath::of(&["mesh", "area"]));
        match duct.duct_profile().into_iter().find(|[_, area]| !(MAGNITUDES[0]..=MAGNITUDES[1]).contains(area)) {
            Some([x, area]) => {
                let error = positive(&key, area).err().filter(|_| area.is_finite());
                Err(at_place(error.unwrap_or_else(|| CaseError::new(key, "has no finite value")), [x, 0.0], true))
            }
            None => Ok(duct),
        }
    }
}
