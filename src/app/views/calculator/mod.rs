//! The gas calculator: equilibrium against temperature, and the jumps across a shock against its speed.

mod controls;
mod inputs;
mod results;
mod table;

use egui::style::ScrollStyle;
use egui::{Align, Layout, ScrollArea, Ui, vec2};

use self::inputs::Inputs;
use self::results::Results;
use crate::app::actions::Action;
use crate::app::platform::{Wake, WorkerHandle};
use crate::app::plot::PlotArea;
use crate::app::widgets::banner;
use crate::case::DataSet;
use crate::render::Figure;
use crate::worker::Flow;

/// Below this the plots would be too flat to read, and the page scrolls instead.
const MIN_PLOT_HEIGHT: f32 = 200.0;

pub struct Calculator {
    worker: WorkerHandle<Inputs, Results>,
    /// The inputs start from the open case when the view is first shown.
    inputs: Option<Inputs>,
    /// These are for the last inputs that were valid.
    results: Option<Results>,
    error: Option<String>,
    plot_area: PlotArea,
    shows_composition: bool,
}

impl Calculator {
    pub fn new(wake: Wake) -> Self {
        let worker = WorkerHandle::new("calculator", wake, async |inputs: Inputs, context| {
            context.reply(Results::of(&inputs)?);
            Ok(())
        });
        Self {
            worker,
            inputs: None,
            results: None,
            error: None,
            plot_area: PlotArea::default(),
            shows_composition: false,
        }
    }

    pub fn show(&mut self, ui: &mut Ui, flow: &Flow) -> Option<Action> {
        match self.worker.try_receive() {
            Some(Ok(results)) => (self.results, self.error) = (Some(results), None),
            Some(Err(error)) => self.error = Some(error),
            None => {}
        }
        let before = self.inputs.clone();
        let inputs = self.inputs.get_or_insert_with(|| Inputs::of(flow));
        let (height, mut action) = (ui.available_rect_before_wrap().height(), None);
        // A floating scroll bar would give no hint of the table below.
        ui.spacing_mut().scroll = ScrollStyle::thin();
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            let top = ui.cursor().top();
            let behind = self.results.as_ref().and_then(|results| results.behind_shock);
            if controls::show(ui, inputs, flow.case.gas.set.as_ref(), behind) {
                action = Some(Action::RunShock { gas: inputs.ahead.clone(), speed: inputs.speed });
            }
            self.error.iter().for_each(|error| banner(ui, error));
            let Some(results) = &self.results else { return };
            let space = height - (ui.cursor().top() - top) - table::HEIGHT - 3.0 * ui.spacing().item_spacing.y;
            ui.allocate_ui_with_layout(
                vec2(ui.available_width(), space.max(MIN_PLOT_HEIGHT)),
                Layout::top_down(Align::Min),
                |ui| self.plot_area.panes(ui, &results.figure, &[], &flow.case.data),
            );
            table::show(ui, results, &mut self.shows_composition);
        });
        if before.as_ref() != Some(inputs) {
            self.worker.send(inputs.clone());
        }
        action
    }

    pub fn figure(&self, data: &[DataSet]) -> Option<Figure> {
        Some(self.plot_area.as_shown(self.results.as_ref()?.figure.clone(), data))
    }

    /// Returns the commands that print the table.
    pub fn commands(&self) -> Option<Vec<Vec<String>>> {
        Some(self.inputs.as_ref()?.commands())
    }
}

/// Returns the figure that the calculator opens on.
pub fn calculator_figure(flow: &Flow) -> Result<Figure, String> {
    Ok(Results::of(&Inputs::of(flow))?.figure)
}
