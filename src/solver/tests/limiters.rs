use super::second_order::wave_error;
use super::*;
use crate::gas::SpeciesId;

/// Sweby's φ(r), for which σ = φ(r) b with r = a/b.
fn sweby(limiter: Limiter, r: f64) -> f64 {
    match limiter {
        Limiter::Unlimited => 0.5 * (1.0 + r),
        _ if r <= 0.0 => 0.0,
        Limiter::Minmod => r.min(1.0),
        Limiter::VanLeer => 2.0 * r / (1.0 + r),
        Limiter::VanAlbada => (r * r + r) / (r * r + 1.0),
        Limiter::Mc => (2.0 * r).min(0.5 * (1.0 + r)).min(2.0),
        Limiter::Superbee => (2.0 * r).min(1.0).max(r.min(2.0)),
    }
}

#[test]
fn each_limiter_is_the_textbook_function() {
    for limiter in Limiter::ALL {
        for (r, b) in [-3.0, -0.5, 0.0, 0.2, 0.7, 1.0, 1.5, 2.5, 9.0].into_iter().flat_map(|r| [(r, 0.3), (r, -2.0)]) {
            let half = limiter.half_slope(1.0, r * b, b, 0.0);
            let expected = sweby(limiter, r) * b;
            assert!((2.0 * half.numerator / half.denominator - expected).abs() < 1e-14, "{limiter:?} at {r}");
            let from_factor = limiter.factor(1.0, r * b, b, 0.0) * 0.5 * (r * b + b);
            assert!((from_factor - expected).abs() < 1e-14, "{limiter:?} at {r}");
        }
    }
}

#[test]
fn each_limiter_is_nearly_second_order_on_a_line_and_on_triangles() {
    for limiter in Limiter::ALL {
        let error = |mesh| wave_error(mesh, Flux::RelHll, Some(limiter));
        let on_line = [200, 400].map(|cells| error(Arc::new(Mesh::line([0.0, 1.0], cells))));
        let on_triangles = [20, 40].map(|across| error(unit_square(across, true)));
        let orders = [on_line, on_triangles].map(|[coarse, fine]| (coarse / fine).log2());
        println!("{limiter:?}: {orders:.2?}, {on_line:?}, {on_triangles:?}");
        // Minmod flattens every extremum and superbee steepens every slope, so they near their order slowly.
        let slow = matches!(limiter, Limiter::Minmod | Limiter::Superbee);
        assert!(orders[0] > 1.8 && orders[1] > if slow { 1.0 } else { 1.5 }, "{limiter:?}: {orders:?}");
    }
}

#[test]
fn a_uniform_species_stays_uniform_and_costs_no_order() {
    let tube = |shared: f64| {
        let state = |name: &str, gas: &str| {
            format!("[states.{name}]\np = 2e4\nT = 400\nu = 150\nY = {{ {gas} = {}, O = {shared} }}\n", 1.0 - shared)
        };
        problem_from(&format!(
            "[gas]\nspecies = ['O2', 'He', 'Ar', 'O']\n{}{}{}[mesh]\nkind = 'line'\nx = [0, 1]\ncells = 120\n\
             [initial]\nstate = 'a'\n[[initial.region]]\nstate = 'b'\nx = [0.1, 0.5]\n\
             [[initial.region]]\nstate = 'c'\nx = [0.5, 0.55]\n[boundary]\ndefault = 'periodic'\n\
             [solver]\nend_time = 2e-3\norder = 2\n",
            state("a", "O2"),
            state("b", "He"),
            state("c", "Ar"),
        ))
    };
    for shared in [1e-6, 0.3] {
        let solver = solved(tube(shared));
        assert_eq!(solver.progress().fallback_cells, 0);
        assert!(solver.solution().cells().all(|cell| (cell.mass_fraction(SpeciesId(3)) - shared).abs() < 1e-12));
    }
}
