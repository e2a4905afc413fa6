use super::*;
use crate::analysis::{Quantity, Reference};
use crate::gas::{SpeciesId, State};

const HANCOCK: &str = "solver.integrator=hancock";

/// A wave of density and composition, carried across the periodic unit square at one pressure and
/// temperature. Returns the L1 error of the density.
pub fn wave_error(mesh: Arc<Mesh>, flux: Flux, limiter: Option<Limiter>) -> f64 {
    wave_error_with(mesh, flux, limiter, "solver.integrator=heun")
}

fn wave_error_with(mesh: Arc<Mesh>, flux: Flux, limiter: Option<Limiter>, integrator: &str) -> f64 {
    const TIME: f64 = 0.25;
    let tube = problem("material-interface", &["solver.order=2", integrator]);
    let slope = if mesh.is_line() { 0.0 } else { 1.0 };
    let moving = |state: &State| State { velocity: [1.0, 0.5 * slope], ..state.clone() }.into();
    let wave = Region {
        state: moving(&tube.initial.regions[0].state.nominal),
        shape: Shape::Wave { per_metre: [1.0, slope] },
        average: false,
    };
    let problem = Arc::new(Problem {
        initial: Initial { state: moving(&tube.initial.state.nominal), regions: vec![wave] },
        conditions: vec![Condition::Periodic; mesh.boundary_names().len()],
        settings: Settings { flux, limiter, end: End::Time(TIME), ..tube.settings },
        mesh: mesh.clone(),
        ..(*tube).clone()
    });
    let (solution, sample) = (solved(problem.clone()).solution(), problem.initial.sampler(&problem.gas));
    let mut exact = vec![0.0; problem.gas.layout().variables()];
    let error = |cell| {
        let [x, y] = mesh.centroid(cell);
        sample([x - TIME, y - 0.5 * slope * TIME], &mut exact);
        (solution.cell(cell).density() - problem.gas.conserved_state(&exact).density()).abs() * mesh.volume(cell)
    };
    mesh.cell_ids().map(error).sum()
}

fn assert_order(name: &str, least: f64, across: usize, mesh: impl Fn(usize) -> Arc<Mesh>) {
    for flux in Flux::PAPER {
        let order = (wave_error(mesh(across), flux, None) / wave_error(mesh(2 * across), flux, None)).log2();
        println!("{name}, {}: order {order:.2}", flux.label());
        assert!(order >= least, "{name}, {flux:?}: {order}");
    }
}

#[test]
fn a_smooth_wave_converges_at_second_order_on_a_line() {
    assert_order("line", 1.8, 200, |cells| Arc::new(Mesh::line([0.0, 1.0], cells)));
}

#[test]
fn a_smooth_wave_converges_at_second_order_in_a_box() {
    assert_order("box", 1.8, 48, |cells| {
        Arc::new(Mesh::rectangle(Geometry::Planar, [0.0, 1.0], [0.0, 1.0], [cells; 2]))
    });
}

#[test]
fn a_smooth_wave_converges_at_nearly_second_order_on_triangles() {
    assert_order("triangles", 1.6, 20, |cells| unit_square(cells, true));
}

#[test]
fn a_smooth_wave_converges_at_second_order_with_hancock() {
    let line = |cells| Arc::new(Mesh::line([0.0, 1.0], cells));
    let square = |cells| Arc::new(Mesh::rectangle(Geometry::Planar, [0.0, 1.0], [0.0, 1.0], [cells; 2]));
    let triangles = |cells| unit_square(cells, true);
    for (name, meshes) in
        [("line", [200, 400].map(line)), ("box", [96, 192].map(square)), ("triangles", [20, 40].map(triangles))]
    {
        let [coarse, fine] = meshes.map(|mesh| wave_error_with(mesh, Flux::Rel, None, HANCOCK));
        println!("{name}: order {:.2}", (coarse / fine).log2());
        assert!((coarse / fine).log2() >= 1.9, "{name}: {coarse} and {fine}");
    }
}

/// Against the exact solution, at first and at second order.
fn density_errors(preset: &str, overrides: &[&str]) -> [f64; 2] {
    ["solver.order=1", "solver.order=2"].map(|order| {
        let problem = problem(preset, &[overrides, &[order]].concat());
        let solver = solved(problem.clone());
        assert_eq!(solver.progress().status, Status::Finished);
        Reference::of(&problem).unwrap().l1_error(Quantity::Density, &solver.solution()).unwrap()
    })
}

#[test]
fn second_order_halves_the_shock_tubes_error() {
    for flux in Flux::PAPER {
        let [first, second] =
            density_errors("air-shock-tube", &["mesh.cells=800", &format!("solver.flux={}", flux.name())]);
        println!("{}: {first:.4} and {second:.4}", flux.label());
        assert!(second <= 0.5 * first, "{flux:?}: {first} and {second}");
    }
}

#[test]
fn hancock_is_as_accurate_as_heun_on_the_tubes() {
    let vacuum = ["states.left.u=-4", "states.right.u=4", "solver.end_time=0.08"];
    let blast = ["states.left.p=1000", "states.right.p=0.01", "states.right.rho=1", "solver.end_time=0.012"];
    let tubes = [
        ("sod", &[][..]),
        ("air-shock-tube", &[]),
        ("material-interface", &[]),
        ("near-vacuum", &[]),
        ("near-vacuum", &vacuum),
        ("sod", &blast),
    ];
    for (preset, overrides) in tubes {
        for flux in ["solver.flux=rel-hll", "solver.flux=god", "solver.flux=hll"] {
            let [heun, hancock] = ["solver.integrator=heun", HANCOCK]
                .map(|one| density_errors(preset, &[overrides, &[flux, one]].concat())[1]);
            println!("{preset}, {flux}: {heun:.4} and {hancock:.4}");
            assert!(hancock <= 1.1 * heun, "{preset}, {flux}, {overrides:?}: {heun} and {hancock}");
        }
    }
}

/// A pulse of sound spreads about an axis, where the predictor and the source both hold geometric terms. A first-order
/// error in either would leave Hancock's method behind Heun's, which is second order there.
#[test]
fn hancock_is_as_accurate_as_heun_about_an_axis() {
    let density = |cells: usize, integrator: &str| {
        let mesh = format!("mesh.cells=[{cells},{cells}]");
        let pulse = "initial.region=[{state=\"hot\",pulse={center=[0,0],width=0.25}}]";
        let smooth =
            ["states.cold.p=1", "states.hot={rho=1.1,p=1.15}", "solver.limiter=unlimited", "solver.end_time=0.4"];
        let overrides = [&[mesh.as_str(), pulse, integrator], &smooth[..]].concat();
        Quantity::Density.field(&solved(problem("sedov", &overrides)).solution())
    };
    let change = |cells: usize, integrator: &str| {
        let (coarse, fine) = (density(cells, integrator), density(2 * cells, integrator));
        let children = |cell: usize| {
            [0, 1, 2 * cells, 2 * cells + 1].map(|child| fine[cell / cells * 4 * cells + cell % cells * 2 + child])
        };
        (0..cells * cells).map(|cell| (coarse[cell] - 0.25 * children(cell).iter().sum::<f64>()).abs()).sum::<f64>()
            / (cells * cells) as f64
    };
    let [heun, hancock] = ["solver.integrator=heun", HANCOCK].map(|one| [32, 64].map(|cells| change(cells, one)));
    println!("orders {:.2?}: {heun:?} and {hancock:?}", [heun, hancock].map(|[coarse, fine]| (coarse / fine).log2()));
    assert!((heun[0] / heun[1]).log2() >= 1.9, "{heun:?}");
    assert!(hancock[0] <= heun[0] && hancock[1] <= heun[1], "{heun:?} and {hancock:?}");
}

#[test]
fn second_order_survives_a_vacuum_and_a_pressure_ratio_of_1e5() {
    let vacuum =
        ["states.left.u=-4", "states.right.u=4", "states.left.p=0.4", "states.right.p=0.4", "solver.end_time=0.08"];
    let blast = ["states.left.p=1000", "states.right.p=0.01", "solver.end_time=0.012"];
    for flux in Flux::PAPER {
        for case in [&vacuum[..], &blast] {
            let choice = format!("solver.flux={}", flux.name());
            let [first, second] = density_errors("sod", &[case, &["states.right.rho=1", &choice]].concat());
            assert!(second < first, "{flux:?}, {case:?}: {first} and {second}");
        }
    }
}

#[test]
fn falling_back_keeps_three_unrelated_mixtures_within_their_bounds_and_is_counted() {
    let mixture = |fractions: [f64; 3], density| State {
        density,
        velocity: [300.0, 0.0],
        pressure: 1e5,
        mass_fractions: fractions.to_vec(),
        vibration: vec![0.0; 2],
    };
    let bubble = problem("shock-bubble", &["solver.order=2", "solver.end_time=1e-3", "solver.limiter=unlimited"]);
    assert_eq!(bubble.gas.species().len(), 3);
    let band =
        |state: State, x| Region { state: state.into(), shape: Shape::Band { x: Some(x), y: None }, average: false };
    let regions =
        vec![band(mixture([0.1, 0.6, 0.3], 0.01), [0.2, 0.22]), band(mixture([0.3, 0.1, 0.6], 9.0), [0.22, 0.26])];
    let problem = Problem {
        initial: Initial { state: mixture([0.6, 0.3, 0.1], 1.0).into(), regions },
        conditions: vec![Condition::Periodic; 2],
        mesh: Arc::new(Mesh::line([0.0, 1.0], 100)),
        ..(*bubble).clone()
    };
    let mut solver = Solver::new(Arc::new(problem)).unwrap();
    while solver.progress().status == Status::Running {
        solver.step().unwrap();
        for cell in solver.solution().cells() {
            assert!(
                (0..3).all(|species| (0.1 - 2e-12..=0.6 + 2e-12).contains(&cell.mass_fraction(SpeciesId(species))))
            );
        }
    }
    assert!(solver.progress().fallback_cells > 0);
}
