//! Choosing which columns of a table go over which plot.

use std::path::Path;

use egui::{Grid, Ui};

use super::Subject;
use crate::app::App;
use crate::app::dialogs::Dialog;
use crate::app::figure::Overlay;
use crate::app::widgets::choice;
use crate::input::{Dimension, Table};
use crate::render::{Axis, Panel, Plot, Series, Style};

pub struct TablePrompt {
    name: String,
    table: Table,
    plot: usize,
    columns: [usize; 2],
}

impl TablePrompt {
    pub fn read(path: &Path) -> Result<Self, String> {
        let table = Table::read(path).map_err(|error| error.to_string())?;
        let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        Ok(Self { name, columns: [0, table.columns.len().min(2).saturating_sub(1)], table, plot: 0 })
    }

    fn overlay(&self, plot: &Plot) -> Overlay {
        let values = |column: usize, axis| self.table.columns[column].si(dimension(axis));
        let pairs = values(self.columns[0], &plot.x).into_iter().zip(values(self.columns[1], &plot.y));
        let points = pairs.filter_map(|(x, y)| Some([x?, y?])).collect();
        Overlay::new(plot, Series::points(self.name.clone(), points, Style::MEASURED))
    }
}

/// What an axis measures, going by the unit at the end of its label.
fn dimension(axis: &Axis) -> Dimension {
    use Dimension::{Density, Length, Number, Pressure, SpecificEnergy, Speed, Temperature, Time};
    let dimensions = [Length, Time, Pressure, Temperature, Density, Speed, SpecificEnergy];
    dimensions.into_iter().find(|dimension| axis.label.ends_with(&format!("({})", dimension.unit()))).unwrap_or(Number)
}

impl App {
    pub(in crate::app) fn table_prompt(&mut self, ui: &mut Ui, mut prompt: TablePrompt) {
        let figures = [Subject::Stage, Subject::Strip].map(|subject| self.figure(subject));
        let panels = figures.iter().flatten().flat_map(|figure| &figure.panels);
        let plots: Vec<&Plot> =
            panels.filter_map(|panel| if let Panel::Plot(plot) = panel { Some(plot) } else { None }).collect();
        if plots.is_empty() {
            self.dialog = Some(Dialog::Failure("Show a line plot first, then open the table again.".to_owned()));
            return;
        }
        ui.set_width(420.0);
        ui.heading(format!("Lay {} over a plot", prompt.name));
        prompt.plot = prompt.plot.min(plots.len() - 1);
        Grid::new("table").num_columns(2).show(ui, |ui| {
            ui.label("Plot");
            choice(ui, "Plot to lay it over", &mut prompt.plot, 0..plots.len(), |&plot| plots[plot].y.label.clone());
            ui.end_row();
            let (plot, columns) = (plots[prompt.plot], &prompt.table.columns);
            for ((axis, name), column) in
                [(&plot.x, "Column for x"), (&plot.y, "Column for y")].into_iter().zip(&mut prompt.columns)
            {
                ui.label(&axis.label);
                choice(ui, name, column, 0..columns.len(), |&column| columns[column].name.clone());
                ui.end_row();
            }
        });
        let overlay = prompt.overlay(plots[prompt.plot]);
        ui.weak(format!(
            "{} points. A unit in a column's heading, such as x (mm), is converted.",
            overlay.series.points.len()
        ));
        prompt.table.notes.iter().for_each(|note| drop(ui.weak(note)));
        match ui.horizontal(|ui| ["Add", "Cancel"].map(|label| ui.button(label).clicked())).inner {
            [true, _] => self.overlays.push(overlay),
            [_, true] => {}
            _ => self.dialog = Some(Dialog::Table(prompt)),
        }
    }
}
