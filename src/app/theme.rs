//! Fonts, spacing and the two themes.

use std::sync::Arc;

use egui::{
    Color32, Context, CornerRadius, FontData, FontDefinitions, FontFamily, FontId, Stroke, TextStyle, Ui, vec2,
};

use crate::render::{self, Rgb, Theme, ThemedColor};

const BOLD: &str = "bold";

pub fn install(ctx: &Context) {
    let mut fonts = FontDefinitions::default();
    let faces = [("text", render::FONT), (BOLD, render::FONT_BOLD), ("symbols", render::FONT_SYMBOLS)];
    fonts.font_data.extend(faces.map(|(name, data)| (name.to_owned(), Arc::new(FontData::from_static(data)))));
    let fallbacks = fonts.families[&FontFamily::Proportional].clone();
    for (family, first) in [(FontFamily::Proportional, "text"), (FontFamily::Name(BOLD.into()), BOLD)] {
        fonts.families.insert(family, [vec![first.to_owned(), "symbols".to_owned()], fallbacks.clone()].concat());
    }
    fonts.families.entry(FontFamily::Monospace).or_default().extend(["text", "symbols"].map(String::from));
    ctx.set_fonts(fonts);

    for theme in [egui::Theme::Dark, egui::Theme::Light] {
        ctx.style_mut_of(theme, |style| {
            style.text_styles.extend([
                (TextStyle::Small, FontId::proportional(12.0)),
                (TextStyle::Body, FontId::proportional(13.5)),
                (TextStyle::Button, FontId::proportional(13.5)),
                (TextStyle::Heading, bold(17.0)),
            ]);
            style.spacing.item_spacing = vec2(8.0, 5.0);
            style.spacing.button_padding = vec2(8.0, 3.0);
            style.spacing.interact_size.y = 22.0;
            style.spacing.slider_rail_height = 4.0;
            style.spacing.indent = 14.0;
            style.spacing.tooltip_width = 360.0;
            style.spacing.combo_height = 480.0;
            style.interaction.selectable_labels = false;
            color(&mut style.visuals, theme);
        });
    }
}

fn color(visuals: &mut egui::Visuals, theme: egui::Theme) {
    let pick = |dark: u32, light: u32| {
        let [_, red, green, blue] = if theme == egui::Theme::Dark { dark } else { light }.to_be_bytes();
        Color32::from_rgb(red, green, blue)
    };
    let (text, rule) = (pick(0xdfe3ea, 0x1d232c), pick(0x323945, 0xd3d8e0));
    visuals.panel_fill = pick(0x1b1f27, 0xf3f5f8);
    visuals.window_fill = pick(0x222731, 0xfbfcfd);
    visuals.window_stroke = Stroke::new(1.0, rule);
    visuals.extreme_bg_color = pick(0x12151b, 0xffffff);
    visuals.text_edit_bg_color = Some(pick(0x262c37, 0xe7eaf0));
    visuals.faint_bg_color = pick(0x222731, 0xe9ecf1);
    visuals.weak_text_color = Some(pick(0x9aa3b2, 0x5a6472));
    visuals.warn_fg_color = pick(0xf0b849, 0x8a5a00);
    visuals.error_fg_color = pick(0xff8578, 0xb3261e);
    visuals.selection.bg_fill = pick(0x2f5d94, 0xb4d2f7);
    visuals.selection.stroke = Stroke::new(1.0, pick(0xffffff, 0x0b2f5e));
    visuals.slider_trailing_fill = true;
    visuals.handle_shape = egui::style::HandleShape::Circle;
    visuals.indent_has_left_vline = false;
    let widgets = &mut visuals.widgets;
    widgets.noninteractive.bg_stroke = Stroke::new(1.0, rule);
    let fills = [
        (&mut widgets.inactive, pick(0x303744, 0xdfe3ea)),
        (&mut widgets.hovered, pick(0x3d4657, 0xd0d6e0)),
        (&mut widgets.active, pick(0x4a5569, 0xc0c8d5)),
        (&mut widgets.open, pick(0x3d4657, 0xd0d6e0)),
    ];
    for (widget, fill) in fills {
        (widget.bg_fill, widget.weak_bg_fill, widget.corner_radius) = (fill, fill, CornerRadius::same(4));
    }
    widgets.noninteractive.fg_stroke.color = text;
    widgets.inactive.fg_stroke.color = text;
}

pub fn bold(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name(BOLD.into()))
}

pub fn strong(text: impl Into<String>) -> egui::RichText {
    egui::RichText::new(text).font(bold(13.5))
}

pub fn current(ctx: &Context) -> Theme {
    if ctx.theme() == egui::Theme::Dark { Theme::Dark } else { Theme::Light }
}

pub fn toggle(ctx: &Context) {
    ctx.set_theme(egui::Theme::from_dark_mode(ctx.theme() != egui::Theme::Dark));
}

pub fn rgb([red, green, blue]: Rgb) -> Color32 {
    Color32::from_rgb(red, green, blue)
}

pub fn resolve(ui: &Ui, color: ThemedColor) -> Color32 {
    rgb(color.rgb(current(ui.ctx())))
}

/// This colour marks a guarantee that holds.
pub fn success_color(ui: &Ui) -> Color32 {
    if ui.visuals().dark_mode { Color32::from_rgb(0x5f, 0xd3, 0x9a) } else { Color32::from_rgb(0x0b, 0x70, 0x45) }
}
