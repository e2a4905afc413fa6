//! Nozzles against the isentropic tables and an independent program's steady ODE.

use super::*;
use crate::analysis::{Monitor, Verdict, mass_flow, nozzle_shock};
use crate::mesh::CellId;
use crate::theory::Nozzle;

const SUPERSONIC: [&str; 2] = ["states.fast={p=1e4,T=100,mach=3,Y={N2=0.767,O2=0.233}}", "initial.state=fast"];

fn laval(back_pressure_ratio: f64, overrides: &[&str]) -> Case {
    let back_pressure = format!("boundary.right.pressure={}", 1e6 * back_pressure_ratio);
    case("laval-nozzle", Flux::RelHll, &[&[back_pressure.as_str()], overrides].concat())
}

/// Returns ṁ √(r T₀)/(p₀ A*), which is 0.684731 when the throat is choked.
fn flow_number(solution: &Solution, mass_flow: f64) -> f64 {
    let tank = solution.problem.reservoirs().next().unwrap();
    mass_flow / (tank.density * tank.pressure).sqrt()
}

#[test]
fn the_exact_laval_nozzle_has_the_tabulated_regimes() {
    let exact = |ratio| Nozzle::limits(&laval(ratio, &[]).problem().unwrap()).remove(0);
    let (shocked, start) = (exact(0.6784), Solution::initial(laval(0.5, &[]).problem().unwrap()));
    let exit_mach = |nozzle: &Nozzle| start.gas().conserved_state(&(nozzle.field().conserved)([1.5, 0.0])).mach();
    assert_within(1e-4, shocked.shock.unwrap(), 0.59933);
    assert_within(1e-5, flow_number(&start, shocked.mass_flow), 0.684731);
    assert_within(1e-4, exit_mach(&shocked), 0.143076);
    assert!(exact(0.9934).mass_flow < shocked.mass_flow && exact(0.9933).shock.is_some());
    assert!(exact(0.2086).shock.is_some() && exact(0.2085).shock.is_none());
    assert_within(1e-5, exit_mach(&exact(0.1)), 3.35897);
}

#[test]
fn the_laval_nozzle_finds_its_shock_from_rest_and_from_supersonic_flow() {
    for start in [&[][..], &SUPERSONIC] {
        let solution = solve(&laval(0.6784, start));
        let (shock, flow) = (nozzle_shock(&solution).unwrap(), flow_number(&solution, mass_flow(&solution).unwrap()));
        println!("shock at {shock:.4}, flow number {flow:.5}");
        assert_within(0.02, shock, 0.59933);
        assert_within(0.005, flow, 0.684731);
    }
}

#[test]
fn the_shock_follows_the_back_pressure_both_ways() {
    let mut solution = solve(&laval(0.997, &[]));
    for ratio in [0.9, 0.3, 0.1, 0.01, 0.25, 0.6784, 0.997] {
        let mut solver = Solver::from_solution(laval(ratio, &[]).problem().unwrap(), &solution).unwrap();
        solver.run().unwrap();
        solution = solver.solution();
        println!("{ratio}: {:?}", solver.progress());
        assert_eq!(solver.progress().status, Status::Finished);
        match (nozzle_shock(&solution), Nozzle::limits(&solution.problem)[0].shock) {
            (Some(computed), Some(exact)) => {
                assert!((computed - exact).abs() < 2.0 * 3.0 / 400.0, "{ratio}: {computed}")
            }
            (computed, exact) => assert_eq!(computed, exact, "{ratio}"),
        }
    }
}

#[test]
fn explicit_steps_drive_a_shock_into_a_supersonic_exit() {
    let in_time = [SUPERSONIC[0], SUPERSONIC[1], "mesh.cells=100", "solver.end_time=0.5"];
    assert_within(0.06, nozzle_shock(&solve(&laval(0.6784, &in_time))).unwrap(), 0.59933);
}

#[test]
fn gas_at_rest_in_a_nozzle_stays_at_rest() {
    for (flux, order) in Flux::ALL.into_iter().zip(["solver.order=1", "solver.order=2"].into_iter().cycle()) {
        let mut case = laval(1.0, &[order, "mesh.cells=50", "solver.end_time=0.02"]);
        case.solver.flux = flux;
        assert!(solve(&case).cells().all(|cell| cell.mach() < 1e-12), "{flux:?}");
    }
}

#[test]
fn a_nozzle_conserves_mass_and_energy_through_its_ends() {
    let mut solver = start(&laval(0.3, &["mesh.cells=50", "solver.end_time=0.01"]));
    let mut monitor = Monitor::new(&solver);
    solver.run().unwrap();
    let verdicts: Vec<_> = monitor.check(&solver).checks.iter().map(|check| check.verdict).collect();
    assert_eq!(
        verdicts,
        [Verdict::Holds, Verdict::Holds, Verdict::Holds, Verdict::NotApplicable, Verdict::NotApplicable]
    );
}

fn assert_exit(solution: &Solution, exit: &[f64], expected: &[(&str, f64)], tolerance: f64) {
    for &(name, expected) in expected {
        let value = Quantity::parse(name, solution.gas()).unwrap().of(solution.gas().conserved_state(exit)).unwrap();
        println!("{name} = {value:.6} for {expected}");
        assert_within(tolerance, value, expected);
    }
}

fn last_cell(solution: &Solution) -> &[f64] {
    solution.cell(CellId::new(solution.mesh().cell_count() - 1)).conserved
}

#[test]
fn sharmas_nozzle_freezes_as_its_ode_does() {
    let solution = solve(&case("sharma-nozzle", Flux::RelHll, &[]));
    let expected = [("T", 1587.5), ("u", 3154.9), ("p", 69434.0), ("Tv_N2", 0.5816 * 5727.0)];
    assert_exit(&solution, last_cell(&solution), &expected, 0.02);
    assert_within(0.02, mass_flow(&solution).unwrap() / 0.0064, 5429.4);
    let tv = Quantity::parse("Tv_N2", solution.gas()).unwrap().profile(&solution);
    for (x, ratio) in [(3.5, 0.8411), (13.5, 0.7366), (23.3, 0.6554), (33.5, 0.6098), (43.1, 0.5920), (53.3, 0.5852)] {
        assert_within(0.02, crate::mesh::height_at(&tv, 1e-3 * x), ratio * 5727.0);
    }
    for (limit, temperature) in Nozzle::limits(&solution.problem).iter().zip([1314.7, 1899.8]) {
        assert_exit(&solution, &(limit.field().conserved)([0.083, 0.0]), &[("T", temperature)], 2e-4);
    }
}

#[test]
fn the_air_nozzle_freezes_as_its_ode_does() {
    let solution = solve(&case("air-nozzle", Flux::RelHll, &[]));
    let expected =
        [("T", 1111.5), ("u", 3988.8), ("p", 3947.5), ("Y_O", 0.08110), ("Y_NO", 0.05974), ("Tv_N2", 2345.1)];
    assert_exit(&solution, last_cell(&solution), &expected, 0.02);
    assert_within(0.02, mass_flow(&solution).unwrap() / 1e-4, 4626.3);
    let limits = [[424.4, 3469.6, 1985.0, 4886.1], [2081.7, 4094.5, 6718.6, 4626.0]];
    let known = Nozzle::limits(&solution.problem);
    assert_eq!(known.len(), 2);
    for (limit, [t, u, p, flux]) in known.iter().zip(limits) {
        assert_exit(&solution, &(limit.field().conserved)([0.2, 0.0]), &[("T", t), ("u", u), ("p", p)], 3e-4);
        assert_within(3e-4, limit.mass_flow / 1e-4, flux);
    }
}

#[test]
fn a_nozzle_in_two_dimensions_chokes_as_one_in_one_does() {
    let wall: Vec<String> =
        (-30..=30).map(|k| 0.1 * f64::from(k)).map(|x| format!("[{x},{}]", 0.3 + 0.03 * x * x)).collect();
    let mesh = |axisymmetric| {
        format!(
            "mesh={{kind=\"channel\",bottom=[[-3,0],[3,0]],top=[{}],cells=2000,axisymmetric={axisymmetric}}}",
            wall.join(",")
        )
    };
    for (axisymmetric, throat) in [(false, 0.3), (true, 0.09 * std::f64::consts::PI)] {
        let scheme = ["solver.order=2", "solver.limiter=van-albada", "solver.residual_drop=1e-6"];
        let mut solver =
            start(&laval(0.7, &[&[mesh(axisymmetric).as_str(), "boundary.default=wall"], &scheme[..]].concat()));
        solver.run().unwrap();
        assert_eq!(solver.progress().status, Status::Finished);
        let through_both_ends: f64 = solver.boundary_balance()[..2].iter().map(|[_, gross]| gross).sum();
        assert_within(0.005, flow_number(&solver.solution(), 0.5 * through_both_ends / throat), 0.684731);
    }
}
