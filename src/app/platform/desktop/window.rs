//! Opens a native window, or says why it cannot.

use std::sync::Arc;

use egui::Context;
use egui::os::OperatingSystem;

use super::advice::advice;
use super::icon;
use crate::app::platform::config::PlatformConfig;
use crate::worker::catch_panic;

/// Runs the window until it closes. The error says why it could not open, and what to do about it.
pub fn run_window<A: eframe::App + 'static>(
    create_app: impl FnOnce(&Context, PlatformConfig) -> A + 'static,
) -> Result<(), String> {
    let is_unheard = leave_terminal();
    run(create_app).inspect_err(|message| {
        if is_unheard {
            let dialog = rfd::MessageDialog::new().set_level(rfd::MessageLevel::Error);
            dialog.set_title("Bowshock").set_description(message).show();
        }
    })
}

/// Returns whether the program was started by a double click, so that nobody will see what it prints.
fn leave_terminal() -> bool {
    #[cfg(windows)]
    return super::console::close_if_unshared();
    // The Finder starts a bundle as a child of process 1.
    #[cfg(not(windows))]
    return cfg!(target_os = "macos") && std::os::unix::process::parent_id() == 1;
}

fn options() -> eframe::NativeOptions {
    // This size fits a screen of 768 rows, with a title bar and a task bar.
    let viewport = egui::ViewportBuilder::default()
        .with_app_id("bowshock")
        .with_icon(Arc::new(icon::load()))
        .with_inner_size([1280.0, 680.0])
        .with_min_inner_size([760.0, 460.0])
        .with_drag_and_drop(true);
    eframe::NativeOptions {
        viewport,
        // The default menu's Quit ends the program unasked. Without it, Cmd+Q reaches the window as a key.
        #[cfg(target_os = "macos")]
        event_loop_builder: Some(Box::new(|builder| {
            winit::platform::macos::EventLoopBuilderExtMacOS::with_default_menu(builder, false);
        })),
        ..Default::default()
    }
}

fn run<A: eframe::App + 'static>(create_app: impl FnOnce(&Context, PlatformConfig) -> A) -> Result<(), String> {
    // A missing system library causes a panic inside a dependency. Until the window is up, `advice` replaces the
    // panic's report.
    let report_panic = Arc::new(std::panic::take_hook());
    std::panic::set_hook(Box::new(|_| {}));
    let mut started = false;
    let outcome = catch_panic(|| {
        let create = |context: &eframe::CreationContext| -> Result<Box<dyn eframe::App>, _> {
            started = true;
            std::panic::set_hook(Box::new(move |panic| report_panic(panic)));
            let platform = PlatformConfig {
                settings_folder: dirs::config_dir().map(|folder| folder.join("bowshock")),
                file_dialog: Some(rfd::AsyncFileDialog::new().set_parent(context)),
                log_timings: std::env::var_os("BOWSHOCK_TIMINGS").is_some(),
            };
            Ok(Box::new(create_app(&context.egui_ctx, platform)))
        };
        eframe::run_native("Bowshock", options(), Box::new(create))
    });
    let system = OperatingSystem::from_target_os();
    match outcome {
        Ok(Ok(())) => Ok(()),
        Ok(Err(error)) => Err(advice(&error.to_string(), system)),
        Err(bug) if started => Err(format!("the window closed on a bug: {}", bug.0)),
        Err(panic) => Err(advice(&panic.0, system)),
    }
}
