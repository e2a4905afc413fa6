//! The energy-relaxation system at a finite ε.

use super::{assert_within, case, falls, solve};
use crate::analysis::{RelaxationError, RelaxationPart, RelaxationSystem};
use crate::case::Case;
use crate::flux::Flux;
use crate::solver::End;

/// Solves the system to the end time. `epsilon` is a fraction of that time.
fn relaxed(case: &Case, epsilon: f64, off_equilibrium: f64) -> RelaxationSystem {
    let End::Time(end) = case.solver.end else { unreachable!() };
    let mut system = RelaxationSystem::new(case.problem().unwrap(), epsilon * end).unwrap();
    system.start_off_equilibrium(off_equilibrium);
    system.advance_to(end).unwrap();
    system
}

fn never_rises(system: &RelaxationSystem) -> bool {
    system.zeta_history().windows(2).all(|pair| pair[1][1] <= pair[0][1] + 1e-13 * pair[0][1].abs())
}

#[test]
fn the_solution_tends_to_the_solvers_as_epsilon_falls() {
    let closed = ["mesh.cells=100", "boundary.left=\"wall\"", "boundary.right=\"wall\"", "solver.end_time=4e-4"];
    for overrides in [&["mesh.cells=200"][..], &closed] {
        for flux in Flux::PAPER {
            let tube = case("air-shock-tube", flux, overrides);
            let limit = solve(&tube);
            let systems = [10.0, 1.0, 0.1, 0.01, 0.001, 0.0].map(|epsilon| relaxed(&tube, epsilon, 0.0));
            let distances = systems.each_ref().map(|system| system.distance_to(&limit));
            println!("{overrides:?}, {}: {:?}", flux.label(), distances.map(|distance| format!("{distance:.2e}")));
            assert!(falls(&distances) && distances[5] < 1e-11);
            assert!(systems.iter().all(never_rises));
        }
    }
}

#[test]
fn in_a_uniform_gas_zeta_falls_to_minus_the_entropy() {
    let uniform = case(
        "air-shock-tube",
        Flux::Rel,
        &["mesh.cells=4", "states.left.p=1e5", "states.left.T=300", "solver.end_time=0.05"],
    );
    for fraction in [-0.9, 0.5, 0.95] {
        let system = relaxed(&uniform, 0.05, fraction);
        let (history, entropy) = (system.zeta_history(), system.solution().cells().next().unwrap().entropy());
        assert!(never_rises(&system) && history.len() > 30 && history[0][1] > -entropy + 10.0);
        assert_within(1e-12, history[history.len() - 1][1], -entropy);
        assert_within(1e-9, system.profile(RelaxationPart::Pressure)[0][1], 1e5);
    }
}

/// The paper gives dζ/dt = −r (e_s − F)² / (ε (γ − 1) e_r e_s).
#[test]
fn zeta_falls_at_the_papers_rate() {
    let uniform = case("near-vacuum", Flux::Rel, &["states.left.u=0", "states.right.u=0", "solver.end_time=1e-6"]);
    let system = relaxed(&uniform, 1e6, 0.5);
    let [polytropic, stored, imbalance] =
        [RelaxationPart::Polytropic, RelaxationPart::Stored, RelaxationPart::Imbalance]
            .map(|part| system.profile(part)[0][1]);
    let &[[_, before], [time, after]] = &system.zeta_history()[..] else { panic!("one step") };
    assert_within(
        1e-4,
        (after - before) / time,
        -imbalance * imbalance / ((uniform.solver.gamma - 1.0) * polytropic * stored),
    );
}

#[test]
fn it_refuses_what_it_cannot_solve() {
    let refusal = |preset, overrides: &[&str]| {
        RelaxationSystem::new(case(preset, Flux::Rel, overrides).problem().unwrap(), 1.0).unwrap_err()
    };
    assert_eq!(refusal("lobb-sphere", &[]), RelaxationError::NotALine);
    assert_eq!(refusal("heat-bath", &[]), RelaxationError::NotFrozen);
    assert!(matches!(refusal("sod", &["solver.gamma=1.3"]), RelaxationError::GammaTooSmall(_)));
}
