//! Play, pause, step, reset, the timeline and the playback speed.

use egui::{Align, Button, Layout, Rect, Shape, Slider, Stroke, Ui, vec2};

use super::App;
use super::actions::Action;
use super::picture::moment_label;
use super::pipeline::SPEEDS;
use super::widgets::choice;
use crate::worker::{Clock, Command, Flow};

const READOUT_WIDTH: f32 = 112.0;

/// Convex outlines in a square from -1 to 1. They are painted, since fonts draw them unevenly.
type Symbol = &'static [&'static [[f32; 2]]];
const PLAY: Symbol = &[&[[-0.7, -1.0], [1.0, 0.0], [-0.7, 1.0]]];
const PAUSE: Symbol =
    &[&[[-0.8, -1.0], [-0.2, -1.0], [-0.2, 1.0], [-0.8, 1.0]], &[[0.2, -1.0], [0.8, -1.0], [0.8, 1.0], [0.2, 1.0]]];
const STEP: Symbol = &[&[[-0.9, -0.8], [0.4, 0.0], [-0.9, 0.8]], &[[0.5, -0.8], [0.9, -0.8], [0.9, 0.8], [0.5, 0.8]]];
const RESET: Symbol = &[
    &[[-1.2, -0.8], [-0.85, -0.8], [-0.85, 0.8], [-1.2, 0.8]],
    &[[0.2, -0.8], [0.2, 0.8], [-0.85, 0.0]],
    &[[1.2, -0.8], [1.2, 0.8], [0.15, 0.0]],
];

impl App {
    pub(super) fn transport(&mut self, ui: &mut Ui) {
        let play = if self.pipeline.is_running() { ("Pause", PAUSE) } else { ("Play", PLAY) };
        for (action, (name, symbol)) in
            [(Action::Reset, ("Reset", RESET)), (Action::Play, play), (Action::Step, ("Step", STEP))]
        {
            let keys = action.wording().1.map(|shortcut| ui.ctx().format_shortcut(&shortcut)).unwrap_or_default();
            if symbol_button(ui, symbol).accessible_name(name).on_hover_text(format!("{name} ({keys})")).clicked() {
                self.act(action);
            }
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let mut speed = self.pipeline.speed();
            if choice(ui, "Playback speed", &mut speed, SPEEDS, |speed| format!("{speed}×")) {
                self.pipeline.set_speed(speed);
            }
            let Some(flow) = self.flow() else { return };
            let size = vec2(READOUT_WIDTH, ui.spacing().interact_size.y);
            ui.allocate_ui_with_layout(size, Layout::left_to_right(Align::Center), |ui| {
                ui.set_min_size(size);
                ui.label(moment_label(&flow));
            });
            if let Some(position) = timeline(ui, &flow) {
                self.pipeline.send(Command::Seek(position));
            }
        });
    }
}

/// The position that the user has moved to, if any.
fn timeline(ui: &mut Ui, flow: &Flow) -> Option<f64> {
    let steady = flow.clock == Clock::Iterations;
    let scale = if steady { Clock::Linear { end: flow.frontier } } else { flow.clock };
    let mut share = scale.share(flow.shown.position);
    ui.spacing_mut().slider_width = (ui.available_width() - 4.0).max(40.0);
    let slider = ui.add(
        Slider::new(&mut share, 0.0..=1.0)
            .show_value(false)
            .smart_aim(false)
            .step_by(1.0 / 240.0)
            .clamping(egui::SliderClamping::Edits),
    );
    slider.accessible_name("Timeline").changed().then(|| scale.position(share))
}

fn symbol_button(ui: &mut Ui, symbol: Symbol) -> egui::Response {
    let response = ui.add(Button::new("").min_size(vec2(32.0, 24.0)));
    let color = ui.style().interact(&response).fg_stroke.color;
    let square = Rect::from_center_size(response.rect.center(), vec2(12.0, 12.0));
    for outline in symbol {
        let corners = outline.iter().map(|&[x, y]| square.center() + 0.5 * square.size() * vec2(x, y));
        ui.painter().add(Shape::convex_polygon(corners.collect(), color, Stroke::NONE));
    }
    response
}
