//! What to do about a window that cannot open, on each system.

use egui::os::OperatingSystem;

const LINUX_LIBRARIES: &str = "On Debian or Ubuntu: sudo apt install libxkbcommon-x11-0 libxcursor1 libxi6 \
                               libx11-xcb1 libgl1 libegl1 libgl1-mesa-dri";

pub fn advice(cause: &str, system: OperatingSystem) -> String {
    let mentions = |words: &[&str]| words.iter().any(|word| cause.to_lowercase().contains(word));
    let remedy = match system {
        OperatingSystem::Windows => {
            "It needs OpenGL 2. Install the graphics card's own driver. In a virtual machine or \
                                     a remote desktop, install Microsoft's OpenGL Compatibility Pack or Mesa."
                .to_owned()
        }
        OperatingSystem::Mac => "It needs OpenGL and a desktop session. Start it from the Finder or a Terminal on the \
                                 Mac itself, not through ssh."
            .to_owned(),
        _ if mentions(&[".so", "library"]) => format!("A system library is missing. {LINUX_LIBRARIES}"),
        _ if mentions(&["display", "x server", "compositor"]) && !mentions(&["glutin"]) => {
            "There is no display. Start it from a desktop session, or connect with `ssh -X`.".to_owned()
        }
        _ => format!("It needs OpenGL 2 or OpenGL ES 2. {LINUX_LIBRARIES}"),
    };
    // The window library puts its own source file before the cause.
    let cause = cause.rsplit_once(".rs:").and_then(|(_, rest)| rest.split_once(": ")).map_or(cause, |(_, rest)| rest);
    format!("the window cannot open: {cause}\n{remedy}\n`bowshock run CASE --out picture.png` needs no window.")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_cause_gets_its_remedy() {
        let on_linux = |cause| advice(cause, OperatingSystem::Nix);
        let no_display = on_linux("os error at /src/mod.rs:765: neither WAYLAND_DISPLAY nor DISPLAY is set.");
        assert!(no_display.contains("ssh -X") && !no_display.contains("mod.rs"), "{no_display}");
        assert!(on_linux("Library libxkbcommon-x11.so could not be loaded.").contains("install libxkbcommon-x11-0"));
        assert!(on_linux("glutin error: no matching config").contains("OpenGL"));
    }

    #[test]
    fn other_systems_are_not_sent_to_apt() {
        for (system, remedy) in [(OperatingSystem::Windows, "driver"), (OperatingSystem::Mac, "Finder")] {
            let text = advice("glutin error: the OpenGL library has no matching config", system);
            assert!(text.contains(remedy) && !text.contains("apt"), "{text}");
        }
    }
}
