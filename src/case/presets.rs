//! The case files that ship inside the program.

use crate::input::same_name;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Preset {
    pub name: &'static str,
    pub text: &'static str,
}

macro_rules! presets {
    ($($name:literal),* $(,)?) => {
        &[$(Preset { name: $name, text: include_str!(concat!("../../presets/", $name, ".toml")) }),*]
    };
}

/// In the order of the gallery.
pub const PRESETS: &[Preset] = presets![
    "air-shock-tube",
    "material-interface",
    "lobb-sphere",
    "lobb-sphere-planar",
    "double-cone",
    "capsule",
    "mars-entry",
    "heat-bath",
    "relaxing-shock",
    "oxygen-shock",
    "ionising-shock",
    "lobb-experiment",
    "laval-nozzle",
    "sharma-nozzle",
    "air-nozzle",
    "sound",
    "dispersed-shock",
    "shock-tunnel",
    "shock-bubble",
    "sod",
    "near-vacuum",
    "hot-interface",
    "shu-osher",
    "woodward-colella",
    "quirk",
    "four-quadrants",
    "compression-corner",
    "expansion-corner",
    "forward-step",
    "double-mach",
    "kelvin-helmholtz",
    "sedov",
];

impl Preset {
    pub fn named(name: &str) -> Option<&'static Self> {
        PRESETS.iter().find(|preset| same_name(preset.name, name))
    }
}
