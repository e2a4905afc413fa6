//! The paper's relaxation system at a finite ε, beside the mixture that it tends to.

use std::sync::Arc;
use std::time::Duration;

use egui::Ui;

use crate::analysis::{Quantity, RelaxationPart, RelaxationSystem, number, with_unit};
use crate::app::platform::{Wake, WorkerContext, WorkerHandle};
use crate::app::plot::PlotArea;
use crate::app::widgets::{Control, banner};
use crate::case::DataSet;
use crate::input::Dimension;
use crate::platform::Instant;
use crate::render::{Axis, Figure, Panel, Plot, Series, Style};
use crate::solver::Problem;
use crate::worker::Flow;

/// A request is worked on for this long before a newer one may replace it.
const MAX_LATENCY: Duration = Duration::from_millis(400);

const EPSILON: Control = Control {
    name: "Relaxation time",
    symbol: "ε / end",
    dimension: Dimension::Number,
    range: [1e-5, 10.0],
    log: true,
    tip: "How slowly the polytropic energy eᵣ and the stored energy eₛ come to balance, over the length of the run. As it \
          goes to 0 the system becomes the mixture.",
};
const IMBALANCE: Control = Control {
    name: "Initial imbalance",
    symbol: "Offset",
    range: [0.0, 0.9],
    log: false,
    tip: "Moves this fraction of eₛ into eᵣ at the start, so that even a uniform gas has something to relax.",
    ..EPSILON
};

#[derive(Clone)]
struct RelaxationRequest {
    problem: Arc<Problem>,
    epsilon: f64,
    imbalance: f64,
    time: f64,
}

impl RelaxationRequest {
    /// `epsilon` is a fraction of the end time.
    fn of(flow: &Flow, epsilon: f64, imbalance: f64) -> Self {
        // The perfect-gas fluxes use no energy relaxation, so they have none to show.
        let mut problems = flow.shown.snapshots.iter().map(|run| &run.solution.problem);
        let problem =
            problems.rfind(|problem| !problem.settings.flux.is_perfect_gas()).unwrap_or(flow.problem()).clone();
        Self { problem, epsilon: epsilon * flow.time_axis.end(), imbalance, time: flow.shown.position }
    }

    fn start(&self) -> Result<SystemPair, String> {
        let start = |epsilon| {
            let mut system = RelaxationSystem::new(self.problem.clone(), epsilon).map_err(|error| error.to_string())?;
            system.start_off_equilibrium(self.imbalance);
            Ok::<_, String>(system)
        };
        Ok([start(self.epsilon)?, start(0.0)?])
    }

    /// Steps both systems once, and returns whether they have reached the time.
    fn step(&self, pair: &mut SystemPair) -> Result<bool, String> {
        let has_arrived = |pair: &SystemPair| pair.iter().all(|system| system.time() >= self.time);
        if !has_arrived(pair) {
            pair.iter_mut().try_for_each(|system| system.step_towards(self.time)).map_err(|error| error.to_string())?;
        }
        Ok(has_arrived(pair))
    }

    /// Returns whether a system that was solved for `earlier` can be advanced to serve this request.
    fn continues(&self, earlier: &Self) -> bool {
        Arc::ptr_eq(&self.problem, &earlier.problem)
            && (self.epsilon, self.imbalance) == (earlier.epsilon, earlier.imbalance)
            && self.time >= earlier.time
    }
}

pub struct RelaxationView {
    worker: WorkerHandle<RelaxationRequest, Figure>,
    requested: Option<RelaxationRequest>,
    result: Option<Result<Figure, String>>,
    imbalance: f64,
    plot_area: PlotArea,
}

impl RelaxationView {
    pub fn new(wake: Wake) -> Self {
        let mut cached = None;
        let worker = WorkerHandle::new("relaxation", wake, async move |request, context| {
            solve(&mut cached, request, context).await
        });
        Self { worker, requested: None, result: None, imbalance: 0.0, plot_area: PlotArea::default() }
    }

    pub fn show(&mut self, ui: &mut Ui, flow: &Flow, epsilon: &mut f64) {
        ui.columns_const(|[left, right]| {
            EPSILON.show(left, epsilon);
            IMBALANCE.show(right, &mut self.imbalance);
        });
        let request = RelaxationRequest::of(flow, *epsilon, self.imbalance);
        if !self
            .requested
            .as_ref()
            .is_some_and(|requested| request.continues(requested) && request.time == requested.time)
        {
            self.worker.send(self.requested.insert(request).clone());
        }
        self.result = self.worker.try_receive().or(self.result.take());
        match &self.result {
            Some(Ok(figure)) => {
                ui.weak(&figure.subtitle);
                self.plot_area.show(ui, figure, &flow.case.data, &[]);
            }
            Some(Err(reason)) => banner(ui, reason),
            None => {}
        }
    }

    pub fn figure(&self, data: &[DataSet]) -> Option<Figure> {
        Some(self.plot_area.as_shown(self.result.clone()?.ok()?, data))
    }
}

/// The first system has the finite ε, and the second has ε = 0.
type SystemPair = [RelaxationSystem; 2];

async fn solve(
    cached: &mut Option<(RelaxationRequest, SystemPair)>,
    request: RelaxationRequest,
    context: &mut WorkerContext<RelaxationRequest, Figure>,
) -> Result<(), String> {
    let started = Instant::now();
    let mut pair = match cached.take().filter(|(earlier, _)| request.continues(earlier)) {
        Some((_, pair)) => pair,
        None => request.start()?,
    };
    while context.is_current().await || started.elapsed() < MAX_LATENCY {
        if request.step(&mut pair)? {
            context.reply(figure(&request, &pair));
            break;
        }
    }
    *cached = Some((request, pair));
    Ok(())
}

/// Returns the view's figure at the flow's time.
pub fn relaxation_figure(flow: &Flow, epsilon: f64) -> Result<Figure, String> {
    let request = RelaxationRequest::of(flow, epsilon, 0.0);
    let mut pair = request.start()?;
    while !request.step(&mut pair)? {}
    Ok(figure(&request, &pair))
}

fn figure(request: &RelaxationRequest, pair: &SystemPair) -> Figure {
    let [finite, limit] = pair;
    let plot = |x: &str, caption: &str, curve: &dyn Fn(&RelaxationSystem) -> _| {
        let series = vec![
            Series::line("ε = 0", curve(limit), Style::REFERENCE),
            Series::line("finite ε", curve(finite), Style::nth(1)),
        ];
        let mut plot = Plot { x: Axis::linear(x), y: Axis::linear(caption), series, ..Plot::default() };
        plot.y.range = plot.data_ranges()[1].map(|range| range.nice());
        Panel::Plot(plot)
    };
    let density = Quantity::Density;
    let mut panels =
        vec![plot("x (m)", &density.caption(&request.problem.gas), &|system| density.profile(&system.solution()))];
    for part in
        [RelaxationPart::Polytropic, RelaxationPart::Stored, RelaxationPart::Pressure, RelaxationPart::Imbalance]
    {
        panels.push(plot("x (m)", part.caption(), &|system| system.profile(part)));
    }
    panels.push(plot("t (s)", "Mean entropy ζ (J/(kg K))", &|system| system.zeta_history().clone()));
    let subtitle = format!(
        "{} · ε = {} · t = {} · distance from ε = 0: {}",
        request.problem.settings.flux.label(),
        with_unit(request.epsilon, "s"),
        with_unit(request.time, "s"),
        number(finite.distance_to(&limit.solution()), 2)
    );
    Figure { title: "Energy relaxation".to_owned(), subtitle, columns: 3, panels }
}
