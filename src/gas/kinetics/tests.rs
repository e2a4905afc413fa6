use super::*;
use crate::gas::BuiltIn::{N, N2, No, O, O2};
use crate::gas::{BuiltIn, Gas, GasModel, SpeciesId, State};

fn air() -> Gas {
    Gas::new([N2, O2, No, N, O].map(BuiltIn::species).to_vec(), true)
}

fn bath(gas: &Gas, mass_fractions: &[f64], pressure: f64, temperature: f64, vibration: f64) -> Vec<f64> {
    gas.conserved(&State {
        density: pressure / (gas.gas_constant(mass_fractions) * temperature),
        velocity: [0.0; 2],
        pressure,
        mass_fractions: mass_fractions.to_vec(),
        vibration: gas.molecules().iter().map(|molecule| molecule.energy(vibration)).collect(),
    })
}

fn shocked_air() -> Vec<f64> {
    bath(&air(), &[0.767, 0.233, 0.0, 0.0, 0.0], 1e4, 12_000.0, 300.0)
}

#[track_caller]
fn assert_near(got: f64, expected: f64, tolerance: f64) {
    println!("{got:.6} for {expected}: {:+.3}%", 100.0 * (got / expected - 1.0));
    assert!((got / expected - 1.0).abs() <= tolerance, "{got} for {expected}");
}

#[test]
fn a_nitrogen_bath_matches_an_independent_program() {
    let gas = Gas::new(vec![N2.species()], true);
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

#[test]
fn huge_steps_end_at_the_equilibrium_of_the_partition_functions() {
    let gas = air();
    for model in [GasModel::Vibration, GasModel::Reacting] {
        let kinetics = Kinetics::new(&gas, model, 1.0).unwrap();
        let mut cell = shocked_air();
        let expected = kinetics.equilibrium(&cell);
        (0..16).for_each(|_| kinetics.advance(&mut cell, 10.0));
        for (got, expected) in cell.iter().zip(expected) {
            assert!((got - expected).abs() <= 1e-8 * expected, "{model:?}: {got} for {expected}");
        }
    }
}

#[test]
fn any_bath_stays_admissible_keeps_its_elements_and_energy_and_settles() {
    let gas = air();
    let mixtures = [
        [0.767, 0.233, 0.0, 0.0, 0.0],
        [0.0, 0.0, 1.0, 0.0, 0.0],
        [0.0, 0.0, 0.0, 0.6, 0.4],
        [1.0, 0.0, 0.0, 0.0, 0.0],
    ];
    for mixture in mixtures {
        for (pressure, temperature, vibration) in
            [(1e2, 40_000.0, 0.0), (1e7, 9000.0, 1.0), (1e5, 100.0, 8000.0), (1e5, 300.0, 300.0)]
        {
            for (multiplier, time) in [(1.0, 1e-9), (1.0, 1e-4), (1e6, 1e-2)] {
                let kinetics = Kinetics::new(&gas, GasModel::Reacting, multiplier).unwrap();
                let before = bath(&gas, &mixture, pressure, temperature, vibration);
                let mut after = before.clone();
                kinetics.advance(&mut after, time);
                let case = format!("{mixture:?} at {pressure} Pa and {temperature} K, {multiplier} × {time} s");
                assert_eq!(gas.conserved_state(&after).inadmissibility(), None, "{case}");
                assert_eq!(after[gas.layout().energy()], before[gas.layout().energy()]);
                let nitrogen = |cell: &[f64]| cell[0] + cell[3] + cell[2] * 14.0067 / 30.0061;
                let density = gas.conserved_state(&before).density();
                assert!((nitrogen(&after) - nitrogen(&before)).abs() <= 1e-14 * density, "{case}");
                assert!((gas.conserved_state(&after).density() - density).abs() <= 1e-14 * density, "{case}");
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
