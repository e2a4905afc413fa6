//! The main results of a run, in a few numbers.

use serde::Serialize;

use super::{Body, NoseTheory, Quantity, Reference, mass_flow, nozzle_shock, number, with_unit};
use crate::solver::{Order, Progress, Solution, Status};
use crate::theory::Nozzle;

/// The main results of a run, in SI units. Serialised, it is the output of `bowshock run --json`.
#[derive(Clone, Debug, Serialize)]
pub struct Summary {
    /// The number of cells in the mesh.
    pub cells: usize,
    /// The number of time steps, or of iterations in a steady run.
    pub steps: u64,
    /// The time reached, which is 0 in a steady run.
    pub time: f64,
    /// The wall time spent stepping.
    pub seconds: f64,
    /// A steady run has converged if its residual fell as far as the case asks.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub converged: Option<bool>,
    /// The residual of a steady run over its value at the start.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub residual_drop: Option<f64>,
    /// The distance from a body's nose to the bow shock. It is 0 for an attached shock, and NaN (null in JSON) for one
    /// that has reached the edge of the mesh.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub standoff: Option<f64>,
    /// The pressure in the cell at a body's nose.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stagnation_pressure: Option<f64>,
    /// The mass flow through a duct, as the median over its cells.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mass_flow: Option<f64>,
    /// The x of the shock that ends the supersonic flow in a duct.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shock_position: Option<f64>,
    /// The relative L1 error in density, where the solution is known.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub density_error: Option<f64>,
    /// The number of times that a cell of a second-order run fell back to first order.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fallback_cells: Option<u64>,
    #[serde(skip)]
    body: Option<Body>,
    #[serde(skip)]
    limits: Vec<NoseTheory>,
    #[serde(skip)]
    nozzle_limits: Vec<Nozzle>,
}

impl Summary {
    pub(crate) fn new(solution: &Solution, progress: &Progress) -> Self {
        let settings = solution.problem.settings;
        let body = Body::of(&solution.problem);
        let nozzle_limits = Nozzle::limits(&solution.problem);
        Self {
            cells: solution.mesh().cell_count(),
            steps: progress.steps,
            time: progress.time,
            seconds: progress.seconds,
            converged: settings.is_steady().then_some(progress.status == Status::Finished),
            residual_drop: settings.is_steady().then(|| progress.residual_drop.unwrap_or(1.0)),
            standoff: body.as_ref().map(|body| body.standoff(solution).unwrap_or(f64::NAN)),
            stagnation_pressure: body.as_ref().map(|body| body.stagnation_pressure(solution)),
            mass_flow: mass_flow(solution),
            shock_position: nozzle_shock(solution),
            density_error: Reference::given(&solution.problem, &nozzle_limits)
                .filter(|reference| !reference.is_heat_bath())
                .and_then(|reference| reference.l1_error(Quantity::Density, solution)),
            fallback_cells: (settings.order == Order::Second).then_some(progress.fallback_cells),
            limits: body.as_ref().map(|body| NoseTheory::limits(body, &solution.problem)).unwrap_or_default(),
            body,
            nozzle_limits,
        }
    }

    /// Returns the names and values as text for people to read.
    pub(crate) fn lines(&self) -> Vec<(String, String)> {
        let residual = |drop| {
            format!(
                "{} ({})",
                number(drop, 2),
                if self.converged == Some(true) { "converged" } else { "not converged" }
            )
        };
        let standoff = |(body, standoff)| describe_standoff(body, &self.limits, standoff);
        let nose_pressure =
            |(body, pressure)| describe_stagnation_pressure(body, &self.limits, pressure, self.standoff == Some(0.0));
        let in_duct = |value: f64, unit: &str, exact: fn(&Nozzle) -> Option<f64>| {
            let limit = |nozzle: &Nozzle| Some((nozzle.label(), with_unit(exact(nozzle)?, unit)));
            with_unit(value, unit) + &in_limits(&self.nozzle_limits, limit)
        };
        [
            ("cells", Some(self.cells.to_string())),
            ("steps", Some(self.steps.to_string())),
            ("time", self.converged.is_none().then(|| with_unit(self.time, "s"))),
            ("residual drop", self.residual_drop.map(residual)),
            ("stand-off", self.body.as_ref().zip(self.standoff).map(standoff)),
            ("stagnation pressure", self.body.as_ref().zip(self.stagnation_pressure).map(nose_pressure)),
            ("mass flow", self.mass_flow.map(|flow| in_duct(flow, "kg/s", |nozzle| Some(nozzle.mass_flow)))),
            ("shock at", self.shock_position.map(|x| in_duct(x, "m", |nozzle| nozzle.shock))),
            ("L1 density error", self.density_error.map(|error| number(error, 3))),
            ("first-order fallbacks", self.fallback_cells.map(|count| count.to_string())),
            ("wall time", Some(with_unit(self.seconds, "s"))),
        ]
        .into_iter()
        .filter_map(|(name, value)| Some((name.to_owned(), value?)))
        .collect()
    }
}

/// Lists a value of each limit in brackets.
fn in_limits<T>(limits: &[T], entry: impl Fn(&T) -> Option<(&'static str, String)>) -> String {
    let values: Vec<_> = limits.iter().filter_map(entry).map(|(theory, value)| format!("{theory}: {value}")).collect();
    if values.is_empty() { String::new() } else { format!(" ({})", values.join("; ")) }
}

fn describe_standoff(body: &Body, limits: &[NoseTheory], standoff: f64) -> String {
    if standoff.is_nan() {
        return "none: the shock has reached the edge of the mesh".to_owned();
    }
    let length = with_unit(standoff, "m");
    match body.radius {
        Some(radius) => {
            let theory = in_limits(limits, |limit| {
                Some((limit.standoff_theory(), format!("{} R", number(limit.standoff? / radius, 3))))
            });
            format!("{length} = {} R{theory}", number(standoff / radius, 4))
        }
        None if standoff == 0.0 => "0: the shock is attached".to_owned(),
        None => length,
    }
}

fn describe_stagnation_pressure(body: &Body, limits: &[NoseTheory], pressure: f64, is_attached: bool) -> String {
    let ratio = |pressure: f64| format!("{} p∞", number(pressure / body.freestream.pressure, 4));
    let theory = match body.tip_pressure().filter(|_| is_attached) {
        Some((theory, expected)) => format!(" ({theory}: {})", ratio(expected)),
        None => in_limits(limits, |limit| Some((limit.pitot_theory(), ratio(limit.pitot_pressure)))),
    };
    format!("{} = {}{theory}", with_unit(pressure, "Pa"), ratio(pressure))
}
