//! The controls of the physical quantities that several panels edit.

use super::control::Control;
use crate::input::Dimension;
use crate::theory::ALTITUDES;

pub const PRESSURE: Control = Control {
    name: "Pressure",
    symbol: "p",
    dimension: Dimension::Pressure,
    range: [1e-2, 1e8],
    log: true,
    tip: "The ratio of two pressures, not their size, sets the strength of a shock. Their size sets how often \
          molecules collide, and so how fast the gas relaxes.",
};

pub const DENSITY: Control = Control {
    name: "Density",
    symbol: "ρ",
    dimension: Dimension::Density,
    range: [1e-5, 1e3],
    log: true,
    tip: "At a given pressure a denser gas is colder, and has a lower speed of sound.",
};

pub const TEMPERATURE: Control = Control {
    name: "Temperature",
    symbol: "T",
    dimension: Dimension::Temperature,
    range: [30.0, 2e4],
    log: true,
    tip: "Of translation and rotation. The speed of sound grows as its square root.",
};

pub const VIBRATIONAL_TEMPERATURE: Control = Control {
    name: "Vibrational temperature",
    symbol: "Tᵥ",
    tip: "A frozen gas convects it unchanged. With vibration on, collisions bring it to T.",
    ..TEMPERATURE
};

pub const VELOCITY: Control = Control {
    name: "Velocity",
    symbol: "u",
    dimension: Dimension::Speed,
    range: [-3000.0, 3000.0],
    log: false,
    tip: "Along x. Gases that run together make two shocks; gases that part make two rarefactions, and then a vacuum.",
};

pub const MACH: Control = Control {
    name: "Mach number",
    symbol: "Mach",
    dimension: Dimension::Number,
    range: [1.5, 25.0],
    log: true,
    tip: "Speed over the speed of sound. As it rises the bow shock closes in, and past about 8 it hardly moves unless \
          the gas relaxes.",
};

pub const ALTITUDE: Control = Control {
    name: "Altitude",
    symbol: "Alt.",
    dimension: Dimension::Length,
    range: [0.0, ALTITUDES[1]],
    log: false,
    tip: "In the 1976 standard atmosphere. The density falls tenfold every 16 km or so, and the gas relaxes more slowly.",
};

pub const SHOCK_SPEED: Control = Control {
    name: "Shock speed",
    symbol: "Speed",
    dimension: Dimension::Speed,
    range: [500.0, 12_000.0],
    log: false,
    tip: "Relative to the gas ahead. A return from low orbit is at 7.8 km/s, and one from the Moon at 11 km/s.",
};

pub const CFL: Control = Control {
    name: "CFL number",
    symbol: "CFL",
    dimension: Dimension::Number,
    range: [0.05, 2.5],
    log: false,
    tip: "The fraction of a cell that the fastest wave crosses in one step. The guarantees hold up to 0.5; above 1 \
          the scheme is unstable.",
};

pub const RELAXATION_GAMMA: Control = Control {
    name: "Relaxation γ",
    symbol: "γ",
    dimension: Dimension::Number,
    range: [1.05, 5.0],
    log: true,
    tip: "The exponent of the simple gas that each Riemann problem is solved in. Above the mixture's own γ the \
          guarantees hold; the further above, the more the scheme smears.",
};

pub const RATE_MULTIPLIER: Control = Control {
    name: "Rate multiplier",
    symbol: "Rates",
    dimension: Dimension::Number,
    range: [1e-6, 1e6],
    log: true,
    tip: "Scales every relaxation and reaction rate: frozen flow at the left, nature at 1, equilibrium at the right.",
};
