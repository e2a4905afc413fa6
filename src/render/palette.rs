//! Colours and dashes, the same in the window and in files.

use crate::analysis::Quantity;
use crate::flux::Flux;

pub type Rgb = [u8; 3];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Theme {
    #[default]
    Light,
    Dark,
}

/// A colour with one shade for each theme.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ThemedColor {
    pub light: Rgb,
    pub dark: Rgb,
}

impl ThemedColor {
    pub const PAPER: Self = Self { light: [255, 255, 255], dark: [20, 22, 27] };
    pub const TEXT: Self = Self { light: [28, 31, 38], dark: [232, 234, 238] };
    pub const FAINT: Self = Self { light: [104, 110, 122], dark: [150, 156, 168] };
    pub const GRID: Self = Self { light: [230, 232, 237], dark: [42, 45, 53] };
    /// The inside of a body.
    pub const SOLID: Self = Self { light: [208, 211, 218], dark: [66, 70, 80] };
    /// This colour is for lines over a colour map, whatever the theme.
    pub const OVERLAY: Self = Self { light: [0, 0, 0], dark: [0, 0, 0] };

    pub fn rgb(self, theme: Theme) -> Rgb {
        match theme {
            Theme::Light => self.light,
            Theme::Dark => self.dark,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dash {
    Solid,
    Dashed,
    Dotted,
    DotDashed,
    Long,
}

impl Dash {
    /// Returns the lengths of the dashes and gaps in turn, in line widths.
    pub fn pattern(self) -> &'static [f32] {
        match self {
            Self::Solid => &[],
            Self::Dashed => &[3.0, 1.8],
            Self::Dotted => &[1.0, 1.5],
            Self::DotDashed => &[5.0, 1.5, 1.0, 1.5],
            Self::Long => &[7.0, 2.5],
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Style {
    pub color: ThemedColor,
    pub dash: Dash,
}

/// Okabe and Ito's hues, which colour-blind viewers can tell apart, lightened for a dark background.
const SERIES: [Style; 6] = [
    Style { color: ThemedColor { light: [0, 114, 178], dark: [86, 180, 233] }, dash: Dash::Solid },
    Style { color: ThemedColor { light: [213, 94, 0], dark: [255, 138, 61] }, dash: Dash::Long },
    Style { color: ThemedColor { light: [0, 158, 115], dark: [52, 211, 160] }, dash: Dash::Dashed },
    Style { color: ThemedColor { light: [190, 96, 150], dark: [226, 150, 194] }, dash: Dash::DotDashed },
    Style { color: ThemedColor { light: [176, 128, 0], dark: [240, 228, 66] }, dash: Dash::Dotted },
    Style { color: ThemedColor { light: [88, 72, 190], dark: [166, 154, 255] }, dash: Dash::Solid },
];

/// These follow the first six, for more fluxes and for the species of a large set.
const MORE_COLORS: [ThemedColor; 6] = [
    ThemedColor { light: [130, 84, 44], dark: [190, 150, 110] },
    ThemedColor { light: [200, 30, 40], dark: [255, 84, 96] },
    ThemedColor { light: [104, 140, 20], dark: [160, 210, 70] },
    ThemedColor { light: [150, 40, 170], dark: [214, 100, 240] },
    ThemedColor { light: [20, 170, 200], dark: [170, 245, 255] },
    ThemedColor { light: [30, 50, 110], dark: [90, 120, 250] },
];

impl Style {
    /// Exact solutions and theory are drawn in this style.
    pub const REFERENCE: Self = Self::solid(ThemedColor::TEXT);
    /// Pinned curves, and whatever else stays in the background, are drawn in this style.
    pub const BACKGROUND: Self = Self::solid(ThemedColor { light: [160, 165, 175], dark: [110, 116, 128] });
    pub const MEASURED: Self = Self::solid(ThemedColor { light: [196, 30, 90], dark: [255, 110, 160] });

    /// The streamline that is being followed has a colour that no colour map has.
    pub const STREAMLINE: Self = Self::solid(ThemedColor { light: [70, 225, 255], dark: [70, 225, 255] });

    pub const fn solid(color: ThemedColor) -> Self {
        Self { color, dash: Dash::Solid }
    }

    pub fn of(flux: Flux) -> Self {
        Self::nth(Flux::ALL.iter().position(|&known| known == flux).unwrap_or_default())
    }

    /// Returns the style of a quantity that shares its plot with others. A species keeps its colour in all of them.
    pub fn of_quantity(quantity: Quantity) -> Self {
        const TRANSLATION: ThemedColor = ThemedColor { light: [0, 0, 0], dark: [255, 255, 255] };
        let Some(species) = quantity.species() else { return Self::solid(TRANSLATION) };
        Self { color: Self::nth(species.0).color, dash: Self::nth(species.0 / SERIES.len()).dash }
    }

    /// Returns a style for series that differ in something other than the flux.
    pub fn nth(index: usize) -> Self {
        let (round, place) = (index / SERIES.len(), index % SERIES.len());
        if round.is_multiple_of(2) {
            SERIES[place]
        } else {
            Self { color: MORE_COLORS[place], ..SERIES[(place + 1) % SERIES.len()] }
        }
    }
}

/// Every map is perceptually uniform but the last, which is so on each side of its middle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ColorMap {
    Viridis,
    Inferno,
    Cividis,
    /// This map runs from white to black.
    Grey,
    Diverging,
}

impl ColorMap {
    pub const ALL: [Self; 5] = [Self::Viridis, Self::Inferno, Self::Cividis, Self::Grey, Self::Diverging];

    pub fn of(quantity: Quantity) -> Self {
        match quantity {
            Quantity::Temperature | Quantity::VibrationalTemperature(_) | Quantity::VibrationalEnergy(_) => {
                Self::Inferno
            }
            Quantity::MassFraction(_) | Quantity::MoleFraction(_) | Quantity::Gamma => Self::Cividis,
            Quantity::ElectronDensity | Quantity::PlasmaFrequency => Self::Cividis,
            Quantity::TemperatureRatio(_) => Self::Diverging,
            Quantity::Schlieren => Self::Grey,
            _ => Self::Viridis,
        }
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::Viridis => "Viridis",
            Self::Inferno => "Inferno",
            Self::Cividis => "Cividis",
            Self::Grey => "Grey",
            Self::Diverging => "Blue to red",
        }
    }

    /// Returns the colour for thin lines over this map. Most of a shock layer lies at the dark end of a Mach number's
    /// range.
    pub fn line_color(self) -> ThemedColor {
        match self {
            Self::Viridis | Self::Cividis => ThemedColor { light: [255; 3], dark: [255; 3] },
            _ => ThemedColor::OVERLAY,
        }
    }

    /// Returns the colour at a fraction of the way from the low end to the high one.
    pub fn color(self, fraction: f64) -> Rgb {
        let fraction = fraction.clamp(0.0, 1.0);
        match self {
            Self::Viridis => colorous::VIRIDIS.eval_continuous(fraction),
            // Inferno starts at black, in which cold gas would look solid.
            Self::Inferno => colorous::INFERNO.eval_continuous(0.14 + 0.86 * fraction),
            Self::Cividis => colorous::CIVIDIS.eval_continuous(fraction),
            Self::Grey => colorous::GREYS.eval_continuous(fraction),
            Self::Diverging => colorous::RED_BLUE.eval_continuous(1.0 - fraction),
        }
        .into_array()
    }
}
