//! The numbers that compare the runs.

use super::sheet::Composer;
use crate::analysis::{Body, number, with_unit};
use crate::app::view::Field;
use crate::render::{Scene, Style};
use crate::solver::{Order, Status};
use crate::worker::{Clock, Flow, Snapshot};

const MAX_ERRORS: usize = 4;

#[derive(Default)]
pub struct Results {
    pub runs: Vec<(&'static str, Style)>,
    pub measures: Vec<Measure>,
}

pub struct Measure {
    pub name: String,
    pub tip: &'static str,
    /// One for each run.
    pub values: Vec<String>,
    /// What theory or experiment gives.
    pub beside: String,
}

impl Results {
    pub fn has_comparisons(&self) -> bool {
        self.measures.iter().any(|measure| !measure.beside.is_empty())
    }

    pub fn of(Composer { flow, view, .. }: &Composer) -> Self {
        let runs = flow
            .entrants
            .iter()
            .map(|entrant| (view.lineup.label(entrant.variant), view.lineup.style(entrant.variant)));
        let mut measures = Vec::new();
        for quantity in view.fields_of(flow).into_iter().filter_map(Field::quantity).take(MAX_ERRORS) {
            let name = format!("L1 error of {}", quantity.symbol(&flow.problem().gas));
            let tip = "The mean distance from the reference solution, over the mean size of that solution.";
            measures.extend(Measure::new(flow, name, tip, |scene, run| {
                Some(number(scene.reference.as_ref()?.l1_error(quantity, &run.solution)?, 3))
            }));
        }
        if let Some(body) = &flow.scene().body {
            measures.extend(of_body(flow, body).into_iter().flatten());
        }
        measures.extend(of_effort(flow).into_iter().flatten());
        Self { runs: runs.collect(), measures }
    }
}

impl Measure {
    /// None if no run has a value.
    fn new(
        flow: &Flow,
        name: impl Into<String>,
        tip: &'static str,
        value: impl Fn(&Scene, &Snapshot) -> Option<String>,
    ) -> Option<Self> {
        let values: Vec<_> =
            flow.entrants.iter().zip(&flow.shown.runs).map(|(entrant, run)| value(&entrant.scene, run)).collect();
        values.iter().any(Option::is_some).then(|| Self {
            name: name.into(),
            tip,
            values: values.into_iter().map(|value| value.unwrap_or_else(|| "–".to_owned())).collect(),
            beside: String::new(),
        })
    }

    fn beside(self, beside: String) -> Self {
        Self { beside, ..self }
    }
}

fn of_body(flow: &Flow, body: &Body) -> [Option<Measure>; 2] {
    let tip = "From the nose to the middle of the bow shock. Billig's correlation is for frozen air, and runs high for \
               a sphere at a high Mach number.";
    let Some(radius) = body.radius else {
        let detached =
            |_: &Scene, run: &Snapshot| Some(with_unit(body.standoff(&run.solution).filter(|&gap| gap > 0.0)?, "m"));
        let peak = |_: &Scene, run: &Snapshot| {
            let pressures = body.wall_pressure(&run.solution).into_iter().map(|[_, pressure]| pressure);
            Some(with_unit(pressures.fold(0.0, f64::max), "Pa"))
        };
        let peak = Measure::new(flow, "Peak wall p", "The highest pressure on the wall.", peak);
        return [Measure::new(flow, "Stand-off Δ", "From the nose to the middle of the shock.", detached), peak];
    };
    let mut known = body.billig().map(|billig| format!("Billig {:.4}", billig / radius)).unwrap_or_default();
    if let Some(measured) = &flow.case.measurement {
        known = format!("measured {}\n{known}", number(measured.standoff, 3));
    }
    let standoff = |_: &Scene, run: &Snapshot| Some(format!("{:.4}", body.standoff(&run.solution)? / radius));
    let ratio = |pressure: f64| number(pressure / body.freestream.pressure, 4);
    let pressure = |_: &Scene, run: &Snapshot| Some(ratio(body.stagnation_pressure(&run.solution)));
    let pitot = "In the cell at the nose, over the freestream's. Rayleigh's pitot formula is exact for a frozen gas.";
    [
        Measure::new(flow, "Stand-off Δ/R", tip, standoff).map(|measure| measure.beside(known)),
        Measure::new(flow, "Nose p/p∞", pitot, pressure)
            .map(|measure| measure.beside(format!("Rayleigh {}", ratio(body.pitot_pressure())))),
    ]
}

fn of_effort(flow: &Flow) -> [Option<Measure>; 4] {
    let steady = flow.clock == Clock::Iterations;
    let residual = |_: &Scene, run: &Snapshot| match run.progress {
        progress if progress.coarse_level > 0 => Some("coarse".to_owned()),
        progress if steady && progress.status == Status::Finished => Some("converged".to_owned()),
        progress => Some(number(progress.residual_drop.filter(|_| steady)?, 1)),
    };
    let fallbacks = |_: &Scene, run: &Snapshot| {
        (run.solution.problem.settings.order == Order::Second).then(|| run.progress.fallback_cells.to_string())
    };
    let fallback_tip = "How often a cell went back to first order to stay positive and within bounds, over all steps.";
    [
        Measure::new(flow, "Residual", "How far the field is from steady, against the start.", residual),
        Measure::new(flow, "Fallback cells", fallback_tip, fallbacks),
        Measure::new(flow, "Steps", "Each run takes the longest steps that its own waves allow.", |_, run| {
            Some(run.progress.steps.to_string())
        }),
        Measure::new(flow, "Cost", "The time spent stepping.", |_, run| Some(with_unit(run.progress.seconds, "s"))),
    ]
}
