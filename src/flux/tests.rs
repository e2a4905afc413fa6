use std::sync::LazyLock;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::*;
use crate::gas::testing::{gas_of, whole_set};
use crate::gas::{BuiltInSet, ConservedState, Gas, State};

const ALONG_X: [f64; 2] = [1.0, 0.0];

/// A mixture with a light gas, and each set.
static GASES: LazyLock<Vec<Gas>> = LazyLock::new(|| {
    [gas_of(&["N2", "O2", "O", "He"])].into_iter().chain(BuiltInSet::names().into_iter().map(whole_set)).collect()
});

/// Returns the flux between two mixtures of nitrogen and helium.
fn at_one_face(flux: Flux) -> Vec<f64> {
    let gas = gas_of(&["N2", "He"]);
    let state = |density, nitrogen: f64, u, pressure, vibration| {
        let mass_fractions = vec![nitrogen, 1.0 - nitrogen];
        gas.conserved(&State { density, velocity: [u, 0.0], pressure, mass_fractions, vibration: vec![vibration] })
    };
    let (left, right) = (state(1.0, 0.9, 100.0, 3e5, 2e5), state(0.25, 0.2, -50.0, 1e5, 1e4));
    flux.mixture_flux(DEFAULT_GAMMA, gas.conserved_state(&left), gas.conserved_state(&right), ALONG_X)
}

#[test]
fn the_textbook_fluxes_match_an_independent_program() {
    for (flux, expected) in [
        (Flux::Rusanov, [413.74179, 254282.00, 3.3154944e8]),
        (Flux::Hllc, [189.66622, 213592.98, 2.0665546e8]),
        (Flux::VanLeer, [196.51354, 262021.18, 1.7710366e8]),
        (Flux::AusmPlus, [22.523503, 244928.01, 2.7622891e7]),
    ] {
        for (got, expected) in at_one_face(flux).into_iter().step_by(2).zip(expected) {
            assert!((got / expected - 1.0).abs() <= 5e-8, "{flux:?}: {got} for {expected}");
        }
    }
}

#[test]
fn ausm_loses_positivity_where_rel_keeps_it() {
    let gas = gas_of(&["N2"]);
    let still = |density, pressure| {
        gas.conserved(&State { density, velocity: [0.0; 2], pressure, mass_fractions: vec![1.0], vibration: vec![0.0] })
    };
    // The pressure gives the middle cell momentum, but no mass or energy comes with it.
    let states = [still(1.0, 1e7), still(1.0, 1e4), still(1.0, 1e4)];
    let cells = states.each_ref().map(|state| gas.conserved_state(state));
    let stays_positive =
        |flux| gas.conserved_state(&three_point_step(flux, cells, [0.0; 3]).0).inadmissibility().is_none();
    assert!(stays_positive(Flux::Rel) && !stays_positive(Flux::AusmPlus));
}

#[test]
fn one_face_matches_an_independent_program() {
    for (flux, expected) in [
        (Flux::God, [1.950633972e2, 2.167371080e1, 2.515166361e5, 0.0, 2.197645968e8, 3.901267945e7]),
        (Flux::Hll, [3.807763587e2, -3.573609387e1, 2.749037177e5, 0.0, 3.130022103e8, 7.996830685e7]),
        (Flux::Rel, [1.799678604e2, 1.999642893e1, 2.489584541e5, 0.0, 2.037274008e8, 3.599357207e7]),
    ] {
        for (got, expected) in at_one_face(flux).into_iter().zip(expected) {
            assert!((got - expected).abs() <= 1e-8 * f64::abs(expected), "{flux:?}: {got} for {expected}");
        }
    }
}

fn air(density: f64, velocity: f64, pressure: f64) -> FaceState {
    FaceState::new(density, velocity, 0.0, pressure, 1.4)
}

#[test]
fn godunov_finds_toros_star_states() {
    for (left, right, pressure, velocity) in [
        (air(1.0, 0.0, 1.0), air(0.125, 0.0, 0.1), 0.303130, 0.927453),
        (air(1.0, -2.0, 0.4), air(1.0, 2.0, 0.4), 0.00189387, 0.0),
        (air(1.0, 0.0, 1000.0), air(1.0, 0.0, 0.01), 460.894, 19.5975),
    ] {
        let star = Flux::God.fan(1.4, &left, &right).states[1];
        assert!((star.pressure / pressure - 1.0).abs() < 3e-6, "{star:?}");
        assert!((star.velocity - velocity).abs() <= 3e-6 * velocity + 1e-15, "{star:?}");
    }
}

#[test]
fn godunov_passes_nothing_through_a_vacuum() {
    let split = Flux::God.split_flux(1.4, &air(1.0, -4.0, 0.4), &air(1.0, 4.0, 0.4));
    assert_eq!((split.convective, split.pressure, split.work), ([0.0; 2], 0.0, 0.0));
}

#[test]
fn godunov_chokes_a_sonic_fan() {
    // Gas at rest that expands to Mach 1 has c = c₀/1.2, so its mass flux is ρ₀c₀/1.2⁶.
    let left = air(1.0, 0.0, 1.0);
    let split = Flux::God.split_flux(1.4, &left, &air(1e-3, 0.0, 1e-4));
    assert!((split.convective[0] - left.c / 1.2f64.powi(6)).abs() < 1e-14);
}

#[test]
fn roe_holds_a_standing_shock_but_for_its_fix_and_breaks_an_expansion_shock() {
    // The two sides of a Mach 2 shock.
    let speed = 2.0 * 1.4f64.sqrt();
    let (ahead, behind) = (air(1.0, speed, 1.0), air(8.0 / 3.0, speed * 0.375, 4.5));
    let mass =
        |left: &FaceState, right: &FaceState| Flux::RoePg.split_flux(1.4, left, right).convected([left.rho, right.rho]);
    assert!((mass(&ahead, &behind) - speed).abs() < 1e-13);
    assert!(mass(&behind, &ahead) > 1.05 * speed);
}

/// Densities and pressures over four decades, up to Mach 5 and more, with species often absent.
fn any_state(gas: &'static Gas) -> impl Strategy<Value = Vec<f64>> {
    let amounts = |count: usize| prop::collection::vec(prop_oneof![Just(0.0), 0.0..1.0], count);
    let masses = amounts(gas.species().len()).prop_map(|mut masses| {
        gas.neutralise(&mut masses);
        masses
    });
    let masses = masses.prop_filter("some gas", |y| y.iter().sum::<f64>() > 1e-3);
    (-2.0..2.0, 3.0..7.0, [-5.0..5.0, -5.0..5.0], masses, amounts(gas.molecules().len())).prop_map(
        |(log_density, log_pressure, mach, masses, vibration)| {
            let (density, pressure) = (10f64.powf(log_density), 10f64.powf(log_pressure));
            let total: f64 = masses.iter().sum();
            gas.conserved(&State {
                density,
                velocity: mach.map(|mach: f64| mach * (pressure / density).sqrt()),
                pressure,
                mass_fractions: masses.iter().map(|amount| amount / total).collect(),
                vibration: gas.molecules().iter().zip(vibration).map(|(one, part)| part * one.energy(9000.0)).collect(),
            })
        },
    )
}

/// Any of the gases, with this many states.
fn any_states<const N: usize>() -> impl Strategy<Value = (&'static Gas, [Vec<f64>; N])> {
    (0..GASES.len()).prop_flat_map(|index| (Just(&GASES[index]), std::array::from_fn(|_| any_state(&GASES[index]))))
}

fn direction(angle: f64) -> [f64; 2] {
    [angle.cos(), angle.sin()]
}

/// Compares two fluxes against the size of the terms that make them up.
fn assert_same_flux(got: &[f64], expected: &[f64], sides: [ConservedState; 2]) {
    let speed = sides.iter().map(|face_state| face_state.sound_speed() * (1.0 + face_state.mach())).fold(0.0, f64::max);
    for (variable, (got, expected)) in got.iter().zip(expected).enumerate() {
        let mut size = sides[0].conserved[variable].abs() + sides[1].conserved[variable].abs();
        if sides[0].gas.layout().momentum().contains(&variable) {
            size += (sides[0].density() + sides[1].density()) * speed;
        }
        assert!((got - expected).abs() <= 1e-11 * size * speed, "variable {variable}: {got} for {expected}");
    }
}

fn rotated(gas: &Gas, conserved: &[f64], angle: f64) -> Vec<f64> {
    let [x, y] = gas.layout().momentum();
    let [cos, sin] = direction(angle);
    let mut turned = conserved.to_vec();
    (turned[x], turned[y]) = (cos * conserved[x] - sin * conserved[y], sin * conserved[x] + cos * conserved[y]);
    turned
}

/// One step of the three-point scheme at Courant number ½: the new middle state, and the entropy
/// ρs that it would have if the step produced none.
fn three_point_step(flux: Flux, cells: [ConservedState; 3], sensors: [f64; 3]) -> (Vec<f64>, f64) {
    let sides =
        [0, 1, 2].map(|cell| FaceState { sensor: sensors[cell], ..FaceState::of(cells[cell], ALONG_X, DEFAULT_GAMMA) });
    let splits = [0, 1].map(|face| flux.split_flux(DEFAULT_GAMMA, &sides[face], &sides[face + 1]));
    let ratio = 0.5 / splits[0].speed.max(splits[1].speed);
    let mut after = cells[1].conserved.to_vec();
    for (face, sign) in [(0, ratio), (1, -ratio)] {
        let read = |variable: usize, _| [cells[face].conserved[variable], cells[face + 1].conserved[variable]];
        splits[face].lift(cells[1].gas.layout(), ALONG_X, read, |variable, flux| after[variable] += sign * flux);
    }
    let entropy = cells.map(|cell| cell.density() * cell.entropy());
    let [west, east] = [0, 1].map(|face| splits[face].convected([entropy[face], entropy[face + 1]]));
    (after, entropy[1] - ratio * (east - west))
}

proptest! {
    #![proptest_config(Config { cases: 10_000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn fluxes_are_consistent((gas, [state]) in any_states(), angle in 0.0..6.3) {
        let normal = direction(angle);
        let cell = gas.conserved_state(&state);
        let speed = cell.velocity()[0] * normal[0] + cell.velocity()[1] * normal[1];
        let mut physical: Vec<f64> = state.iter().map(|amount| amount * speed).collect();
        for (variable, component) in gas.layout().momentum().into_iter().zip(normal) {
            physical[variable] += cell.pressure() * component;
        }
        physical[gas.layout().energy()] += cell.pressure() * speed;
        for flux in Flux::ALL {
            assert_same_flux(&flux.mixture_flux(DEFAULT_GAMMA, cell, cell, normal), &physical, [cell; 2]);
        }
    }

    #[test]
    fn fluxes_are_conservative((gas, [left, right]) in any_states(), angle in 0.0..6.3) {
        let normal = direction(angle);
        let (left, right) = (gas.conserved_state(&left), gas.conserved_state(&right));
        for flux in Flux::ALL {
            let back = flux.mixture_flux(DEFAULT_GAMMA, right, left, normal.map(|component| -component));
            let back: Vec<f64> = back.iter().map(|value| -value).collect();
            assert_same_flux(&flux.mixture_flux(DEFAULT_GAMMA, left, right, normal), &back, [left, right]);
        }
    }

    #[test]
    fn fluxes_turn_with_the_frame((gas, [left, right]) in any_states(), angle in 0.0..6.3) {
        let turned = [rotated(gas, &left, angle), rotated(gas, &right, angle)];
        let (left, right) = (gas.conserved_state(&left), gas.conserved_state(&right));
        for flux in Flux::ALL {
            let got = flux.mixture_flux(DEFAULT_GAMMA, gas.conserved_state(&turned[0]), gas.conserved_state(&turned[1]), direction(angle));
            let expected = rotated(gas, &flux.mixture_flux(DEFAULT_GAMMA, left, right, ALONG_X), angle);
            assert_same_flux(&got, &expected, [left, right]);
        }
    }

    #[test]
    fn a_step_is_positive_and_bounds_the_mass_fractions(
        (gas, states) in any_states::<3>(),
        sensors in [0.0..1.0, 0.0..1.0, 0.0..1.0],
    ) {
        let cells = [0, 1, 2].map(|cell| gas.conserved_state(&states[cell]));
        for flux in Flux::ALL.into_iter().filter(|flux| flux.info().guarantees.positive) {
            let (after, _) = three_point_step(flux, cells, sensors);
            let after = gas.conserved_state(&after);
            prop_assert_eq!(after.inadmissibility(), None, "{:?}", flux);
            for species in gas.species_ids() {
                let [low, high] = [f64::min, f64::max].map(|pick| {
                    cells.iter().map(|cell| cell.mass_fraction(species)).reduce(pick).unwrap()
                });
                let fraction = after.mass_fraction(species);
                prop_assert!(low * (1.0 - 1e-12) <= fraction && fraction <= high * (1.0 + 1e-12), "{:?}", flux);
            }
        }
    }

    #[test]
    fn a_step_keeps_the_entropy_minimum_and_inequality(
        (gas, states) in any_states::<3>(),
        sensors in [0.0..1.0, 0.0..1.0, 0.0..1.0],
    ) {
        let cells = [0, 1, 2].map(|cell| gas.conserved_state(&states[cell]));
        let lowest = cells.iter().map(ConservedState::entropy).fold(f64::INFINITY, f64::min);
        for flux in Flux::ALL.into_iter().filter(|flux| flux.info().guarantees.entropy_stable) {
            let (after, without_production) = three_point_step(flux, cells, sensors);
            let after = gas.conserved_state(&after);
            let round_off = 1e-10 * after.entropy().abs();
            prop_assert!(after.entropy() >= lowest - round_off, "{:?}", flux);
            prop_assert!(after.entropy() >= without_production / after.density() - round_off, "{:?}", flux);
        }
    }

    #[test]
    fn the_wall_flux_is_rel_on_the_mirror_pair((gas, [state]) in any_states()) {
        let face_state = FaceState::of(gas.conserved_state(&state), ALONG_X, DEFAULT_GAMMA);
        let mirrored = Flux::Rel.split_flux(DEFAULT_GAMMA, &face_state, &FaceState { u: -face_state.u, ..face_state });
        let wall = wall_flux(&Polytropic::new(DEFAULT_GAMMA), &face_state);
        prop_assert!((wall.pressure - mirrored.pressure).abs() <= 1e-12 * (face_state.p + wall.pressure.abs()));
        prop_assert!((wall.speed / mirrored.speed - 1.0).abs() < 1e-12);
    }

    #[test]
    fn each_jump_of_a_fan_conserves_mass((gas, [left, right]) in any_states()) {
        let [left, right] = [&left, &right].map(|state| FaceState::of(gas.conserved_state(state), ALONG_X, DEFAULT_GAMMA));
        for flux in [Flux::God, Flux::Rel, Flux::Hllc] {
            let fan = flux.fan(DEFAULT_GAMMA, &left, &right);
            for (wave, states) in fan.waves.iter().zip(fan.states.windows(2)) {
                if matches!(wave.kind, WaveKind::Shock | WaveKind::Jump) {
                    let [a, b] = [states[0], states[1]].map(|state| state.density * (state.velocity - wave.speeds[0]));
                    prop_assert!((a / b - 1.0).abs() < 1e-6, "{:?}: {} and {}", flux, a, b);
                }
            }
        }
    }
}

#[test]
fn the_flux_of_a_lone_contact_is_the_limit_of_the_whole_solver() {
    for flux in [Flux::God, Flux::Rel, Flux::RelHll] {
        for u in [-5.0, -0.3, 0.0, 0.3, 5.0] {
            let [at, beside] = [0.0, 1e-12].map(|jump| {
                let split = flux.split_flux(1.4, &air(1.0, u, 1.0), &air(0.2, u, 1.0 + jump));
                [split.convective[0], split.convective[1], split.pressure, split.work, split.speed]
            });
            assert!(at.iter().zip(beside).all(|(a, b)| (a - b).abs() < 1e-10), "{flux:?}: {at:?} and {beside:?}");
        }
    }
}
