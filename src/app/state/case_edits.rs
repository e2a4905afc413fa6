//! Edits of a case that more than one panel makes.

use crate::case::{Case, Composition, GasSpec, MeshKind, SetSpec, StateSpec, Vibration};
use crate::gas::{GasModel, GasSet};
use crate::solver::Shape;

/// Returns the ends of the initial regions that lie inside a tube.
pub fn diaphragms(case: &mut Case) -> Vec<&mut f64> {
    let MeshKind::Line { x: [left, right], .. } = case.mesh.kind else { return Vec::new() };
    let ends = case.initial.regions.iter_mut().filter_map(|region| match &mut region.shape {
        Shape::Band { x, .. } => x.as_mut(),
        _ => None,
    });
    ends.flatten().filter(|end| left < **end && **end < right).collect()
}

/// Gives the case the whole of another set. A state that is made of the old set's species, and cannot be made of the
/// new one's, takes the new set's own composition.
pub fn use_set(case: &mut Case, set: SetSpec) {
    let old = case.gas.set().clone();
    for (_, state) in &mut case.states {
        let StateSpec::Given(given) = state else { continue };
        if !given.composition.carries_over(&old, set.set()) && !set.set().mole_fractions.is_empty() {
            given.composition = Composition::usual(set.set());
        }
        if let Vibration::Temperatures(values) | Vibration::Energies(values) = &mut given.vibration {
            let vibrates = |set: &GasSet, name: &str| set.find(name).is_some_and(|one| one.excitation.is_some());
            values.retain(|(name, _)| vibrates(set.set(), name) || !vibrates(&old, name));
        }
    }
    *case = case.with_set(set);
}

/// Makes a gas react, unless its composition changes already.
pub fn make_reacting(gas: &mut GasSpec) {
    if !gas.model.changes_composition() {
        gas.model = GasModel::Reacting;
    }
    gas.allow_reactions();
}
