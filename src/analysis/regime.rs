//! Which physics matters in a problem.

use super::reference::Tube;
use super::shocks::behind_normal_shock;
use super::{Body, with_unit};
use crate::gas::{Kinetics, State};
use crate::solver::{Condition, End, Problem, Solution};

/// The time that the flow gives the gas, over the time that the gas takes to relax where it is
/// quickest. Far below 1 the flow is frozen, and far above it is in equilibrium.
/// None if nothing in the problem relaxes.
pub fn damkohler(problem: &Problem) -> Option<f64> {
    let gas = &problem.gas;
    let kinetics = Kinetics::new(gas, problem.model, problem.rate_multiplier)?;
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

    let between_waves = Tube::of(problem).map(|tube| tube.star_states()).unwrap_or_default();
    let relaxation_rate = |state: &State| {
        let conserved = gas.conserved(state);
        let thermal = gas.conserved_state(&conserved).thermal_energy();
        let to_go = (gas.conserved_state(&kinetics.equilibrium(&conserved)).thermal_energy() - thermal).abs();
        let rates = kinetics.rates(&conserved);
        let cooling = gas.weighted(&rates, |species| species.formation_enthalpy)
            + rates[gas.layout().vibration()].iter().sum::<f64>();
        (to_go > 1e-6 * thermal).then(|| cooling.abs() / to_go)
    };
    let quickest =
        problem.states().chain(&shocked).chain(&between_waves).filter_map(relaxation_rate).reduce(f64::max)?;
    Some(flow_time * quickest).filter(|number| number.is_finite())
}

/// Says so if the gas is somewhere too hot for the model to describe a real one.
pub fn heat_warning(solution: &Solution) -> Option<String> {
    const HOTTEST_MODELLED: f64 = 10_000.0;
    let hottest = solution.cells().map(|parcel| parcel.temperature()).fold(0.0, f64::max);
    (hottest.round() > HOTTEST_MODELLED).then(|| {
        format!(
            "The gas reaches {}. Above about {}, ionisation and electronic excitation take up energy in a real gas; \
             the model leaves them out, so it runs too hot there.",
            with_unit(hottest, "K"),
            with_unit(HOTTEST_MODELLED, "K")
        )
    })
}
