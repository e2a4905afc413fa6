//! Builds the line plots: those along a tube, and that of the lower panel.

use std::sync::Arc;

use super::builder::FigureBuilder;
use crate::analysis::{Body, Curve, Probe, Quantity, along_line, wall_profile};
use crate::app::state::{PlotField, Tab};
use crate::render::{Axis, Plot, Range, Series, Style};
use crate::solver::{End, Solution};

impl FigureBuilder<'_> {
    pub fn tube_plots(&mut self) -> Vec<Plot> {
        let mut plots = self.heat_bath_plots();
        if plots.is_empty() {
            plots = self.view.fields_of(self.flow).into_iter().map(|field| self.tube_plot(field)).collect();
        }
        plots.iter_mut().for_each(|plot| self.ranges.fit_plot(plot));
        plots
    }

    /// Each gas model has its own history, whereas all fluxes and orders follow the same one.
    fn heat_bath_plots(&self) -> Vec<Plot> {
        let infos = &self.flow.runs;
        if infos.iter().all(|info| Arc::ptr_eq(&info.scene, &infos[0].scene)) {
            return self.flow.scene().histories(&self.runs).unwrap_or_default();
        }
        let each = infos.iter().zip(&self.runs).flat_map(|(info, run)| {
            let plots = info.scene.histories(std::slice::from_ref(run)).unwrap_or_default();
            plots.into_iter().map(|plot| Plot { title: run.label.clone(), ..plot })
        });
        each.collect()
    }

    fn tube_plot(&self, field: PlotField) -> Plot {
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
        self.with_pinned(plot, |pinned| Some(quantity.profile(pinned)))
    }

    /// Returns a plot for each gas model that has a reference solution. The reference takes its time and its shock
    /// position from a run, so it is given one with that model, and if possible one that has not failed.
    fn reference_plots(&self, quantity: Quantity) -> Vec<Plot> {
        let infos = &self.flow.runs;
        let mut chosen: Vec<usize> = (0..infos.len()).filter(|&run| infos[run].scene.reference.is_some()).collect();
        chosen.sort_by_key(|&run| (infos[run].variant.model, self.flow.shown.snapshots[run].failure.is_some()));
        chosen.dedup_by_key(|run| infos[*run].variant.model);
        let plot = |run: usize| {
            let mut plot = infos[run].scene.profile(quantity, &self.runs[run..=run]);
            plot.series.retain(|series| series.label != self.runs[run].label);
            plot
        };
        chosen.into_iter().map(plot).collect()
    }

    pub fn lower_plot(&self, tab: Tab) -> Option<Plot> {
        let field = self.view.fields_of(self.flow)[0];
        let quantity = field.quantity().unwrap_or(Quantity::Pressure);
        match tab {
            Tab::Results | Tab::Guarantees => None,
            Tab::StagnationLine => {
                let plot = self.flow.scene().stagnation_line(quantity, &self.runs)?;
                Some(
                    self.with_pinned(plot, |pinned| Some(Body::of(&pinned.problem)?.stagnation_line(quantity, pinned))),
                )
            }
            Tab::Wall => {
                let pressure = |solution| wall_profile(Quantity::Pressure, solution);
                let plot = self.flow.scene().wall_pressure(&self.runs).unwrap_or_else(|| {
                    let caption = self.caption(PlotField::Quantity(Quantity::Pressure));
                    self.plot_of(Axis::linear("x (m)"), caption, |run| pressure(self.runs[run].solution))
                });
                Some(self.with_pinned(plot, |pinned| Some(wall_profile(Quantity::Pressure, pinned))))
            }
            Tab::Residual => {
                let End::Steady { residual_drop } = self.flow.case.solver.end else { return None };
                let plot =
                    self.plot_of(Axis::linear("Step"), String::new(), |run| self.flow.runs[run].residuals.clone());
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
                Some(self.with_pinned(plot, |pinned| Some(along(pinned, field.quantity()?.field(pinned)))))
            }
        }
    }

    fn plot_of(&self, x: Axis, caption: String, curve: impl Fn(usize) -> Curve) -> Plot {
        let series = self.runs.iter().enumerate().map(|(index, run)| Series::line(&run.label, curve(index), run.style));
        Plot { x, y: Axis::linear(caption), series: series.collect(), ..Plot::default() }
    }

    /// Puts the pinned curves behind the others.
    fn with_pinned(&self, mut plot: Plot, curve: impl Fn(&Solution) -> Option<Curve>) -> Plot {
        let pinned =
            self.pinned.iter().filter_map(|solution| Some(Series::line("pinned", curve(solution)?, Style::BACKGROUND)));
        plot.series.splice(0..0, pinned);
        plot
    }
}
