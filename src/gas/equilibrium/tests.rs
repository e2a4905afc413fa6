use proptest::prelude::*;

use super::*;
use crate::gas::testing::{assert_near, bath, elements_and_charge, from_moles, gas_of, usual_fractions, whole_set};
use crate::gas::{BuiltInSet, Gas};
use crate::input::mutation::for_seeded;

const ATMOSPHERE: f64 = 101_325.0;

/// Each row has p in atm and T, and then ρ, a_e, X_N, X_O and X_e: first from an independent program with this model,
/// and then from Cantera 3.2 with NASA's polynomials.
#[rustfmt::skip]
const AIR: [(f64, f64, [f64; 5], [f64; 5]); 8] = [
    (1.0, 3000.0, [0.11449, 1019.8, 1.216e-5, 0.04618, 2.629e-8], [0.11454, 1019.2, 1.198e-5, 0.04526, 2.638e-8]),
    (1.0, 6000.0, [0.044423, 1613.8, 0.1730, 0.3104, 2.068e-4], [0.044542, 1611.9, 0.1688, 0.3106, 2.118e-4]),
    (1.0, 10000.0, [0.017217, 2679.5, 0.7483, 0.2020, 0.02347], [0.017223, 2678.8, 0.7479, 0.2021, 0.02349]),
    (1.0, 14000.0, [9.2873e-3, 3584.3, 0.3641, 0.1151, 0.2604], [9.2886e-3, 3582.8, 0.3642, 0.1151, 0.2603]),
    (0.01, 3000.0, [1.0249e-3, 1065.3, 1.157e-4, 0.2509, 1.890e-7], [1.0262e-3, 1064.3, 1.141e-4, 0.2486, 1.907e-7]),
    (0.01, 6000.0, [3.1671e-4, 1906.1, 0.6910, 0.2265, 6.017e-4], [3.1777e-4, 1902.4, 0.6866, 0.2272, 6.087e-4]),
    (0.01, 10000.0, [1.4258e-4, 2835.9, 0.4818, 0.1403, 0.1890], [1.4258e-4, 2836.0, 0.4818, 0.1403, 0.1890]),
    (0.01, 14000.0, [6.3890e-5, 4550.7, 0.01216, 5.475e-3, 0.4912], [6.3892e-5, 4550.1, 0.01217, 5.479e-3, 0.4912]),
];

#[test]
fn ionised_air_matches_an_independent_program_and_cantera() {
    let gas = whole_set("air11");
    let equilibrium = Equilibrium::chemical(&gas);
    for (atmospheres, temperature, independent, cantera) in AIR {
        let state = equilibrium.at_pressure(atmospheres * ATMOSPHERE, temperature, &usual_fractions(&gas));
        let [n, o, e] = ["N", "O", "e-"].map(|name| gas.mole_fraction(&state.mass_fractions, gas.find(name).unwrap()));
        for (index, got) in [state.density, equilibrium.sound_speed(&state), n, o, e].into_iter().enumerate() {
            let (digits, tolerance) = if index < 2 { (5, 0.006) } else { (4, 0.03) };
            let last_digit = 10_f64.powi(independent[index].log10().floor() as i32 + 1 - digits);
            assert_near(got, independent[index], last_digit / independent[index]);
            assert_near(got, cantera[index], tolerance);
        }
    }
}

#[test]
fn any_two_variables_give_the_same_state() {
    for set in BuiltInSet::names() {
        let gas = whole_set(set);
        let (equilibrium, fractions) = (Equilibrium::chemical(&gas), usual_fractions(&gas));
        for temperature in [100.0, 300.0, 2500.0, 7000.0, 25_000.0] {
            let state = equilibrium.at_pressure(1e3, temperature, &fractions);
            assert_near(equilibrium.at_density(state.density, temperature, &fractions).pressure, 1e3, 1e-11);
            let found = equilibrium.at_density_and_pressure(state.density, 1e3, &fractions);
            assert_near(gas.temperature(&found), temperature, 1e-10);
            assert_near(gas.temperature(&equilibrium.relaxed(&state)), temperature, 1e-10);
        }
    }
}

/// Returns the largest relative change of any ρ_s over ρ, and of T.
fn distance(gas: &Gas, a: &[f64], b: &[f64]) -> f64 {
    let (a, b) = (gas.conserved_state(a), gas.conserved_state(b));
    let species = gas.species_ids().map(|id| (a.mass_fraction(id) - b.mass_fraction(id)).abs());
    species.fold((a.temperature() / b.temperature() - 1.0).abs(), f64::max)
}

#[test]
fn any_mixture_converges_keeps_its_elements_and_then_stays() {
    let amount =
        || prop_oneof![3 => Just(0.0), 1 => 0.0..1.0, 2 => (-40.0..0.0).prop_map(|power: f64| 10_f64.powf(power))];
    let gases = [whole_set("air5"), whole_set("air11"), whole_set("co2"), gas_of(&["N2", "N", "He", "CO2"])];
    for gas in gases {
        let equilibrium = Equilibrium::chemical(&gas);
        let draws = (prop::collection::vec(amount(), gas.species().len()), -3.0..8.0, 1.5..5.0, 0.0..1.0);
        for_seeded(3000, draws, |(mut amounts, log_p, log_t, vibration): (Vec<f64>, f64, f64, f64)| {
            // The first species is the usual one, so that many draws are near a pure compound.
            amounts[0] += if vibration < 0.7 { 1.0 } else { 1e-9 };
            gas.neutralise(&mut amounts);
            let fractions: Vec<f64> = amounts.iter().map(|amount| amount / amounts.iter().sum::<f64>()).collect();
            let temperature = 10_f64.powf(log_t);
            let before = bath(&gas, &fractions, 10_f64.powf(log_p), temperature, vibration * temperature);
            let after = equilibrium.at_energy(&before);
            assert_eq!(gas.conserved_state(&after).inadmissibility(), None);
            for (after, before) in elements_and_charge(&gas, &after).into_iter().zip(elements_and_charge(&gas, &before))
            {
                assert!((after - before).abs() < 1e-14, "{after} for {before}");
            }
            assert!(distance(&gas, &after, &equilibrium.at_energy(&after)) < 1e-9);
        });
    }
}

#[test]
fn a_gas_without_an_element_makes_none_of_its_species() {
    let gas = whole_set("air11");
    let state = Equilibrium::chemical(&gas).at_pressure(1e3, 12_000.0, &from_moles(&gas, &[("N2", 1.0)]));
    for (one, fraction) in gas.species().iter().zip(&state.mass_fractions) {
        assert_eq!(*fraction == 0.0, one.count_of("O") > 0.0, "{}", one.name);
    }
}

#[test]
fn the_components_hold_all_the_mass() {
    for (gas, expected) in
        [(whole_set("air11"), &["N", "O"][..]), (gas_of(&["He", "NO", "N2", "O2"]), &["NO", "N2", "He"])]
    {
        let equilibrium = Equilibrium::chemical(&gas);
        let Components { species, content } = equilibrium.components();
        assert_eq!(species.iter().map(|&id| gas.name(id)).collect::<Vec<_>>(), expected);
        let state = equilibrium.at_pressure(1e3, 11_000.0, &usual_fractions(&gas));
        let masses = content.iter().flat_map(|content| content.iter().zip(&state.mass_fractions).map(|(a, b)| a * b));
        assert_near(masses.sum(), 1.0, 1e-13);
    }
}
