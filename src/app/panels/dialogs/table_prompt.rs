//! Asks which columns of a table go over which plot.

use std::path::Path;

use egui::{Grid, Ui};

use super::parts::action_buttons;
use crate::app::actions::Action;
use crate::app::plot::TableOverlay;
use crate::app::widgets::choice;
use crate::input::{Dimension, Table};
use crate::render::{Axis, Figure, Panel, Plot, Series, Style};

pub struct TablePrompt {
    name: String,
    table: Table,
    plot: usize,
    columns: [usize; 2],
}

/// Reads a table, and returns the action that asks which of its columns to plot.
pub fn read_table(path: &Path) -> Result<Action, String> {
    let table = Table::read(path).map_err(|error| error.to_string())?;
    let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    Ok(Action::ChooseColumns { name, table })
}

impl TablePrompt {
    pub fn new(name: String, table: Table) -> Self {
        Self { name, columns: [0, table.columns.len().min(2).saturating_sub(1)], table, plot: 0 }
    }

    pub fn show(&mut self, ui: &mut Ui, figures: &[Figure]) -> Option<Action> {
        let panels = figures.iter().flat_map(|figure| &figure.panels);
        let plots: Vec<&Plot> =
            panels.filter_map(|panel| if let Panel::Plot(plot) = panel { Some(plot) } else { None }).collect();
        if plots.is_empty() {
            return Some(Action::ShowError("Show a line plot first, then open the table again.".to_owned()));
        }
        ui.set_width(420.0);
        ui.heading(format!("Lay {} over a plot", self.name));
        self.plot = self.plot.min(plots.len() - 1);
        Grid::new("table").num_columns(2).show(ui, |ui| {
            ui.label("Plot");
            choice(ui, "Plot to lay it over", &mut self.plot, 0..plots.len(), |&plot| plots[plot].y.label.clone());
            ui.end_row();
            let (plot, columns) = (plots[self.plot], &self.table.columns);
            for ((axis, name), column) in
                [(&plot.x, "Column for x"), (&plot.y, "Column for y")].into_iter().zip(&mut self.columns)
            {
                ui.label(&axis.label);
                choice(ui, name, column, 0..columns.len(), |&column| columns[column].name.clone());
                ui.end_row();
            }
        });
        let overlay = self.overlay(plots[self.plot]);
        ui.weak(format!(
            "{} points. A unit in a column's heading, such as x (mm), is converted.",
            overlay.series.points.len()
        ));
        self.table.notes.iter().for_each(|note| drop(ui.weak(note)));
        let axes = [&plots[self.plot].x, &plots[self.plot].y].into_iter().zip(self.columns);
        axes.filter_map(|(axis, column)| self.table.columns[column].wrong_unit_note(dimension(axis)))
            .for_each(|note| drop(ui.weak(note)));
        action_buttons(ui, [("Add", Action::AddTable(overlay)), ("Cancel", Action::CloseDialog)])
    }

    fn overlay(&self, plot: &Plot) -> TableOverlay {
        let values = |column: usize, axis| self.table.columns[column].si(dimension(axis));
        let pairs = values(self.columns[0], &plot.x).into_iter().zip(values(self.columns[1], &plot.y));
        let points = pairs.filter_map(|(x, y)| Some([x?, y?])).collect();
        TableOverlay::new(plot, Series::points(self.name.clone(), points, Style::MEASURED))
    }
}

/// Infers what an axis measures from the unit at the end of its label.
fn dimension(axis: &Axis) -> Dimension {
    use Dimension::{Density, Length, Number, Pressure, SpecificEnergy, Speed, Temperature, Time};
    let dimensions = [Length, Time, Pressure, Temperature, Density, Speed, SpecificEnergy];
    dimensions.into_iter().find(|dimension| axis.label.ends_with(&format!("({})", dimension.unit()))).unwrap_or(Number)
}
