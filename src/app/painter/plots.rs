//! Builds the line plots: those along a tube, and those of the lower panel.

use super::builder::FigureBuilder;
use crate::analysis::{Along, Curve, FieldGroup, Probe, Quantity, along_line};
use crate::app::state::{PlotField, Tab};
use crate::render::{Axis, Plot, Plotter, Range, Series};
use crate::solver::End;

impl FigureBuilder<'_> {
    pub fn plotter(&self) -> Plotter<'_> {
        Plotter {
            references: self.flow.runs.iter().map(|info| info.scene.reference.as_ref()).collect(),
            data: &self.flow.case.data,
            pinned: &self.pinned,
            ..Plotter::new(self.flow.scene(), &self.runs)
        }
    }

    pub fn tube_plots(&mut self) -> Vec<Plot> {
        let plotter = self.plotter();
        let mut plots: Vec<Plot> = if self.flow.scene().is_heat_bath() {
            let fields = plotter.with_measured_fields(Along::Time, plotter.heat_bath_fields());
            fields.into_iter().map(|field| plotter.plot(Along::Time, field)).collect()
        } else {
            self.view.fields_of(self.flow).into_iter().map(|field| self.tube_plot(field)).collect()
        };
        plots.iter_mut().for_each(|plot| self.ranges.fit_plot(plot));
        plots
    }

    fn tube_plot(&self, field: PlotField) -> Plot {
        if let Some(quantity) = field.quantity() {
            return self.plotter().plot(Along::X, FieldGroup::One(quantity));
        }
        let mesh = &self.flow.problem().mesh;
        let [[low, _], [high, _]] = mesh.bounds();
        let x = Axis { range: Some(Range { low, high }), ..Axis::linear(Along::X.caption()) };
        self.plot_of(x, self.caption(field), |run| along_line(mesh, self.values(field, run)))
    }

    pub fn lower_plots(&self, tab: Tab) -> Vec<Plot> {
        if let (Tab::Residual, End::Steady { residual_drop }) = (tab, self.flow.case.solver.end) {
            let plot = self.plot_of(Axis::linear("Step"), String::new(), |run| self.flow.runs[run].residuals.clone());
            let range = Some(Range { low: residual_drop, high: 1.0 });
            return vec![Plot { y: Axis { range, ..Axis::log("Residual") }, ..plot }];
        }
        let Some(along) = self.view.line_of(tab, self.flow) else { return Vec::new() };
        let mapped = self.view.fields_of(self.flow)[0];
        if let (Along::Probe([from, to]), PlotField::EntropyProduction) = (along, mapped) {
            let curve =
                |run: usize| Probe::new(self.runs[run].solution.mesh(), from, to).curve(&self.values(mapped, run));
            return vec![self.plot_of(Axis::linear(along.caption()), self.caption(mapped), curve)];
        }
        let quantity = mapped.quantity().filter(|_| along != Along::Wall).unwrap_or(Quantity::Pressure);
        let plotter = self.plotter();
        let fields = plotter.with_measured_fields(along, vec![FieldGroup::One(quantity)]);
        fields.into_iter().map(|field| plotter.plot(along, field)).collect()
    }

    fn plot_of(&self, x: Axis, caption: String, curve: impl Fn(usize) -> Curve) -> Plot {
        let series = self.runs.iter().enumerate().map(|(index, run)| Series::line(&run.label, curve(index), run.style));
        Plot { x, y: Axis::linear(caption), series: series.collect(), ..Plot::default() }
    }
}
