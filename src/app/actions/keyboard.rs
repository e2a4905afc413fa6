//! Turns key presses into actions.

use egui::{Context, Event, Key, Modifiers};

use super::action::Action;
use super::named::BINDINGS;
use crate::link::is_link;
use crate::worker::Variant;

const RUN_KEYS: [Key; 5] = [Key::Num1, Key::Num2, Key::Num3, Key::Num4, Key::Num5];

/// Consumes this frame's shortcuts. The number keys toggle the runs in `variants`.
pub fn read_shortcuts(ctx: &Context, variants: &[Variant]) -> Vec<Action> {
    let mut actions = Vec::new();
    if ctx.text_edit_focused() {
        return actions;
    }
    // A widget that was reached with Tab, and an open menu, have their own use for these keys.
    let focused = ctx.memory(|memory| memory.focused().is_some()) || ctx.any_popup_open();
    let is_taken = |key| focused && matches!(key, Key::Space | Key::ArrowLeft | Key::ArrowRight);
    let mut bound: Vec<_> = BINDINGS.iter().filter_map(|binding| Some((binding.action, binding.shortcut?))).collect();
    // Ctrl+S would match Ctrl+Shift+S too, so the shortcuts with Shift go first.
    bound.sort_by_key(|(_, shortcut)| !shortcut.modifiers.shift);
    for (action, shortcut) in bound {
        if !is_taken(shortcut.logical_key) && ctx.input_mut(|input| input.consume_shortcut(&shortcut)) {
            actions.push(action.into());
        }
    }
    for (key, &variant) in RUN_KEYS.into_iter().zip(variants) {
        if ctx.input_mut(|input| input.consume_key(Modifiers::NONE, key)) {
            actions.push(Action::ToggleRun(variant));
        }
    }
    ctx.input(|input| {
        for event in &input.events {
            if let Event::Paste(text) = event
                && is_link(text)
            {
                actions.push(Action::OpenLink(text.clone()));
            }
        }
    });
    if !focused && ctx.input(|input| input.key_pressed(Key::Escape)) {
        actions.push(Action::Escape);
    }
    actions
}
