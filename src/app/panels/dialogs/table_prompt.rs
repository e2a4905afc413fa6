//! Asks which columns of a table go over which plot.

use std::path::Path;

use egui::{Grid, RichText, Ui};

use super::parts::action_buttons;
use crate::app::actions::Action;
use crate::app::widgets::choice;
use crate::case::{Case, Coordinate, DataColumn, DataSet, DataTarget, ErrorBars, measured_points};
use crate::input::{Table, excerpt};
use crate::render::{Figure, Panel, Plot};

pub struct TablePrompt {
    name: String,
    table: Table,
    subject: usize,
    columns: [usize; 2],
    /// This column holds the half widths of the error bars in y.
    errors: Option<usize>,
}

/// A curve on screen that a table can be compared with.
struct Subject {
    captions: [String; 2],
    target: DataTarget,
}

/// Reads a table, and returns the action that asks which of its columns to plot.
pub fn read_table(path: &Path) -> Result<Action, String> {
    let table = Table::read(path).map_err(|error| error.to_string())?;
    let name = excerpt(&path.file_stem().unwrap_or_default().to_string_lossy());
    Ok(Action::ChooseColumns { name, table })
}

impl TablePrompt {
    pub fn new(name: String, table: Table) -> Self {
        Self { name, columns: [0, table.columns.len().min(2).saturating_sub(1)], table, subject: 0, errors: None }
    }

    pub fn show(&mut self, ui: &mut Ui, case: &Case, figures: &[Figure]) -> Option<Action> {
        let panels = figures.iter().flat_map(|figure| &figure.panels);
        let plots = panels.filter_map(|panel| if let Panel::Plot(plot) = panel { Some(plot) } else { None });
        let subjects: Vec<Subject> = plots.flat_map(subjects).collect();
        if subjects.is_empty() {
            return Some(Action::ShowError("Show a line plot first, then open the table again.".to_owned()));
        }
        ui.set_width(420.0);
        ui.heading(format!("Lay {} over a plot", self.name));
        self.subject = self.subject.min(subjects.len() - 1);
        Grid::new("table").num_columns(2).show(ui, |ui| self.choices(ui, &subjects));
        match self.data_set(case, &subjects[self.subject].target) {
            Ok((set, notes)) => {
                let kept = "They become part of the case. A unit in a column's heading, such as x (mm), is converted.";
                ui.weak(format!("{} points. {kept}", set.points.len()));
                notes.iter().chain(&self.table.notes).for_each(|note| drop(ui.weak(note)));
                action_buttons(ui, [("Add", Action::AddData(set)), ("Cancel", Action::CloseDialog)])
            }
            Err(reason) => {
                ui.label(RichText::new(reason).color(ui.visuals().error_fg_color));
                action_buttons(ui, [("Cancel", Action::CloseDialog)])
            }
        }
    }

    fn choices(&mut self, ui: &mut Ui, subjects: &[Subject]) {
        ui.label("Plot");
        let caption = |&index: &usize| subjects[index].captions[1].clone();
        choice(ui, "Plot to lay it over", &mut self.subject, 0..subjects.len(), caption);
        ui.end_row();
        let (captions, columns) = (&subjects[self.subject].captions, &self.table.columns);
        for ((caption, name), column) in captions.iter().zip(["Column for x", "Column for y"]).zip(&mut self.columns) {
            ui.label(caption);
            choice(ui, name, column, 0..columns.len(), |&column| columns[column].name.clone());
            ui.end_row();
        }
        if columns.len() > 2 {
            ui.label("Error bars");
            let options = [None].into_iter().chain((0..columns.len()).map(Some));
            let name = |column: &Option<usize>| column.map_or("None", |column| &columns[column].name).to_owned();
            choice(ui, "Column for the error bars", &mut self.errors, options, name);
        }
    }

    /// Returns the set with the notes on its units, or the reason why the case cannot take it.
    fn data_set(&self, case: &Case, target: &DataTarget) -> Result<(DataSet, Vec<String>), String> {
        let dimensions = target.dimensions(&case.resolve().map_err(|error| error.to_string())?.gas);
        let column = |index, axis: usize| DataColumn::of(&self.table, index, dimensions[axis]);
        let mut coordinates = [0, 1].map(|axis| Coordinate::new(column(self.columns[axis], axis)));
        coordinates[1].error = self.errors.map_or(ErrorBars::None, |index| ErrorBars::Column(column(index, 1)));
        coordinates.iter().zip(dimensions).try_for_each(|(coordinate, dimension)| coordinate.check_unit(dimension))?;
        let points = measured_points(&coordinates).into();
        let set = DataSet { label: self.name.clone(), target: target.clone(), points, notes: Vec::new() };
        let mut with_set = case.clone();
        with_set.data.push(set.clone());
        with_set.validate().map_err(|error| format!("The table {}.", error.message))?;
        Ok((set, coordinates.iter().filter_map(Coordinate::note).collect()))
    }
}

fn subjects(plot: &Plot) -> Vec<Subject> {
    let subject = |caption: &String, target| Subject { captions: [plot.x.label.clone(), caption.clone()], target };
    if plot.subjects.is_empty() {
        return vec![subject(&plot.y.label, DataTarget::Axes([plot.x.label.clone(), plot.y.label.clone()]))];
    }
    plot.subjects.iter().map(|(caption, target)| subject(caption, target.clone())).collect()
}
