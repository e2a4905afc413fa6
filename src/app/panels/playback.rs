//! The playback bar holds reset, play and step, the timeline, and the playback speed.

use egui::{Align, Button, Layout, Rect, Shape, Slider, Stroke, Ui, vec2};

use crate::app::actions::{Action, NamedAction};
use crate::app::painter::position_label;
use crate::app::pipeline::{Pipeline, SPEEDS};
use crate::app::widgets::choice;
use crate::worker::{Flow, TimeAxis};

const POSITION_LABEL_WIDTH: f32 = 112.0;

/// A symbol is a set of convex outlines in the square from −1 to 1. It is painted, since fonts draw these unevenly.
type ButtonSymbol = &'static [&'static [[f32; 2]]];
const PLAY: ButtonSymbol = &[&[[-0.7, -1.0], [1.0, 0.0], [-0.7, 1.0]]];
const PAUSE: ButtonSymbol =
    &[&[[-0.8, -1.0], [-0.2, -1.0], [-0.2, 1.0], [-0.8, 1.0]], &[[0.2, -1.0], [0.8, -1.0], [0.8, 1.0], [0.2, 1.0]]];
const STEP: ButtonSymbol =
    &[&[[-0.9, -0.8], [0.4, 0.0], [-0.9, 0.8]], &[[0.5, -0.8], [0.9, -0.8], [0.9, 0.8], [0.5, 0.8]]];
const RESET: ButtonSymbol = &[
    &[[-1.2, -0.8], [-0.85, -0.8], [-0.85, 0.8], [-1.2, 0.8]],
    &[[0.2, -0.8], [0.2, 0.8], [-0.85, 0.0]],
    &[[1.2, -0.8], [1.2, 0.8], [0.15, 0.0]],
];

pub struct PlaybackBar<'a> {
    pub pipeline: &'a Pipeline,
}

impl PlaybackBar<'_> {
    pub fn show(self, ui: &mut Ui) -> Option<Action> {
        let mut chosen = None;
        let play = if self.pipeline.is_running() { ("Pause", PAUSE) } else { ("Play", PLAY) };
        for (action, (name, symbol)) in
            [(NamedAction::Reset, ("Reset", RESET)), (NamedAction::Play, play), (NamedAction::Step, ("Step", STEP))]
        {
            let keys = action.shortcut_text(ui.ctx());
            if symbol_button(ui, symbol).accessible_name(name).on_hover_text(format!("{name} ({keys})")).clicked() {
                chosen = Some(action.into());
            }
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let mut speed = self.pipeline.speed();
            if choice(ui, "Playback speed", &mut speed, SPEEDS, |speed| format!("{speed}×")) {
                chosen = Some(Action::SetSpeed(speed));
            }
            let Some(flow) = self.pipeline.flow() else { return };
            let size = vec2(POSITION_LABEL_WIDTH, ui.spacing().interact_size.y);
            ui.allocate_ui_with_layout(size, Layout::left_to_right(Align::Center), |ui| {
                ui.set_min_size(size);
                ui.label(position_label(&flow));
            });
            if let Some(position) = timeline(ui, &flow) {
                chosen = Some(Action::Seek(position));
            }
        });
        chosen
    }
}

/// Returns the position that the user has moved to, if any.
fn timeline(ui: &mut Ui, flow: &Flow) -> Option<f64> {
    let steady = flow.time_axis == TimeAxis::Iterations;
    let scale = if steady { TimeAxis::Linear { end: flow.latest_position } } else { flow.time_axis };
    let mut fraction = scale.fraction(flow.shown.position);
    ui.spacing_mut().slider_width = (ui.available_width() - 4.0).max(40.0);
    let slider = ui.add(
        Slider::new(&mut fraction, 0.0..=1.0)
            .show_value(false)
            .smart_aim(false)
            .step_by(1.0 / 240.0)
            .clamping(egui::SliderClamping::Edits),
    );
    slider.accessible_name("Timeline").changed().then(|| scale.position(fraction))
}

fn symbol_button(ui: &mut Ui, symbol: ButtonSymbol) -> egui::Response {
    let response = ui.add(Button::new("").min_size(vec2(32.0, 24.0)));
    let color = ui.style().interact(&response).fg_stroke.color;
    let square = Rect::from_center_size(response.rect.center(), vec2(12.0, 12.0));
    for outline in symbol {
        let corners = outline.iter().map(|&[x, y]| square.center() + 0.5 * square.size() * vec2(x, y));
        ui.painter().add(Shape::convex_polygon(corners.collect(), color, Stroke::NONE));
    }
    response
}
