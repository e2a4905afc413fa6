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
pub struct Ink {
    pub light: Rgb,
    pub dark: Rgb,
}

impl Ink {
    pub const PAPER: Self = Self { light: [255, 255, 255], dark: [20, 22, 27] };
    pub const TEXT: Self = Self { light: [28, 31, 38], dark: [232, 234, 238] };
    pub const FAINT: Self = Self { light: [104, 110, 122], dark: [150, 156, 168] };
    pub const GRID: Self = Self { light: [230, 232, 237], dark: [42, 45, 53] };
    /// The inside of a body.
    pub const SOLID: Self = Self { light: [208, 211, 218], dark: [66, 70, 80] };
    /// For lines over a colour map, whatever the theme.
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
    Chain,
    Long,
}

impl Dash {
    /// Lengths on and off in turn, in line widths.
    pub fn pattern(self) -> &'static [f32] {
        match self {
            Self::Solid => &[],
            Self::Dashed => &[3.0, 1.8],
            Self::Dotted => &[1.0, 1.5],
            Self::Chain => &[5.0, 1.5, 1.0, 1.5],
            Self::Long => &[7.0, 2.5],
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Style {
    pub ink: Ink,
    pub dash: Dash,
}

/// Okabe and Ito's hues, which colour-blind viewers can tell apart, lightened for a dark ground.
const SERIES: [Style; 6] = [
    Style { ink: Ink { light: [0, 114, 178], dark: [86, 180, 233] }, dash: Dash::Solid },
    Style { ink: Ink { light: [213, 94, 0], dark: [255, 138, 61] }, dash: Dash::Long },
    Style { ink: Ink { light: [0, 158, 115], dark: [52, 211, 160] }, dash: Dash::Dashed },
    Style { ink: Ink { light: [190, 96, 150], dark: [226, 150, 194] }, dash: Dash::Chain },
    Style { ink: Ink { light: [176, 128, 0], dark: [240, 228, 66] }, dash: Dash::Dotted },
    Style { ink: Ink { light: [88, 72, 190], dark: [166, 154, 255] }, dash: Dash::Solid },
];

impl Style {
    /// Exact solutions and theory.
    pub const REFERENCE: Self = Self::solid(Ink::TEXT);
    /// Curves kept from earlier, and whatever else stays in the background.
    pub const GHOST: Self = Self::solid(Ink { light: [160, 165, 175], dark: [110, 116, 128] });
    pub const MEASURED: Self = Self::solid(Ink { light: [196, 30, 90], dark: [255, 110, 160] });

    pub const fn solid(ink: Ink) -> Self {
        Self { ink, dash: Dash::Solid }
    }

    pub fn of(flux: Flux) -> Self {
        Self::nth(Flux::ALL.iter().position(|&known| known == flux).unwrap_or_default())
    }

    /// For series that differ in something other than the flux.
    pub fn nth(index: usize) -> Self {
        SERIES[index % SERIES.len()]
    }
}

/// All are perceptually uniform but the last, which is so on each side of its middle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ColorMap {
    Viridis,
    Inferno,
    Cividis,
    /// From white to black.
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
            Quantity::MassFraction(_) | Quantity::Gamma => Self::Cividis,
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

    /// For thin lines over a map. Most of a shock layer lies at the dark end of a Mach number's range.
    pub fn line_ink(self) -> Ink {
        match self {
            Self::Viridis | Self::Cividis => Ink { light: [255; 3], dark: [255; 3] },
            _ => Ink::OVERLAY,
        }
    }

    /// At a share of the way from the low end to the high one.
    pub fn color(self, share: f64) -> Rgb {
        let share = share.clamp(0.0, 1.0);
        match self {
            Self::Viridis => colorous::VIRIDIS.eval_continuous(share),
            Self::Inferno => colorous::INFERNO.eval_continuous(share),
            Self::Cividis => colorous::CIVIDIS.eval_continuous(share),
            Self::Grey => colorous::GREYS.eval_continuous(share),
            Self::Diverging => colorous::RED_BLUE.eval_continuous(1.0 - share),
        }
        .into_array()
    }
}
