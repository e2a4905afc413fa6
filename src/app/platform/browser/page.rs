//! Starts the window in the page's canvas, and tells the page if it cannot go on.

use eframe::{WebOptions, WebRunner};
use egui::Context;
use wasm_bindgen::prelude::*;
use web_sys::Document;

use super::address::site_address;
use super::files::storage;
use crate::app::platform::config::PlatformConfig;

#[wasm_bindgen]
extern "C" {
    /// Replaces the canvas by a message.
    #[wasm_bindgen(js_namespace = bowshock, js_name = stop)]
    fn stop(what_happened: &str, remedy: &str);
    /// Makes the browser ask before it leaves the page, or no longer.
    #[wasm_bindgen(js_namespace = bowshock, js_name = setEdited)]
    fn set_edited(is_edited: bool);
    /// Takes away the message that the page is loading.
    #[wasm_bindgen(js_namespace = bowshock, js_name = started)]
    fn started();
}

fn document() -> Option<Document> {
    web_sys::window()?.document()
}

/// Returns at once, and the window runs until the page is left.
pub fn run_window<A: eframe::App + 'static>(
    create_app: impl FnOnce(&Context, PlatformConfig) -> A + 'static,
) -> Result<(), String> {
    std::panic::set_hook(Box::new(|panic| stop(&format!("Bowshock hit a bug: {panic}"), "")));
    let canvas = document().and_then(|document| document.get_element_by_id("canvas")?.dyn_into().ok());
    let canvas = canvas.ok_or("the page has no canvas with the id \"canvas\"")?;
    let platform = PlatformConfig {
        settings_folder: storage().map(|_| "bowshock".into()),
        file_dialog: Some(rfd::AsyncFileDialog::new()),
        log_timings: site_address().ends_with("?timings"),
    };
    wasm_bindgen_futures::spawn_local(async move {
        let create = |context: &eframe::CreationContext| -> Result<Box<dyn eframe::App>, _> {
            Ok(Box::new(create_app(&context.egui_ctx, platform)))
        };
        match WebRunner::new().start(canvas, WebOptions::default(), Box::new(create)).await {
            Ok(()) => started(),
            Err(error) => stop(
                &format!("Bowshock needs WebGL, which this browser did not give it ({}).", described(&error)),
                "Turn on hardware acceleration in the browser's settings, or try another browser.",
            ),
        }
    });
    Ok(())
}

fn described(error: &JsValue) -> String {
    error.as_string().unwrap_or_else(|| format!("{error:?}"))
}

pub fn set_title(_: &Context, title: String, is_edited: bool) {
    document().inspect(|document| document.set_title(&title));
    set_edited(is_edited);
}

/// A page in a frame may be refused the whole screen, and then only grows its type.
pub fn set_fullscreen(_: &Context, fullscreen: bool) {
    let Some(document) = document() else { return };
    if fullscreen && document.fullscreen_enabled() {
        document.document_element().map(|page| page.request_fullscreen());
    } else if document.fullscreen_element().is_some() {
        document.exit_fullscreen();
    }
}

pub fn log(line: &str) {
    web_sys::console::log_1(&line.into());
}
