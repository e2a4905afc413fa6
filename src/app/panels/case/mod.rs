//! The case panel, at the left of the window, edits the case.

mod boundaries;
mod data;
mod gas;
mod gauges;
mod sections;
mod shape;
mod sliders;
mod solver;
mod states;

use egui::{Button, RichText, ScrollArea, Ui};

use self::sections::section;
use crate::app::actions::{Action, NamedAction};
use crate::app::painter::Picture;
use crate::app::state::{Comparison, Document, ViewKind};
use crate::app::theme;
use crate::case::{Case, MeshKind};

pub struct CasePanel<'a> {
    pub document: &'a mut Document,
    pub comparison: &'a Comparison,
    pub picture: Option<&'a Picture>,
}

impl CasePanel<'_> {
    pub fn show(self, ui: &mut Ui) -> Option<Action> {
        let opens_gallery = title_button(ui, self.document);
        let action = sections(ui, &mut self.document.case, self.comparison, self.picture);
        opens_gallery.then(|| NamedAction::Gallery.into()).or(action)
    }
}

/// Returns whether it was clicked.
fn title_button(ui: &mut Ui, document: &Document) -> bool {
    let title = if document.case.title.is_empty() { document.stem() } else { document.case.title.clone() };
    let button =
        Button::new(RichText::new(title).font(theme::bold(15.0))).right_text(RichText::new("Cases").small()).wrap();
    let button = ui.add(button.min_size(egui::vec2(ui.available_width() - 6.0, 30.0)));
    button.accessible_name("Choose a case").on_hover_text("Choose another case (G)").clicked()
}

fn sections(ui: &mut Ui, case: &mut Case, comparison: &Comparison, picture: Option<&Picture>) -> Option<Action> {
    let flow = picture.and_then(Picture::flow);
    let problem = flow.map(|flow| flow.problem().as_ref());
    let imported = matches!(case.mesh.kind, MeshKind::File { .. });
    let mut action = None;
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        // The margin keeps the scroll bar from lying over a field.
        ui.set_width(ui.available_width() - 6.0);
        if !case.description.is_empty() {
            ui.label(RichText::new(&case.description).small().weak());
        }
        ui.push_id(case.title.clone(), |ui| {
            if imported {
                section(ui, "Boundaries", true, |ui| boundaries::show(ui, case));
            }
            let kind = picture.map(|picture| picture.content.kind);
            match kind {
                Some(ViewKind::Explorer | ViewKind::Calculator) => {}
                _ if case.view.sliders.is_empty() => boundaries::back_pressures(ui, case, problem),
                _ => sliders::show(ui, case, problem),
            }
            // A heat bath has no use for a velocity, a mesh, a scheme or boundaries.
            let is_heat_bath = flow.is_some_and(|flow| flow.scene().is_heat_bath());
            match kind {
                Some(ViewKind::Explorer) => drop(ui.small("The explorer has states of its own, above its plots.")),
                Some(ViewKind::Calculator) => {
                    return drop(ui.small("The calculator has a gas of its own, above its plots."));
                }
                _ => states::show(ui, case, problem, is_heat_bath),
            }
            if matches!(case.mesh.kind, MeshKind::Body { .. }) {
                section(ui, "Body", true, |ui| shape::body(ui, case));
            }
            let damkohler = picture.and_then(|picture| picture.content.damkohler);
            section(ui, "Gas", true, |ui| action = gas::show(ui, case, comparison, damkohler));
            if !is_heat_bath {
                section(ui, "Mesh", case.view.sliders.is_empty(), |ui| shape::mesh(ui, case, problem));
            }
            if !case.gauges.is_empty() {
                section(ui, "Gauges", true, |ui| gauges::show(ui, case, problem.map(|problem| &*problem.mesh)));
            }
            if !case.data.is_empty() {
                section(ui, "Measured data", true, |ui| data::show(ui, case));
            }
            section(ui, "Solver", false, |ui| {
                if is_heat_bath { solver::end(ui, case) } else { solver::show(ui, case, comparison) }
            });
            if !imported && !is_heat_bath {
                section(ui, "Boundaries", false, |ui| boundaries::show(ui, case));
            }
            if !case.view.sliders.is_empty() {
                boundaries::back_pressures(ui, case, problem);
            }
        });
    });
    action
}
