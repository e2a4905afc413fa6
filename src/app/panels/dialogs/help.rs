//! The help sheet, which lists the keys and gestures.

use egui::{Grid, Ui};

use super::parts::dialog_page;
use crate::app::actions::BINDINGS;
use crate::app::theme;

const POINTER_HELP: [(&str, &str); 9] = [
    ("1 to 5", "Show or hide a flux, order or gas model"),
    ("Tab, arrows, Enter", "Reach any control, move it, press it"),
    ("Wheel, or + and −", "Zoom a plot or map"),
    ("Drag, or arrows", "Move it"),
    ("Double click, or 0", "Show all of it"),
    ("Click, or Enter", "Explore a face, or follow the gas"),
    ("Drag a ring", "Move a diaphragm, level, corner or probe"),
    ("Drop a file", "Open a case, mesh, saved run, table or lesson"),
    ("Paste a link", "Open its case or its lesson"),
];

pub fn show(ui: &mut Ui) {
    let keyed =
        BINDINGS.iter().filter_map(|binding| Some((ui.ctx().format_shortcut(&binding.shortcut?), binding.label)));
    let keyed: Vec<(String, &str)> = keyed.collect();
    let pointer = POINTER_HELP.map(|(keys, label)| (keys.to_owned(), label));
    dialog_page(ui, "Keys and gestures", 1000.0, |ui| {
        ui.spacing_mut().interact_size.y = 18.0;
        let (first, second) = keyed.split_at(keyed.len() / 2);
        let list = |ui: &mut Ui, rows: &[(String, &str)]| {
            Grid::new(&rows[0].0).spacing([14.0, 4.0]).show(ui, |ui| {
                for (keys, label) in rows {
                    ui.label(theme::strong(keys));
                    ui.label(label.trim_end_matches('…'));
                    ui.end_row();
                }
            });
        };
        let wide = ui.available_width() >= 990.0;
        ui.horizontal_top(|ui| {
            for rows in [first, second].into_iter().chain(wide.then_some(&pointer[..])) {
                list(ui, rows);
                ui.add_space(16.0);
            }
        });
        if !wide {
            ui.separator();
            list(ui, &pointer);
        }
        ui.separator();
        ui.label("Any value can be typed with its unit, such as 100 bar, 20 °C or 0.25 in. Rest the pointer on a control to learn what it does.");
        ui.weak("Not modelled: viscosity, vibration–vibration exchange, an electron temperature and radiation.");
        ui.weak(concat!(
            "Bowshock ",
            env!("CARGO_PKG_VERSION"),
            ", after the energy-relaxation method of Marmignon, Naddei and Renac."
        ));
    });
}
