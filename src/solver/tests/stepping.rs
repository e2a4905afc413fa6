use super::*;

#[test]
fn on_a_line_the_cfl_number_is_the_usual_courant_number() {
    let uniform = ["states.right.rho=1", "states.right.p=1", "states.left.u=2", "states.right.u=2"];
    let problem = problem("sod", &[&uniform[..], &["mesh.cells=50", "solver.cfl=0.4", "solver.max_steps=3"]].concat());
    let expected = 3.0 * 0.4 * 0.02 / (2.0 + problem.settings.gamma.sqrt());
    let progress = solved(problem).progress();
    assert_eq!(progress.status, Status::StepLimit);
    assert!((progress.time / expected - 1.0).abs() < 1e-12);
}

#[test]
fn a_fixed_step_lands_on_the_end_without_a_sliver() {
    let progress = solved(problem("sod", &["solver.time_step=1e-3"])).progress();
    assert_eq!((progress.steps, progress.time), (200, 0.2));
}

#[test]
fn a_failed_step_keeps_the_last_good_field_and_names_the_place_and_remedy() {
    for (preset, order) in [("air-shock-tube", 1), ("air-shock-tube", 2), ("lobb-sphere", 1)] {
        let mut solver = Solver::new(problem(preset, &["solver.cfl=2", &format!("solver.order={order}")])).unwrap();
        let (failure, last_good) = loop {
            let before = solver.solution();
            assert_eq!(solver.progress().status, Status::Running, "{preset}");
            if let Err(failure) = solver.step() {
                break (failure, before);
            }
        };
        assert_eq!(solver.solution().conserved, last_good.conserved);
        assert!(last_good.cells().all(|cell| cell.inadmissibility().is_none()));
        assert!(failure.message.contains("x = ") && failure.message.contains("lower solver.cfl"), "{failure}");
    }
}

#[test]
fn an_end_time_out_of_reach_stalls_instead_of_hanging() {
    assert_eq!(solved(problem("sod", &["solver.end_time=1e10"])).progress().status, Status::Stalled);
}

#[test]
fn what_leaves_through_the_boundaries_is_what_the_cells_lose() {
    for order in ["solver.order=1", "solver.order=2"] {
        let box_problem = problem("four-quadrants", &["mesh.cells=[21,17]", order]);
        for problem in [on_mesh(&box_problem, unit_square(20, true)), box_problem] {
            let (before, solver) = (Solution::initial(problem.clone()), solved(problem.clone()));
            for (variable, net_outflow) in solver.net_outflow().iter().enumerate() {
                let [before, after] = [&before, &solver.solution()].map(|solution| -> f64 {
                    problem
                        .mesh
                        .cell_ids()
                        .map(|cell| solution.cell(cell).conserved[variable] * problem.mesh.volume(cell))
                        .sum()
                });
                assert!(
                    (before - after - net_outflow).abs() < 1e-12 * before.max(after),
                    "{order}, variable {variable}"
                );
            }
        }
    }
}

#[test]
fn a_heat_bath_does_not_depend_on_the_flows_time_step_or_order() {
    for order in ["solver.order=1", "solver.order=2"] {
        for step in ["solver.time_step=1e-8", "solver.time_step=1e-5"] {
            let solution = solved(problem("heat-bath", &["solver.end_time=1e-5", order, step])).solution();
            let temperature = solution.cells().next().unwrap().temperature();
            assert!((temperature / 5899.8 - 1.0).abs() < 0.005, "{order}, {step}: {temperature}");
        }
    }
}

#[test]
fn cold_air_with_absent_species_is_all_but_frozen() {
    let air = ["mesh.cells=[16,16]", "solver.max_steps=20", "gas.species=['N2','O2','NO','N','O']"];
    let [frozen, reacting] = ["gas.model=frozen", "gas.model=reacting"]
        .map(|model| solved(problem("four-quadrants", &[&air[..], &[model]].concat())).solution());
    assert!(frozen.cells().zip(reacting.cells()).all(|(a, b)| (a.pressure() / b.pressure() - 1.0).abs() < 1e-3));
}
