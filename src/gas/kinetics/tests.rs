use super::marrone_treanor::nonequilibrium;
use super::*;
use crate::gas::testing::{assert_near, bath, elements_and_charge, from_moles, gas_of, usual_fractions, whole_set};
use crate::gas::{BuiltInSet, Equilibrium, Gas, GasModel, SpeciesId};

fn air() -> Gas {
    whole_set("air5")
}

fn shocked_air() -> Vec<f64> {
    bath(&air(), &[0.767, 0.233, 0.0, 0.0, 0.0], 1e4, 12_000.0, 300.0)
}

#[test]
fn a_nitrogen_bath_matches_an_independent_program() {
    let gas = gas_of(&["N2"]);
    let kinetics = Kinetics::new(&gas, GasModel::Vibration, 1.0).unwrap();
    for (time, temperature, vibration) in [(1e-7, 9460.5, 2832.8), (1e-4, 7625.7, 7625.7)] {
        let mut cell = bath(&gas, &[1.0], 101_325.0, 10_000.0, 1000.0);
        kinetics.advance(&mut cell, time);
        assert_near(gas.conserved_state(&cell).temperature(), temperature, 0.005);
        assert_near(gas.conserved_state(&cell).vibrational_temperature(&gas.molecules()[0]).unwrap(), vibration, 0.005);
    }
}

#[test]
fn an_air_bath_matches_an_independent_program() {
    let gas = air();
    let kinetics = Kinetics::new(&gas, GasModel::Reacting, 1.0).unwrap();
    for (time, temperature, vibration, oxide, oxygen) in [
        (1e-6, 9901.9, 3712.5, 0.002303, 0.03535),
        (1e-5, 5899.8, 5657.0, 0.05087, 0.17097),
        (1.0, 4617.1, 4617.1, 0.006838, 0.22900),
    ] {
        let mut cell = shocked_air();
        kinetics.advance(&mut cell, time);
        let state = gas.conserved_state(&cell);
        assert_near(state.temperature(), temperature, 0.005);
        assert_near(state.vibrational_temperature(&gas.molecules()[0]).unwrap(), vibration, 0.005);
        assert_near(state.mass_fraction(SpeciesId(2)), oxide, 0.02);
        assert_near(state.mass_fraction(SpeciesId(4)), oxygen, 0.02);
    }
}

type NamedValues = &'static [(&'static str, f64)];

/// One start, and at each time T, the T_v of the first species unless it is 0, and some mole fractions.
struct Bath {
    set: &'static str,
    moles: &'static [(&'static str, f64)],
    temperatures: [f64; 2],
    history: &'static [(f64, [f64; 2], NamedValues)],
}

const AIR: &[(&str, f64)] = &[("N2", 0.79), ("O2", 0.21)];
const BATHS: [Bath; 4] = [
    Bath {
        set: "air11",
        moles: AIR,
        temperatures: [40_000.0, 300.0],
        history: &[
            (1e-6, [13_781.0, 16_156.0], &[("NO", 1.168e-3), ("O", 0.2299), ("e-", 4.694e-3)]),
            (1e-5, [8158.7, 11_938.0], &[("NO", 1.559e-3), ("O", 0.2416), ("e-", 1.978e-3)]),
            (100.0, [6196.5, 0.0], &[("O", 0.2320), ("e-", 6.074e-4)]),
        ],
    },
    Bath {
        set: "air11",
        moles: &[("N", 0.79), ("O", 0.21)],
        temperatures: [15_000.0; 2],
        history: &[(1e-6, [13_355.0, 0.0], &[("e-", 0.02124)]), (1e-5, [9859.9, 0.0], &[("e-", 0.06492)])],
    },
    Bath {
        set: "air5-mmt",
        moles: AIR,
        temperatures: [12_000.0, 300.0],
        history: &[
            (1e-6, [10_405.0, 3401.0], &[("NO", 0.01939), ("O", 0.02217)]),
            (1e-5, [7287.8, 6723.5], &[("NO", 0.1273), ("O", 0.1340)]),
            (100.0, [4617.4, 0.0], &[("NO", 5.322e-3), ("O", 0.3344)]),
        ],
    },
    Bath {
        set: "co2",
        moles: &[("CO2", 1.0)],
        temperatures: [10_000.0, 300.0],
        history: &[
            (1e-6, [5784.8, 3431.3], &[("CO", 1.159e-3), ("O", 1.136e-3)]),
            (1e-4, [3836.0, 3844.7], &[("CO", 0.05989), ("O", 0.04632)]),
            (100.0, [2487.7, 0.0], &[("CO", 0.2878), ("O", 0.03029)]),
        ],
    },
];

#[test]
fn the_baths_of_each_set_match_an_independent_program() {
    for Bath { set, moles, temperatures: [temperature, vibration], history } in BATHS {
        let gas = whole_set(set);
        for &(time, [expected, expected_vibration], fractions) in history {
            let mut cell = bath(&gas, &from_moles(&gas, moles), 1e4, temperature, vibration);
            Kinetics::new(&gas, GasModel::Reacting, 1.0).unwrap().advance(&mut cell, time);
            let state = gas.conserved_state(&cell);
            assert_near(state.temperature(), expected, 0.001);
            if expected_vibration > 0.0 {
                assert_near(state.vibrational_temperature(&gas.molecules()[0]).unwrap(), expected_vibration, 0.001);
            }
            for &(name, fraction) in fractions {
                assert_near(gas.mole_fraction(&cell, gas.find(name).unwrap()), fraction, 0.01);
            }
        }
    }
}

#[test]
fn the_marrone_treanor_model_has_its_published_form() {
    let of_nitrogen =
        |t: f64, tv: f64| nonequilibrium([1.0 / t, 1.0 / tv], [3395.0, 113_200.0], [0.497_25, 1.0 / 265_482.0]);
    let z = of_nitrogen(10_000.0, 3000.0);
    assert_near(z.factor * z.exponent.exp(), 2.411_25e-3, 1e-5);
    assert_near(z.taken, 4034.6, 2e-5);
    assert_near(z.brought, 93_022.8, 1e-6);
    for temperature in [30.0, 300.0, 8000.0] {
        let z = of_nitrogen(temperature, temperature);
        assert_near(z.factor * z.exponent.exp(), 1.0, 1e-11);
    }
    // Here T_F is infinite.
    assert_near(of_nitrogen(10_000.0, 1.0 / (1.497_25e-4 + 1.0 / 265_482.0)).taken, 0.5 * (113_200.0 - 3395.0), 1e-12);

    // With every T_v put back to T after each short step, the independent program has 4724.2 K and Cantera 4769.9 K.
    let gas = whole_set("air5-mmt");
    let (kinetics, thermal) = (Kinetics::new(&gas, GasModel::Reacting, 1.0).unwrap(), Equilibrium::thermal(&gas));
    let mut cell = bath(&gas, &usual_fractions(&gas), 1e4, 6000.0, 6000.0);
    for _ in 0..20_000 {
        kinetics.advance(&mut cell, 5e-9);
        cell = thermal.at_energy(&cell);
    }
    assert_near(gas.conserved_state(&cell).temperature(), 4724.2, 0.001);
    assert_near(gas.mole_fraction(&cell, gas.find("NO").unwrap()), 0.091_66, 0.01);
    assert_near(gas.mole_fraction(&cell, gas.find("O").unwrap()), 0.1080, 0.01);
}

#[test]
fn huge_steps_end_at_the_equilibrium_of_the_partition_functions() {
    for gas in BuiltInSet::names().into_iter().map(whole_set) {
        for (model, temperature) in
            [(GasModel::Vibration, 12_000.0), (GasModel::Reacting, 12_000.0), (GasModel::Reacting, 60_000.0)]
        {
            let kinetics = Kinetics::new(&gas, model, 1.0).unwrap();
            let mut cell = bath(&gas, &usual_fractions(&gas), 1e4, temperature, 300.0);
            let expected = kinetics.equilibrium().at_energy(&cell);
            // A trace of an element is what its compounds leave of the total.
            let round_off = 1e-15 * gas.conserved_state(&cell).density();
            (0..40).for_each(|_| kinetics.advance(&mut cell, 100.0));
            for (got, expected) in cell.iter().zip(expected) {
                assert!(
                    (got - expected).abs() <= 1e-8 * expected.abs() + round_off,
                    "{}, {model:?}: {got} for {expected}",
                    gas.set().name
                );
            }
        }
    }
}

#[test]
fn any_bath_stays_admissible_and_keeps_its_elements_charge_and_energy() {
    for gas in BuiltInSet::names().into_iter().map(whole_set) {
        let pure = gas.species().iter().filter(|one| !one.is_electron()).map(|one| vec![(one.name.as_str(), 1.0)]);
        let atoms = gas.species().iter().filter(|one| one.theta_v().is_none() && one.charge() == 0);
        let mixtures =
            pure.chain([atoms.map(|one| (one.name.as_str(), 1.0)).collect()]).map(|moles| from_moles(&gas, &moles));
        for mut mixture in mixtures.chain([usual_fractions(&gas)]) {
            gas.neutralise(&mut mixture);
            for (pressure, temperature, vibration) in
                [(1e2, 40_000.0, 0.0), (1e7, 9000.0, 1.0), (1e5, 100.0, 8000.0), (1e5, 300.0, 300.0)]
            {
                for (multiplier, time) in [(1.0, 1e-9), (1.0, 1e-4), (1e6, 1e-2)] {
                    let kinetics = Kinetics::new(&gas, GasModel::Reacting, multiplier).unwrap();
                    let before = bath(&gas, &mixture, pressure, temperature, vibration);
                    let mut after = before.clone();
                    kinetics.advance(&mut after, time);
                    let case = format!(
                        "{} {mixture:?} at {pressure} Pa and {temperature} K, {multiplier} × {time} s",
                        gas.set().name
                    );
                    assert_eq!(gas.conserved_state(&after).inadmissibility(), None, "{case}");
                    assert_eq!(after[gas.layout().energy()], before[gas.layout().energy()]);
                    for (after, before) in
                        elements_and_charge(&gas, &after).into_iter().zip(elements_and_charge(&gas, &before))
                    {
                        assert!((after - before).abs() <= 1e-14, "{case}");
                    }
                    let density = gas.conserved_state(&before).density();
                    assert!((gas.conserved_state(&after).density() - density).abs() <= 1e-14 * density, "{case}");
                }
            }
        }
    }
}

#[test]
fn the_rate_multiplier_only_scales_time() {
    let gas = air();
    let [slow, fast] = [1.0, 100.0].map(|multiplier| {
        let mut cell = shocked_air();
        Kinetics::new(&gas, GasModel::Reacting, multiplier).unwrap().advance(&mut cell, 1e-5 / multiplier);
        gas.conserved_state(&cell).temperature()
    });
    assert_near(fast, slow, 1e-9);
}

/// Temperature, then the mass fractions of N2, O2, NO, N and O that Cantera 3.2 gives for its
/// `airNASA9.yaml` species at 0.1 kg/m³, from 76.7% N2 and 23.3% O2 by mass.
const CANTERA: [(f64, [f64; 5]); 5] = [
    (3000.0, [0.74673, 0.18232, 0.04340, 0.00001, 0.02754]),
    (4000.0, [0.74114, 0.04628, 0.05389, 0.00071, 0.15798]),
    (5000.0, [0.74149, 0.00473, 0.02940, 0.01178, 0.21259]),
    (6000.0, [0.68521, 0.00079, 0.01641, 0.07413, 0.22346]),
    (7000.0, [0.51517, 0.00022, 0.00955, 0.24738, 0.22769]),
];

#[test]
fn equilibrium_air_agrees_with_cantera() {
    let gas = air();
    let kinetics = Kinetics::new(&gas, GasModel::Reacting, 1.0).unwrap();
    for (temperature, fractions) in CANTERA {
        // Thermostatted: relax, then put the temperature back, until nothing changes.
        let mut present = vec![0.767, 0.233, 0.0, 0.0, 0.0];
        for _ in 0..150 {
            let mut cell =
                bath(&gas, &present, 0.1 * gas.gas_constant(&present) * temperature, temperature, temperature);
            kinetics.advance(&mut cell, 1.0);
            present = gas.conserved_state(&cell).state().mass_fractions;
        }
        let worst = present.iter().zip(fractions).map(|(got, expected)| (got - expected).abs()).fold(0.0, f64::max);
        println!("{temperature} K: {worst:.4}");
        assert!(worst < 0.01, "{temperature} K: {present:?}");
    }
}
