//! The numbers that compare the runs.

use super::builder::FigureBuilder;
use crate::analysis::{Body, FieldGroup, NoseTheory, Quantity, mass_flow, nozzle_shock, number, with_unit};
use crate::app::state::PlotField;
use crate::gas::GasModel;
use crate::render::{Scene, Style};
use crate::solver::{Order, Solution, Status};
use crate::theory::Nozzle;
use crate::worker::{Flow, RunSnapshot, TimeAxis};

const MAX_ERRORS: usize = 4;
const COST: &str = "Cost";

#[derive(Default)]
pub struct ResultsTable {
    pub runs: Vec<(&'static str, Style)>,
    pub metrics: Vec<Metric>,
}

pub struct Metric {
    pub name: String,
    pub tip: &'static str,
    /// Each run has one value.
    pub values: Vec<String>,
    /// This is the value from theory or experiment, or empty if there is none.
    pub reference: String,
}

impl ResultsTable {
    pub fn has_reference_values(&self) -> bool {
        self.metrics.iter().any(|metric| !metric.reference.is_empty())
    }

    pub fn of(builder @ FigureBuilder { flow, view, .. }: &FigureBuilder) -> Self {
        let runs =
            flow.runs.iter().map(|info| (view.comparison.label(info.variant), view.comparison.style(info.variant)));
        let mut metrics = Vec::new();
        if flow.scene().is_heat_bath() {
            return Self { runs: runs.collect(), metrics: heat_bath_metrics(flow).into_iter().flatten().collect() };
        }
        let fields = view.fields_of(flow).into_iter().filter_map(PlotField::group).take(MAX_ERRORS);
        for quantity in fields.map(|field| field.first(&flow.problem().gas)) {
            let name = format!("L1 error of {}", quantity.symbol(&flow.problem().gas));
            let tip = "The mean distance from the reference solution, over the mean size of that solution.";
            metrics.extend(Metric::new(flow, name, tip, |scene, run| {
                let own = quantity.carried(&flow.problem().gas, run.solution.gas())?;
                Some(number(scene.reference.as_ref()?.l1_error(own, &run.solution)?, 3))
            }));
        }
        if let Some(body) = &flow.scene().body {
            metrics.extend(body_metrics(flow, body).into_iter().flatten());
        }
        metrics.extend(duct_metrics(flow).into_iter().flatten().filter(|_| builder.shows_reference()));
        metrics.extend(cost_metrics(flow).into_iter().flatten());
        Self { runs: runs.collect(), metrics }
    }
}

impl Metric {
    /// Returns None if no run has a value.
    fn new(
        flow: &Flow,
        name: impl Into<String>,
        tip: &'static str,
        value: impl Fn(&Scene, &RunSnapshot) -> Option<String>,
    ) -> Option<Self> {
        let values: Vec<_> =
            flow.runs.iter().zip(&flow.shown.snapshots).map(|(info, run)| value(&info.scene, run)).collect();
        values.iter().any(Option::is_some).then(|| Self {
            name: name.into(),
            tip,
            values: values.into_iter().map(|value| value.unwrap_or_else(|| "–".to_owned())).collect(),
            reference: String::new(),
        })
    }

    pub fn is_timing(&self) -> bool {
        self.name == COST
    }

    fn with_reference(self, reference: String) -> Self {
        Self { reference, ..self }
    }
}

/// Returns the state in the box at the time shown.
fn heat_bath_metrics(flow: &Flow) -> Vec<Option<Metric>> {
    let gas = &flow.problem().gas;
    let metric = |quantity: Quantity| {
        Metric::new(flow, quantity.symbol(gas), "In the box, at the time shown.", |_, run| {
            Some(with_unit(
                quantity.carried(gas, run.solution.gas())?.of(run.solution.cells().next()?)?,
                quantity.unit(),
            ))
        })
    };
    let temperatures = FieldGroup::Temperatures.quantities(gas).into_iter();
    temperatures.chain([Quantity::Pressure, Quantity::ElectronDensity]).map(metric).collect()
}

fn body_metrics(flow: &Flow, body: &Body) -> [Option<Metric>; 2] {
    let tip = "From the nose to the middle of the bow shock. Billig's correlation is for frozen air, and runs high for \
               a sphere at a high Mach number. For any other gas it is scaled by the density ratio across the shock.";
    let Some(radius) = body.radius else {
        let detached =
            |_: &Scene, run: &RunSnapshot| Some(with_unit(body.standoff(&run.solution).filter(|&gap| gap > 0.0)?, "m"));
        let peak = |_: &Scene, run: &RunSnapshot| {
            let pressures = body.wall_pressure(&run.solution).into_iter().map(|[_, pressure]| pressure);
            Some(with_unit(pressures.fold(0.0, f64::max), "Pa"))
        };
        let peak = Metric::new(flow, "Peak wall p", "The highest pressure on the wall.", peak);
        return [Metric::new(flow, "Stand-off Δ", "From the nose to the middle of the shock.", detached), peak];
    };
    let mut limits: Vec<NoseTheory> = flow.runs.iter().flat_map(|info| info.scene.nose_limits()).copied().collect();
    limits.sort_by_key(|limit| limit.relaxed as usize);
    limits.dedup_by_key(|limit| limit.relaxed);
    // Between several limits, the two outer ones are enough.
    if limits.len() == 3 {
        limits.remove(1);
    }
    let reference = |theory: &str, value: &dyn Fn(&NoseTheory) -> Option<String>| {
        let is_frozen = flow.runs.iter().all(|info| info.variant.model == GasModel::Frozen);
        let entry =
            |limit: &NoseTheory| Some(format!("{} {}", if is_frozen { theory } else { limit.label() }, value(limit)?));
        limits.iter().filter_map(entry).collect::<Vec<_>>().join("\n")
    };
    let mut billig = reference("Billig", &|limit| Some(format!("{:.4}", limit.standoff? / radius)));
    if let Some(measured) = &flow.case.measurement {
        billig = format!("measured {}\n{billig}", number(measured.standoff, 3));
    }
    let standoff = |_: &Scene, run: &RunSnapshot| Some(format!("{:.4}", body.standoff(&run.solution)? / radius));
    let ratio = |pressure: f64| number(pressure / body.freestream.pressure, 4);
    let pressure = |_: &Scene, run: &RunSnapshot| Some(ratio(body.stagnation_pressure(&run.solution)));
    let pitot = "In the cell at the nose, over the freestream's. Rayleigh's pitot formula is exact for a frozen gas. \
                 A gas that relaxes has that of its own normal shock.";
    [
        Metric::new(flow, "Stand-off Δ/R", tip, standoff).map(|metric| metric.with_reference(billig)),
        Metric::new(flow, "Nose p/p∞", pitot, pressure)
            .map(|metric| metric.with_reference(reference("Rayleigh", &|limit| Some(ratio(limit.pitot_pressure))))),
    ]
}

fn duct_metrics(flow: &Flow) -> [Option<Metric>; 2] {
    let limits = &flow.scene_of_limits().nozzle_limits;
    let metric =
        |name: &str, tip, unit: &str, measure: fn(&Solution) -> Option<f64>, exact: fn(&Nozzle) -> Option<f64>| {
            let label = |nozzle: &Nozzle| if limits.len() == 1 { "exact" } else { nozzle.label() };
            let entry = |nozzle: &Nozzle| Some(format!("{} {}", label(nozzle), with_unit(exact(nozzle)?, unit)));
            let reference = limits.iter().filter_map(entry).collect::<Vec<_>>().join("\n");
            Some(
                Metric::new(flow, name, tip, |_, run| Some(with_unit(measure(&run.solution)?, unit)))?
                    .with_reference(reference),
            )
        };
    [
        metric("Mass flow", "The median of ρuA over the cells.", "kg/s", mass_flow, |nozzle| Some(nozzle.mass_flow)),
        metric("Shock at", "The middle of the jump that ends the supersonic flow.", "m", nozzle_shock, |nozzle| {
            nozzle.shock
        }),
    ]
}

fn cost_metrics(flow: &Flow) -> [Option<Metric>; 4] {
    let steady = flow.time_axis == TimeAxis::Iterations;
    let residual = |_: &Scene, run: &RunSnapshot| match run.progress {
        progress if progress.coarse_level > 0 => Some("coarse".to_owned()),
        progress if steady && progress.status == Status::Finished => Some("converged".to_owned()),
        progress => Some(number(progress.residual_drop.filter(|_| steady)?, 1)),
    };
    let fallbacks = |_: &Scene, run: &RunSnapshot| {
        let updates = run.progress.steps.max(1) as f64 * run.solution.mesh().cell_count() as f64;
        let percent = 100.0 * run.progress.fallback_cells as f64 / updates;
        (run.solution.problem.settings.order == Order::Second).then(|| format!("{}%", number(percent, 2)))
    };
    let fallback_tip = "The part of the mesh that fell back to first order, to stay positive and within bounds, in an \
                        average step.";
    [
        Metric::new(flow, "Residual", "How far the field is from steady, against the start.", residual),
        Metric::new(flow, "Cells at 1st order", fallback_tip, fallbacks),
        Metric::new(flow, "Steps", "Each run takes the longest steps that its own waves allow.", |_, run| {
            Some(run.progress.steps.to_string())
        }),
        Metric::new(flow, COST, "The time spent stepping.", |_, run| Some(with_unit(run.progress.seconds, "s"))),
    ]
}
