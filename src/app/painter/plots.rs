//! Line plots: along a tube, and in the strip under a map.

use std::sync::Arc;

use super::sheet::Composer;
use crate::analysis::{Body, Curve, Probe, Quantity, along_line, wall_profile};
use crate::app::view::{Field, Tab};
use crate::render::{Axis, Plot, Range, Series, Style};
use crate::solver::{End, Solution};

impl Composer<'_> {
    pub fn tube_plots(&mut self) -> Vec<Plot> {
        let mut plots = self.bath_plots();
        if plots.is_empty() {
            plots = self.view.fields_of(self.flow).into_iter().map(|field| self.tube_plot(field)).collect();
        }
        plots.iter_mut().for_each(|plot| self.ranges.steady_plot(plot));
        plots
    }

    /// Gas models have a history each; fluxes and orders all follow the same one.
    fn bath_plots(&self) -> Vec<Plot> {
        let entrants = &self.flow.entrants;
        if entrants.iter().all(|entrant| Arc::ptr_eq(&entrant.scene, &entrants[0].scene)) {
            return self.flow.scene().histories(&self.runs).unwrap_or_default();
        }
        let each = entrants.iter().zip(&self.runs).flat_map(|(entrant, run)| {
            let plots = entrant.scene.histories(std::slice::from_ref(run)).unwrap_or_default();
            plots.into_iter().map(|plot| Plot { title: run.label.clone(), ..plot })
        });
        each.collect()
    }

    fn tube_plot(&self, field: Field) -> Plot {
        let mesh = &self.flow.problem().mesh;
        let Some(quantity) = field.quantity() else {
            let [[low, _], [high, _]] = mesh.bounds();
            let x = Axis { range: Some(Range { low, high }), ..Axis::linear("x (m)") };
            return self.plot_of(x, self.caption(field), |run| along_line(mesh, self.values(field, run)));
        };
        let mut references = self.reference_plots(quantity);
        let mut plot = references.pop().unwrap_or_else(|| self.flow.scene().profile(quantity, &[]));
        plot.series.extend(references.into_iter().flat_map(|other| other.series));
        plot.series
            .extend(self.runs.iter().map(|run| Series::line(&run.label, quantity.profile(run.solution), run.style)));
        self.haunted(plot, |ghost| Some(quantity.profile(ghost)))
    }

    /// One for each gas model that has a reference. That takes its time and its shock's place from a run,
    /// so it is given one of its own that has not stopped, if there is one.
    fn reference_plots(&self, quantity: Quantity) -> Vec<Plot> {
        let entrants = &self.flow.entrants;
        let mut order: Vec<usize> =
            (0..entrants.len()).filter(|&run| entrants[run].scene.reference.is_some()).collect();
        order.sort_by_key(|&run| (entrants[run].variant.model, self.flow.shown.runs[run].stop.is_some()));
        order.dedup_by_key(|run| entrants[*run].variant.model);
        let plot = |run: usize| {
            let mut plot = entrants[run].scene.profile(quantity, &self.runs[run..=run]);
            plot.series.retain(|series| series.label != self.runs[run].label);
            plot
        };
        order.into_iter().map(plot).collect()
    }

    pub fn strip_plot(&self, tab: Tab) -> Option<Plot> {
        let field = self.view.fields_of(self.flow)[0];
        let quantity = field.quantity().unwrap_or(Quantity::Pressure);
        match tab {
            Tab::Results | Tab::Guarantees => None,
            Tab::StagnationLine => {
                let plot = self.flow.scene().stagnation_line(quantity, &self.runs)?;
                Some(self.haunted(plot, |ghost| Some(Body::of(&ghost.problem)?.stagnation_line(quantity, ghost))))
            }
            Tab::Wall => {
                let pressure = |solution| wall_profile(Quantity::Pressure, solution);
                let plot = self.flow.scene().wall_pressure(&self.runs).unwrap_or_else(|| {
                    let caption = self.caption(Field::Quantity(Quantity::Pressure));
                    self.plot_of(Axis::linear("x (m)"), caption, |run| pressure(self.runs[run].solution))
                });
                Some(self.haunted(plot, |ghost| Some(wall_profile(Quantity::Pressure, ghost))))
            }
            Tab::Residual => {
                let End::Steady { residual_drop } = self.flow.case.solver.end else { return None };
                let plot =
                    self.plot_of(Axis::linear("Step"), String::new(), |run| self.flow.entrants[run].residuals.clone());
                let range = Some(Range { low: residual_drop, high: 1.0 });
                Some(Plot { y: Axis { range, ..Axis::log("Residual") }, ..plot })
            }
            Tab::Probe => {
                let [from, to] = self.view.probe_of(self.flow.problem());
                let along =
                    |solution: &Solution, values: Vec<f64>| Probe::new(solution.mesh(), from, to).curve(&values);
                let x = Axis::linear("Distance along the probe (m)");
                let plot =
                    self.plot_of(x, self.caption(field), |run| along(self.runs[run].solution, self.values(field, run)));
                Some(self.haunted(plot, |ghost| Some(along(ghost, field.quantity()?.field(ghost)))))
            }
        }
    }

    pub fn caption(&self, field: Field) -> String {
        field.caption(&self.flow.problem().gas)
    }

    fn plot_of(&self, x: Axis, caption: String, curve: impl Fn(usize) -> Curve) -> Plot {
        let series = self.runs.iter().enumerate().map(|(index, run)| Series::line(&run.label, curve(index), run.style));
        Plot { x, y: Axis::linear(caption), series: series.collect(), ..Plot::default() }
    }

    /// Puts the pinned curves behind the others.
    fn haunted(&self, mut plot: Plot, curve: impl Fn(&Solution) -> Option<Curve>) -> Plot {
        let ghosts = self.ghosts.iter().filter_map(|ghost| Some(Series::line("pinned", curve(ghost)?, Style::GHOST)));
        plot.series.splice(0..0, ghosts);
        plot
    }
}
