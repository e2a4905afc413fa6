//! Edits the scheme and its time step.

use egui::Ui;

use crate::app::state::{Comparison, order_label};
use crate::app::widgets::{CFL, Control, RELAXATION_GAMMA, caption, choice, switch};
use crate::case::Case;
use crate::flux::Flux;
use crate::input::Dimension;
use crate::solver::{End, Integrator, Limiter, Order};

pub fn show(ui: &mut Ui, case: &mut Case, comparison: &Comparison) {
    let solver = &mut case.solver;
    if !matches!(comparison, Comparison::Fluxes(_)) {
        ui.horizontal(|ui| {
            caption(ui, "Flux");
            choice(ui, "Flux of every run", &mut solver.flux, Flux::ALL, |flux| flux.label().to_owned());
        });
    }
    let compares_limiters = matches!(comparison, Comparison::Limiters(_));
    if !matches!(comparison, Comparison::Orders(_)) && !compares_limiters {
        let orders = [Order::First, Order::Second].map(|order| (order, order_label(order)));
        solver.change_scheme(|solver| {
            switch(ui, &mut solver.order, orders);
        });
    }
    if solver.order == Order::Second && !compares_limiters || matches!(comparison, Comparison::Orders(_)) {
        limiter(ui, &mut solver.limiter);
    }
    let has_second_order =
        solver.order == Order::Second || compares_limiters || matches!(comparison, Comparison::Orders(_));
    if has_second_order && !solver.is_steady() {
        solver.change_scheme(|solver| integrator(ui, &mut solver.integrator));
    }
    match &mut solver.time_step {
        Some(step) => duration("Time step", "Step", "Fixed, in place of a CFL number.").show(ui, step),
        None => CFL.show(ui, &mut solver.cfl),
    };
    RELAXATION_GAMMA.show(ui, &mut solver.gamma);
    end(ui, case);
}

pub fn end(ui: &mut Ui, case: &mut Case) {
    let solver = &mut case.solver;
    match &mut solver.end {
        End::Time(end) => {
            duration("End time", "End", "Where the run stops. Playback takes as long whatever it is.").show(ui, end);
        }
        End::Steady { residual_drop } => {
            let control = Control {
                name: "Residual drop",
                symbol: "Drop",
                dimension: Dimension::Number,
                range: [1e-12, 1e-2],
                log: true,
                tip: "The run has converged when its residual has fallen by this factor.",
            };
            control.show(ui, residual_drop);
            ui.checkbox(&mut solver.accelerate, "Accelerate").on_hover_text(
                "Off, the run takes explicit local time steps, as the paper does. The answer is the same.",
            );
        }
    }
}

fn limiter(ui: &mut Ui, chosen: &mut Option<Limiter>) {
    let row = ui.horizontal(|ui| {
        caption(ui, "Limiter");
        let options = [None].into_iter().chain(Limiter::ALL.map(Some));
        choice(ui, "Slope limiter", chosen, options, |limiter| limiter.map_or("default", Limiter::name).to_owned());
    });
    let usual = "Van Leer's on a grid, and Michalak and Ollivier-Gooch's on other meshes.";
    row.response.on_hover_text(chosen.map_or(usual, Limiter::description));
}

fn integrator(ui: &mut Ui, chosen: &mut Integrator) {
    let row = ui.horizontal(|ui| {
        caption(ui, "In time");
        choice(ui, "Integrator", chosen, Integrator::ALL, |integrator| integrator.name().to_owned());
    });
    row.response.on_hover_text(
        "Heun's method solves every face twice in a step. Hancock's solves it once, and takes longer steps.",
    );
}

pub fn duration<'a>(name: &'a str, symbol: &'a str, tip: &'a str) -> Control<'a> {
    Control { name, symbol, dimension: Dimension::Time, range: [1e-7, 10.0], log: true, tip }
}
