//! Edits of a case that more than one panel makes.

use crate::case::{Case, GasSpec, MeshKind};
use crate::gas::BuiltIn;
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

/// Gives a gas what reactions need: the species that its molecules turn into, and their enthalpies.
/// Neither changes a flow that does not react.
pub fn allow_reactions(gas: &mut GasSpec) {
    let lists = |gas: &GasSpec, species: BuiltIn| gas.species.iter().any(|name| name == species.name());
    let (nitrogen, oxygen) = (lists(gas, BuiltIn::N2), lists(gas, BuiltIn::O2));
    for (item, made) in [(BuiltIn::No, nitrogen && oxygen), (BuiltIn::N, nitrogen), (BuiltIn::O, oxygen)] {
        if made && !lists(gas, item) {
            gas.species.push(item.name().to_owned());
        }
    }
    gas.formation_enthalpy = true;
}
