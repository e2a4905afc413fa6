//! The side panel, which edits the case.

mod boundaries;
mod gas;
mod shape;
mod solver;
mod states;

use egui::{CollapsingHeader, RichText, ScrollArea, Ui};

pub use self::gas::allow_reactions;
use super::look;
use super::picture::Picture;
use super::view::Lineup;
use crate::case::{Case, MeshKind};

pub fn show(ui: &mut Ui, case: &mut Case, lineup: &Lineup, picture: Option<&Picture>) {
    let flow = picture.and_then(|picture| picture.frame.flow.as_deref());
    let problem = flow.map(|flow| flow.problem().as_ref());
    let imported = matches!(case.mesh.kind, MeshKind::File { .. });
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        // Room for the scroll bar, so that it never lies over a field.
        ui.set_width(ui.available_width() - 6.0);
        if !case.description.is_empty() {
            ui.label(RichText::new(&case.description).small().weak());
        }
        ui.push_id(case.title.clone(), |ui| {
            if imported {
                section(ui, "Boundaries", true, |ui| boundaries::show(ui, case));
            }
            states::show(ui, case, problem);
            if matches!(case.mesh.kind, MeshKind::Body { .. }) {
                section(ui, "Body", true, |ui| shape::body(ui, case));
            }
            let damkohler = picture.and_then(|picture| picture.sheet.damkohler);
            section(ui, "Gas", true, |ui| gas::show(ui, case, lineup, damkohler));
            section(ui, "Mesh", true, |ui| shape::mesh(ui, case, problem));
            section(ui, "Solver", false, |ui| solver::show(ui, case, lineup));
            if !imported {
                section(ui, "Boundaries", false, |ui| boundaries::show(ui, case));
            }
        });
    });
}

fn section(ui: &mut Ui, title: &str, open: bool, contents: impl FnOnce(&mut Ui)) {
    ui.separator();
    CollapsingHeader::new(look::strong(title)).default_open(open).show_unindented(ui, contents);
}

/// The controls of a section that most lectures do not need.
fn fold(ui: &mut Ui, title: &str, contents: impl FnOnce(&mut Ui)) {
    CollapsingHeader::new(RichText::new(title).small().weak()).show_unindented(ui, contents);
}
