//! Opens a native window, or says why it cannot.

use std::sync::Arc;

use egui::Context;

use super::icon;
use crate::worker::catch_panic;

/// Runs the window until it closes. The error says why it could not open, and what to do about it.
pub fn run_native_window<A: eframe::App + 'static>(create_app: impl FnOnce(&Context) -> A) -> Result<(), String> {
    // This size fits a screen of 768 rows, with a title bar and a task bar.
    let viewport = egui::ViewportBuilder::default()
        .with_app_id("bowshock")
        .with_icon(Arc::new(icon::load()))
        .with_inner_size([1280.0, 680.0])
        .with_min_inner_size([760.0, 460.0])
        .with_drag_and_drop(true);
    let options = eframe::NativeOptions { viewport, ..Default::default() };

    // A missing system library causes a panic inside a dependency. Until the window is up, `advice` replaces the
    // panic's report.
    let report_panic = Arc::new(std::panic::take_hook());
    std::panic::set_hook(Box::new(|_| {}));
    let mut started = false;
    let outcome = catch_panic(|| {
        let create = |context: &eframe::CreationContext| -> Result<Box<dyn eframe::App>, _> {
            started = true;
            std::panic::set_hook(Box::new(move |panic| report_panic(panic)));
            Ok(Box::new(create_app(&context.egui_ctx)))
        };
        eframe::run_native("Bowshock", options, Box::new(create))
    });
    match outcome {
        Ok(Ok(())) => Ok(()),
        Ok(Err(error)) => Err(advice(&error.to_string())),
        Err(bug) if started => Err(format!("the window closed on a bug: {}", bug.0)),
        Err(panic) => Err(advice(&panic.0)),
    }
}

fn advice(cause: &str) -> String {
    const LIBRARIES: &str = "On Debian or Ubuntu: sudo apt install libxkbcommon-x11-0 libxcursor1 libxi6 libx11-xcb1 \
                             libgl1 libegl1 libgl1-mesa-dri";
    let mentions = |words: &[&str]| words.iter().any(|word| cause.to_lowercase().contains(word));
    let remedy = if mentions(&[".so", "library"]) {
        format!("A system library is missing. {LIBRARIES}")
    } else if mentions(&["display", "x server", "compositor"]) && !mentions(&["glutin"]) {
        "There is no display. Start it from a desktop session, or connect with `ssh -X`.".to_owned()
    } else {
        format!("It needs OpenGL 2 or OpenGL ES 2. {LIBRARIES}")
    };
    // The window library puts its own source file before the cause.
    let cause = cause.rsplit_once(".rs:").and_then(|(_, rest)| rest.split_once(": ")).map_or(cause, |(_, rest)| rest);
    format!("the window cannot open: {cause}\n{remedy}\n`bowshock run CASE --out picture.png` needs no window.")
}

#[cfg(test)]
mod tests {
    use super::advice;

    #[test]
    fn each_cause_gets_its_remedy() {
        let no_display = advice("os error at /src/mod.rs:765: neither WAYLAND_DISPLAY nor DISPLAY is set.");
        assert!(no_display.contains("ssh -X") && !no_display.contains("mod.rs"), "{no_display}");
        assert!(advice("Library libxkbcommon-x11.so could not be loaded.").contains("apt install libxkbcommon-x11-0"));
        assert!(advice("glutin error: no matching config").contains("OpenGL"));
    }
}
