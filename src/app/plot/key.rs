//! Draws the key inside a plot.

use egui::{Align2, Rect, Sense, Ui, WidgetInfo, vec2};

use super::curves;
use super::pane::{Pane, TICK_FONT};
use crate::render::{Plot, key_place, key_rows};

const MARGIN: f32 = 6.0;
const ROW: f32 = 15.0;
const INDENT: f32 = 26.0;

pub fn show(ui: &Ui, pane: &Pane, plot: &Plot) {
    let (painter, room) = (ui.painter_at(pane.rect()), pane.rect().shrink(MARGIN));
    let mut rows = Vec::new();
    for entry in &plot.key {
        let color = if entry.sample.is_some() { ui.visuals().text_color() } else { ui.visuals().weak_text_color() };
        // A list of distances that is too long for the plot takes a row for each run.
        let galley = |text: &str| painter.layout_no_wrap(text.to_owned(), TICK_FONT, color);
        match galley(&entry.text) {
            whole if entry.sample.is_some() || whole.size().x + INDENT < room.width() => {
                rows.push((entry.sample, whole))
            }
            _ => rows.extend(entry.text.split_inclusive(", ").map(|part| (None, galley(part)))),
        }
    }
    let (samples, galleys): (Vec<_>, Vec<_>) = rows.into_iter().unzip();
    let Some(widest) = galleys.iter().map(|galley| galley.size().x).reduce(f32::max) else { return };
    let pitch = INDENT + widest + MARGIN;
    let rows = key_rows(galleys.len(), [room.width() / pitch, room.height() / ROW].map(f64::from));
    let size = vec2(pitch * galleys.len().div_ceil(rows) as f32, ROW * rows as f32).min(room.size());
    let id = pane.response.id.with("key");
    let fractions = [0, 1].map(|axis| f64::from((size[axis] + MARGIN) / pane.rect().size()[axis]));
    let series: Vec<_> = plot.series.iter().map(|series| &series.points[..]).collect();
    let place = key_place(&series, pane.scales, fractions, ui.data(|data| data.get_temp(id)));
    ui.data_mut(|data| data.insert_temp(id, place));
    let rect = Rect::from_min_size(room.min + vec2(place[0] as f32, place[1] as f32) * (room.size() - size), size);
    let fill = ui.visuals().extreme_bg_color.gamma_multiply(0.8);
    painter.rect(rect.expand(1.0), 3, fill, ui.visuals().window_stroke, egui::StrokeKind::Outside);
    for (index, (sample, galley)) in samples.into_iter().zip(galleys).enumerate() {
        let at = rect.min + vec2(pitch * (index / rows) as f32, ROW * ((index % rows) as f32 + 0.5));
        if let Some((style, mark)) = sample {
            curves::paint_sample(ui, &painter, [2.0, 20.0].map(|along| at + vec2(along, 0.0)), style, mark);
        }
        let corner = Align2::LEFT_CENTER.anchor_size(at + vec2(INDENT, 0.0), galley.size()).min;
        painter.galley(corner.round(), galley, ui.visuals().text_color());
    }
    // Screen readers get the text from a widget of no size, which cannot take the pointer from the plot.
    let text = || plot.key.iter().map(|entry| &*entry.text).collect::<Vec<_>>().join("; ");
    let label = ui.interact(Rect::from_min_size(rect.min, egui::Vec2::ZERO), id, Sense::hover());
    label.widget_info(|| WidgetInfo::labeled(egui::Role::Label, true, text()));
}
