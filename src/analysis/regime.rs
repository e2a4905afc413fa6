//! Which physics matters in a problem.

use super::{Body, with_unit};
use crate::gas::{BuiltInSet, Gas, State};
use crate::solver::{Condition, End, Problem, Solution};
use crate::theory::{ShockTube, behind_normal_shock};

/// Returns the Damköhler number Da = t_flow / τ, or none if nothing in the problem relaxes. The flow is frozen for Da ≪
/// 1 and in equilibrium for Da ≫ 1.
///
/// The time t_flow is the nose radius, or else the domain's length, over the speed behind the shock; without a standing
/// shock it is the end time. The relaxation time τ = |ρe_t,eq − ρe_t| / |d(ρe_t)/dt| is the least over the problem's
/// states.
pub fn damkohler(problem: &Problem) -> Option<f64> {
    let gas = &problem.gas;
    let kinetics = problem.kinetics()?;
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
        (None, End::Steady { .. }) => match problem.inflows().next() {
            Some(state) => length / speed(state),
            None => length / gas.sound_speed(problem.reservoirs().next()?),
        },
    };

    let star_states = ShockTube::of(problem).map(|tube| tube.star_states()).unwrap_or_default();
    let relaxation_rate = |state: &State| {
        let conserved = gas.conserved(state);
        let thermal = gas.conserved_state(&conserved).thermal_energy();
        let distance_to_equilibrium =
            (gas.conserved_state(&kinetics.equilibrium().at_energy(&conserved)).thermal_energy() - thermal).abs();
        let rates = kinetics.rates(&conserved);
        let cooling = gas.weighted(&rates, |species| species.formation_enthalpy)
            + rates[gas.layout().vibration()].iter().sum::<f64>();
        (distance_to_equilibrium > 1e-6 * thermal).then(|| cooling.abs() / distance_to_equilibrium)
    };
    let fastest_rate =
        problem.states().chain(&shocked).chain(&star_states).filter_map(relaxation_rate).reduce(f64::max)?;
    Some(flow_time * fastest_rate).filter(|number| number.is_finite())
}

/// Says that the gas is somewhere too hot for its set to describe a real one.
#[derive(Clone, Debug, PartialEq)]
pub struct HeatWarning {
    pub text: String,
    /// A set that holds this one's species, and goes to higher temperatures.
    pub hotter_set: Option<BuiltInSet>,
}

pub fn heat_warning(solution: &Solution) -> Option<HeatWarning> {
    heat_warning_at(solution.gas(), solution.cells().map(|state| state.temperature()).fold(0.0, f64::max))
}

pub fn heat_warning_at(gas: &Gas, hottest: f64) -> Option<HeatWarning> {
    let limit = gas.set().max_temperature.filter(|&limit| hottest.round() > limit)?;
    let suits = |other: &BuiltInSet| {
        other.set().max_temperature.is_none_or(|higher| higher > limit)
            && gas.set().species.iter().all(|one| other.set().find(&one.name).is_some())
    };
    let hotter_set = BuiltInSet::all().find(suits).filter(|_| gas.species().iter().any(|one| gas.set().holds(one)));
    let remedy = hotter_set.map_or(String::new(), |set| format!(" The set {} has them.", set.name()));
    let text = format!(
        "The gas reaches {}. Above about {}, ionisation and electronic excitation take up energy in a real gas; \
         the model leaves them out, so it runs too hot there.{remedy}",
        with_unit(hottest, "K"),
        with_unit(limit, "K")
    );
    Some(HeatWarning { text, hotter_set })
}
