//! Gases for tests.

use super::{BuiltInSet, Gas, State, inert_species};

/// Returns these species, with the default set.
pub fn gas_of(names: &[&str]) -> Gas {
    let species = |name: &&str| inert_species().iter().find(|one| one.name == *name).unwrap().clone();
    Gas::new(BuiltInSet::DEFAULT.set().clone(), names.iter().map(species).collect(), true)
}

/// Returns all species of a built-in set.
pub fn whole_set(name: &str) -> Gas {
    let set = BuiltInSet::named(name).unwrap().set();
    Gas::new(set.clone(), set.species.clone(), true)
}

/// Returns the mass fractions that go with these mole fractions.
pub fn from_moles(gas: &Gas, moles: &[(impl AsRef<str>, f64)]) -> Vec<f64> {
    let mut masses = vec![0.0; gas.species().len()];
    for (name, amount) in moles {
        let id = gas.find(name.as_ref()).unwrap();
        masses[id.0] = amount * gas.species()[id.0].molar_mass();
    }
    let total: f64 = masses.iter().sum();
    masses.iter().map(|mass| mass / total).collect()
}

/// Returns the mass fractions of the set's own composition.
pub fn usual_fractions(gas: &Gas) -> Vec<f64> {
    from_moles(gas, &gas.set().mole_fractions)
}

/// Returns the conserved variables of a gas at rest.
pub fn bath(gas: &Gas, mass_fractions: &[f64], pressure: f64, temperature: f64, vibration: f64) -> Vec<f64> {
    gas.conserved(&State {
        density: pressure / (gas.gas_constant(mass_fractions) * temperature),
        velocity: [0.0; 2],
        pressure,
        mass_fractions: mass_fractions.to_vec(),
        vibration: gas.molecules().iter().map(|molecule| molecule.energy(vibration)).collect(),
    })
}

/// Returns the moles of each element and of the net charge, in 30 g of the gas.
pub fn elements_and_charge(gas: &Gas, conserved: &[f64]) -> Vec<f64> {
    let all = gas.weighted(conserved, |_| 1.0) / 0.03;
    let moles =
        |count: &dyn Fn(&super::Species) -> f64| gas.weighted(conserved, |one| count(one) / one.molar_mass()) / all;
    let elements = super::species::elements_of(gas.species());
    elements
        .iter()
        .map(|element| moles(&|one| one.count_of(element)))
        .chain([moles(&|one| one.charge().into())])
        .collect()
}

#[track_caller]
pub fn assert_near(got: f64, expected: f64, tolerance: f64) {
    println!("{got:.6e} for {expected}: {:+.4}%", 100.0 * (got / expected - 1.0));
    assert!((got / expected - 1.0).abs() <= tolerance, "{got} for {expected}");
}
