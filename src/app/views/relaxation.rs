//! The paper's relaxation system at a finite ε, beside the mixture that it tends to.

use std::sync::Arc;
use std::time::{Duration, Instant};

use egui::Ui;

use crate::analysis::{Quantity, RelaxationPart, RelaxationSystem, number, with_unit};
use crate::app::figure::{FigureView, Overlay};
use crate::app::layout::banner;
use crate::app::widgets::Control;
use crate::input::Dimension;
use crate::render::{Axis, Figure, Panel, Plot, Series, Style};
use crate::solver::Problem;
use crate::worker::{Clerk, Desk, Flow, Wake};

/// How long an answer may take before a newer order displaces it.
const PATIENCE: Duration = Duration::from_millis(400);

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
    tip: "Moves this share of eₛ into eᵣ at the start, so that even a uniform gas has something to relax.",
    ..EPSILON
};

#[derive(Clone)]
struct Order {
    problem: Arc<Problem>,
    epsilon: f64,
    imbalance: f64,
    time: f64,
}

impl Order {
    /// Whether a system that was solved for `earlier` can go on to serve this order.
    fn continues(&self, earlier: &Self) -> bool {
        Arc::ptr_eq(&self.problem, &earlier.problem)
            && (self.epsilon, self.imbalance) == (earlier.epsilon, earlier.imbalance)
            && self.time >= earlier.time
    }
}

pub struct Relaxation {
    desk: Desk<Order, Figure>,
    ordered: Option<Order>,
    answer: Option<Result<Figure, String>>,
    imbalance: f64,
    view: FigureView,
}

impl Relaxation {
    pub fn new(wake: Wake) -> Self {
        let mut kept = None;
        let desk = Desk::new("relaxation", wake, move |order, clerk| solve(&mut kept, order, clerk));
        Self { desk, ordered: None, answer: None, imbalance: 0.0, view: FigureView::default() }
    }

    pub fn show(&mut self, ui: &mut Ui, flow: &Flow, epsilon: &mut f64, overlays: &[Overlay]) {
        ui.columns_const(|[left, right]| {
            EPSILON.show(left, epsilon);
            IMBALANCE.show(right, &mut self.imbalance);
        });
        // These fluxes are for the mixture itself, and have no relaxation to show.
        let mut problems = flow.shown.runs.iter().map(|run| &run.solution.problem);
        let problem =
            problems.rfind(|problem| !problem.settings.flux.is_perfect_gas()).unwrap_or(flow.problem()).clone();
        let order = Order {
            problem,
            epsilon: *epsilon * flow.clock.end(),
            imbalance: self.imbalance,
            time: flow.shown.position,
        };
        if !self.ordered.as_ref().is_some_and(|ordered| order.continues(ordered) && order.time == ordered.time) {
            self.desk.order(self.ordered.insert(order).clone());
        }
        self.answer = self.desk.answer().or(self.answer.take());
        match &self.answer {
            Some(Ok(figure)) => {
                ui.weak(&figure.subtitle);
                self.view.show(ui, figure, overlays, &[]);
            }
            Some(Err(reason)) => banner(ui, reason),
            None => {}
        }
    }

    pub fn figure(&self, overlays: &[Overlay]) -> Option<Figure> {
        Some(self.view.as_shown(self.answer.clone()?.ok()?, overlays))
    }
}

/// The system at ε, and at 0.
type Pair = [RelaxationSystem; 2];

fn solve(kept: &mut Option<(Order, Pair)>, order: Order, clerk: &mut Clerk<Order, Figure>) -> Result<(), String> {
    let started = Instant::now();
    let start = |epsilon| {
        let mut system = RelaxationSystem::new(order.problem.clone(), epsilon).map_err(|error| error.to_string())?;
        system.start_off_equilibrium(order.imbalance);
        Ok::<_, String>(system)
    };
    let mut pair = match kept.take().filter(|(earlier, _)| order.continues(earlier)) {
        Some((_, pair)) => pair,
        None => [start(order.epsilon)?, start(0.0)?],
    };
    let behind = |pair: &Pair| pair.iter().any(|system| system.time() < order.time);
    while behind(&pair) && (started.elapsed() < PATIENCE || clerk.is_wanted()) {
        pair.iter_mut().try_for_each(|system| system.step_towards(order.time)).map_err(|error| error.to_string())?;
    }
    if !behind(&pair) {
        clerk.answer(figure(&order, &pair));
    }
    *kept = Some((order, pair));
    Ok(())
}

fn figure(order: &Order, pair: &Pair) -> Figure {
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
        vec![plot("x (m)", &density.caption(&order.problem.gas), &|system| density.profile(&system.solution()))];
    for part in
        [RelaxationPart::Polytropic, RelaxationPart::Stored, RelaxationPart::Pressure, RelaxationPart::Imbalance]
    {
        panels.push(plot("x (m)", part.caption(), &|system| system.profile(part)));
    }
    panels.push(plot("t (s)", "Mean entropy ζ (J/(kg K))", &|system| system.zeta_history().clone()));
    let subtitle = format!(
        "{} · ε = {} · t = {} · distance from ε = 0: {}",
        order.problem.settings.flux.label(),
        with_unit(order.epsilon, "s"),
        with_unit(order.time, "s"),
        number(finite.distance_to(&limit.solution()), 2)
    );
    Figure { title: "Energy relaxation".to_owned(), subtitle, columns: 3, panels }
}
