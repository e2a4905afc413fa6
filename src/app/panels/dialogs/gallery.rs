//! The gallery of presets, as pictures grouped by topic.

use egui::{
    Button, Color32, Key, Label, Rect, Response, RichText, ScrollArea, TextEdit, TextureHandle, Ui, pos2, vec2,
};

use crate::app::actions::Action;
use crate::app::painter::{THUMBNAIL_PIXELS, Thumbnails};
use crate::app::platform::Wake;
use crate::app::theme;
use crate::case::{Case, PRESETS};

const MIN_CARD_WIDTH: f32 = 190.0;
const TITLE_HEIGHT: f32 = 24.0;

pub struct Gallery {
    cards: Vec<Card>,
    search: String,
    thumbnails: Thumbnails,
}

struct Card {
    /// This is the index of the preset.
    preset: usize,
    case: Case,
    texture: Option<TextureHandle>,
}

impl Gallery {
    /// The topics come in the order of their first presets.
    pub fn new(wake: Wake) -> Self {
        let cases: Vec<Case> = PRESETS.iter().map(|preset| preset.case()).collect();
        let card = |(preset, case): (usize, &Case)| Card { preset, case: case.clone(), texture: None };
        let mut cards: Vec<Card> = cases.iter().enumerate().map(card).collect();
        cards.sort_by_key(|card| cases.iter().position(|case| case.topic == card.case.topic));
        let thumbnails = Thumbnails::start(cards.iter().map(|card| card.preset).collect(), wake);
        Self { cards, search: String::new(), thumbnails }
    }

    pub fn show(&mut self, ui: &mut Ui) -> Option<Action> {
        let space = ui.ctx().content_rect().size();
        ui.set_width((space.x - 70.0).min(1240.0));
        let entered = self.heading(ui);
        for card in self.cards.iter_mut().filter(|card| card.texture.is_none()) {
            let image = self.thumbnails.get(card.preset, theme::current(ui.ctx()));
            card.texture = image.map(|image| ui.ctx().load_texture("thumbnail", image, egui::TextureOptions::LINEAR));
        }
        let found: Vec<&Card> = self.cards.iter().filter(|card| card.matches(&self.search)).collect();
        let first = found.first().copied().filter(|_| !self.search.trim().is_empty());
        let (mut chosen, mut described) = (first.filter(|_| entered), first);
        // The height does not follow the search, so that its field stays under the pointer.
        let height = (space.y - 150.0).min(560.0);
        ScrollArea::vertical().auto_shrink(false).max_height(height).min_scrolled_height(height).show(ui, |ui| {
            for (card, response) in show_cards(ui, &found) {
                chosen = response.clicked().then_some(card).or(chosen);
                described = (response.hovered() || response.has_focus()).then_some(card).or(described);
            }
        });
        let hint = if found.is_empty() { "No case has these words." } else { "Point at a case to read about it." };
        ui.allocate_ui(vec2(ui.available_width(), 36.0), |ui| {
            ui.set_min_height(36.0);
            ui.add(Label::new(described.map_or(hint, |card| &card.case.description)).wrap());
        });
        chosen.map(|card| Action::OpenPreset(&PRESETS[card.preset]))
    }

    /// Returns whether Enter was pressed in the search field.
    fn heading(&mut self, ui: &mut Ui) -> bool {
        let search = |ui: &mut Ui| {
            ui.heading("Cases");
            let field = TextEdit::singleline(&mut self.search).hint_text("Type to search").desired_width(260.0);
            let field = ui.add(field).accessible_name("Search the cases");
            let entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
            if ui.memory(|memory| memory.focused().is_none()) {
                field.request_focus();
            }
            entered
        };
        egui::Sides::new().show(ui, search, |ui| ui.button("Close").clicked().then(|| ui.close())).0
    }
}

/// Lays the cards out in rows under their topics. Topics that fit one row share it.
fn show_cards<'a>(ui: &mut Ui, cards: &[&'a Card]) -> Vec<(&'a Card, Response)> {
    let (room, gap) = (ui.available_width() - 6.0, ui.spacing().item_spacing.x);
    let columns = ((room / (MIN_CARD_WIDTH + gap)) as usize).max(1);
    let width = (room / columns as f32 - gap).floor();
    let mut bands: Vec<Vec<&[&Card]>> = Vec::new();
    for topic in cards.chunk_by(|a, b| a.case.topic == b.case.topic) {
        match bands.last_mut().filter(|band| band.concat().len() + topic.len() <= columns) {
            Some(band) => band.push(topic),
            None => bands.push(vec![topic]),
        }
    }
    let mut shown = Vec::new();
    let mut show_topic = |ui: &mut Ui, topic: &[&'a Card]| {
        ui.label(RichText::new(&topic[0].case.topic).weak());
        for row in topic.chunks(columns) {
            ui.horizontal(|ui| shown.extend(row.iter().map(|&card| (card, card.show(ui, width)))));
        }
    };
    for band in bands {
        ui.add_space(6.0);
        ui.horizontal_top(|ui| band.into_iter().for_each(|topic| drop(ui.vertical(|ui| show_topic(ui, topic)))));
    }
    shown
}

impl Card {
    /// Every word must occur in the case's name, its texts, its species or its gas model.
    fn matches(&self, search: &str) -> bool {
        let Case { title, description, topic, gas, .. } = &self.case;
        let texts = [PRESETS[self.preset].name, title, description, topic, &gas.species.join(" "), gas.model.name()];
        let text = texts.join(" ").to_lowercase();
        search.to_lowercase().replace('’', "'").split_whitespace().all(|word| text.contains(word))
    }

    fn show(&self, ui: &mut Ui, width: f32) -> Response {
        let picture = vec2(1.0, THUMBNAIL_PIXELS[1] as f32 / THUMBNAIL_PIXELS[0] as f32) * (width - 6.0);
        let button = Button::new("").min_size(vec2(width, picture.y + TITLE_HEIGHT + 3.0));
        let response = ui.add(button).accessible_name(format!("Open {}", self.case.title));
        let place = Rect::from_min_size(response.rect.min + vec2(3.0, 3.0), picture);
        let painter = ui.painter_at(response.rect.shrink(2.0));
        painter.rect_filled(place, 2, ui.visuals().extreme_bg_color);
        if let Some(texture) = &self.texture {
            painter.image(texture.id(), place, Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0)), Color32::WHITE);
        } else {
            painter.text(
                place.center(),
                egui::Align2::CENTER_CENTER,
                "Solving…",
                egui::FontId::proportional(12.5),
                ui.visuals().weak_text_color(),
            );
        }
        let at = place.left_bottom() + vec2(3.0, 0.5 * TITLE_HEIGHT);
        painter.text(at, egui::Align2::LEFT_CENTER, &self.case.title, theme::bold(12.5), ui.visuals().text_color());
        if response.gained_focus() {
            response.scroll_to_me(None);
        }
        response
    }
}
