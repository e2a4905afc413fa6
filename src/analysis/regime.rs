//! Which physics matters in a problem.

use super::{Body, with_unit};
use crate::gas::State;
use crate::solver::{Condition, End, Problem, Solution};
use crate::theory::{ShockTube, behind_normal_shock, kinetics_of};

/// Returns the Damköhler number Da = t_flow / τ, or none if nothing in the problem relaxes. The flow is frozen for Da ≪
/// 1 and in equilibrium for Da ≫ 1.
///
/// The time t_flow is the nose radius, or else the domain's length, over the speed behind the shock; without a standing
/// shock it is the end time. The relaxation time τ = |ρe_t,eq − ρe_t| / |d(ρe_t)/dt| is the least over the problem's
/// states.
pub fn damkohler(problem: &Problem) -> Option<f64> {
    let gas = &problem.gas;
    let kinetics = kinetics_of(problem)?;
    let body = Body::of(problem);
    let stops_the_stream = body.is_some()
        || problem.conditions.iter().any(|condition| matches!(condition, Condition::Drain(_) | Condition::Wall));
    let shocked = problem.inflows().find_map(|state| behind_normal_shock(gas, state)).filter(|_| stops_the_stream);

    let [low, high] = problem.mesh.bounds();
    let length = body.and_then(|body| body.radius).unwrap_or(high[0] - low[0]);
    let speed = |state: &State| state.velocity[0].hypot(state.velocity[1]);
    let flow_time = match (&shocked, problem.settings.end) {
        (Some(state), _) => length / speed(state),
        (None, End::Time(time)) => time,
        (None, End::Steady { .. }) => length / speed(problem.inflows().next()?),
    };

    let star_states = ShockTube::of(problem).map(|tube| tube.star_states()).unwrap_or_default();
    let relaxation_rate = |state: &State| {
        let conserved = gas.conserved(state);
        let thermal = gas.conserved_state(&conserved).thermal_energy();
        let distance_to_equilibrium =
            (gas.conserved_state(&kinetics.equilibrium(&conserved)).thermal_energy() - thermal).abs();
        let rates = kinetics.rates(&conserved);
        let cooling = gas.weighted(&rates, |species| species.formation_enthalpy)
            + rates[gas.layout().vibration()].iter().sum::<f64>();
        (distance_to_equilibrium > 1e-6 * thermal).then(|| cooling.abs() / distance_to_equilibrium)
    };
    let fastest_rate =
        problem.states().chain(&shocked).chain(&star_states).filter_map(relaxation_rate).reduce(f64::max)?;
    Some(flow_time * fastest_rate).filter(|number| number.is_finite())
}

/// Returns a warning if the gas is somewhere too hot for the model to describe a real one.
pub fn heat_warning(solution: &Solution) -> Option<String> {
    const MAX_MODELLED_TEMPERATURE: f64 = 10_000.0;
    let hottest = solution.cells().map(|state| state.temperature()).fold(0.0, f64::max);
    (hottest.round() > MAX_MODELLED_TEMPERATURE).then(|| {
        format!(
            "The gas reaches {}. Above about {}, ionisation and electronic excitation take up energy in a real gas; \
             the model leaves them out, so it runs too hot there.",
            with_unit(hottest, "K"),
            with_unit(MAX_MODELLED_TEMPERATURE, "K")
        )
    })
}
