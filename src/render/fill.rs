//! The cell values of a map, with their colour scales.

use super::{ColorMap, Range};
use crate::analysis::{Quantity, UnrolledLayer};
use crate::gas::Gas;

#[derive(Clone, Debug)]
pub struct Fill {
    pub caption: String,
    pub field: Vec<f64>,
    /// This field takes the place of `field` in the mirrored half.
    pub below: Option<Vec<f64>>,
    pub range: Range,
    pub colors: ColorMap,
    /// The mirrored half has this scale of its own if it shows another kind of quantity.
    pub scale_below: Option<ColorScale>,
    /// The cells that are marked here stay unpainted. An empty list marks none.
    pub blank: Vec<bool>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct ColorScale {
    pub caption: String,
    pub range: Range,
    pub colors: ColorMap,
}

/// A colour bar is pointed at each end that some cell lies beyond.
pub struct ColorBar {
    pub scale: ColorScale,
    pub exceeded: [bool; 2],
}

impl Fill {
    /// Makes a fill with a range that fits the field.
    pub fn new(caption: String, field: Vec<f64>, colors: ColorMap) -> Self {
        let range = Range::of(field.iter().copied()).unwrap_or(Range { low: 0.0, high: 1.0 }).nice();
        Self::on_scale(ColorScale { caption, range, colors }, field)
    }

    pub fn on_scale(ColorScale { caption, range, colors }: ColorScale, field: Vec<f64>) -> Self {
        Self { caption, field, below: None, range, colors, scale_below: None, blank: Vec::new() }
    }

    /// Returns the scales above and below the axis.
    pub fn scales(&self) -> [ColorScale; 2] {
        let above = ColorScale { caption: self.caption.clone(), range: self.range, colors: self.colors };
        [above.clone(), self.scale_below.clone().unwrap_or(above)]
    }

    /// Shows another field in the mirrored half. Two quantities of one unit, such as T and Tv, share one scale.
    pub fn with_lower_half(self, lower: Self, quantities: Option<[Quantity; 2]>, gas: &Gas) -> Self {
        let are_alike = |[above, below]: &[Quantity; 2]| !above.unit().is_empty() && above.unit() == below.unit();
        let Some([above, below]) = quantities.filter(are_alike) else {
            let [scale, _] = lower.scales();
            return Self { below: Some(lower.field), scale_below: Some(scale), ..self };
        };
        let caption = format!("{} above, {} below ({})", above.symbol(gas), below.symbol(gas), above.unit());
        Self { caption, range: self.range.union(lower.range), below: Some(lower.field), ..self }
    }

    pub fn unrolled(self, layer: &UnrolledLayer) -> Self {
        Self {
            field: layer.sample(&self.field),
            blank: layer.sample(&self.blank),
            below: None,
            scale_below: None,
            ..self
        }
    }

    /// Returns one bar, or one for each half.
    pub fn bars(&self) -> Vec<ColorBar> {
        let bar = |scale: ColorScale, fields: &[&[f64]]| {
            let values = || fields.iter().copied().flatten().map(|&value| scale.range.fraction(value));
            ColorBar { exceeded: [values().any(|value| value < -0.01), values().any(|value| value > 1.01)], scale }
        };
        let ([above, below], lower) = (self.scales(), self.below.as_deref().unwrap_or_default());
        match self.scale_below {
            Some(_) => vec![bar(above, &[&self.field]), bar(below, &[lower])],
            None => vec![bar(above, &[&self.field, lower])],
        }
    }
}

/// The stage of a run says how far its extreme values can be trusted to last.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum RunStage {
    #[default]
    TimeAccurate,
    Converging,
    Converged,
}

/// Returns the range that a colour scale should hold. It leaves out the spikes that pass through the first steps of a
/// steady run, and in a time-accurate run those in a very few cells.
pub fn range_of_colors(fields: &[Vec<f64>], stage: RunStage) -> Range {
    let values = fields.iter().flatten().copied();
    let range = match stage {
        RunStage::TimeAccurate => Range::without_spikes(values, 0.001),
        RunStage::Converging => Range::without_spikes(values, 0.02),
        RunStage::Converged => Range::of(values),
    };
    range.unwrap_or(Range { low: 0.0, high: 1.0 })
}

/// Tv/T diverges from 1, which is thermal equilibrium.
pub fn centred_if_ratio(quantity: Quantity, range: Range) -> Range {
    if !matches!(quantity, Quantity::TemperatureRatio(_)) {
        return range;
    }
    let reach = Range { low: 0.0, high: (1.0 - range.low).max(range.high - 1.0).min(1.0) }.nice().high;
    Range { low: 1.0 - reach, high: 1.0 + reach }
}
