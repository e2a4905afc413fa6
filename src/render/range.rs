//! Ranges for axes and colour bars, with round ends that hold still while a run goes on.

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Range {
    pub low: f64,
    pub high: f64,
}

impl Range {
    /// Returns the range of the finite values, if there are any.
    pub fn of(values: impl IntoIterator<Item = f64>) -> Option<Self> {
        values.into_iter().filter(|value| value.is_finite()).map(|low| Self { low, high: low }).reduce(Self::union)
    }

    /// Returns the range without this fraction of the values at each end, where they would stretch it by over a
    /// quarter. If all the rest are alike, the few are what there is to see, and they stay.
    pub fn without_spikes(values: impl IntoIterator<Item = f64>, fraction: f64) -> Option<Self> {
        let mut values: Vec<f64> = values.into_iter().filter(|value| value.is_finite()).collect();
        let (all, last) = (Self::of(values.iter().copied())?, values.len() - 1);
        let dropped = (fraction * last as f64) as usize;
        let [low, high] = [dropped, last - dropped].map(|rank| *values.select_nth_unstable_by(rank, f64::total_cmp).1);
        if high - low < 0.1 * all.span() {
            return Some(all);
        }
        let is_spike = |excess: f64| excess > 0.25 * (high - low);
        Some(Self {
            low: if is_spike(low - all.low) { low } else { all.low },
            high: if is_spike(all.high - high) { high } else { all.high },
        })
    }

    pub fn union(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    pub fn span(self) -> f64 {
        self.high - self.low
    }

    /// Returns a value's position in the range, which is 0 at the low end and 1 at the high one.
    pub fn fraction(self, value: f64) -> f64 {
        (value - self.low) / self.span()
    }

    /// Returns the range centred on 0, as a diverging colour map needs.
    pub fn symmetric(self) -> Self {
        Self { low: -self.magnitude(), high: self.magnitude() }
    }

    /// Widens the range to round numbers. Values that differ only by round-off get a range in which they look flat.
    pub fn nice(self) -> Self {
        if self.is_flat() {
            let margin = if self.magnitude() < 1e-300 { 1.0 } else { 0.05 * self.magnitude() };
            // Most fields that are 0 everywhere, such as a mass fraction, cannot be negative.
            let low = if self.low >= 0.0 { (self.low - margin).max(0.0) } else { self.low - margin };
            return Self { low, high: self.high + margin }.nice();
        }
        let step = self.round_step(12);
        Self { low: (self.low / step + TOLERANCE).floor() * step, high: (self.high / step - TOLERANCE).ceil() * step }
    }

    /// Keeps the range on show for as long as the data fit it and fill enough of it.
    pub fn with_hysteresis(shown: Option<Self>, data: Self) -> Self {
        let fresh = data.nice();
        let Some(shown) = shown else { return fresh };
        let tolerance = TOLERANCE * shown.span();
        let (under, over) = (data.low < shown.low - tolerance, data.high > shown.high + tolerance);
        if fresh.span() < 0.3 * shown.union(fresh).span() {
            return fresh;
        }
        if !under && !over {
            return shown;
        }
        // Data that have outgrown the range are likely to go on growing, so it moves in few, large steps.
        let room = 0.15 * shown.union(data).span();
        let lowered = if data.low >= 0.0 { (data.low - room).max(0.0) } else { data.low - room };
        Self { low: if under { lowered } else { shown.low }, high: if over { data.high + room } else { shown.high } }
            .nice()
    }

    /// Returns at most about this many round values within the range.
    pub fn ticks(self, about: usize) -> Vec<f64> {
        if self.is_flat() || !self.span().is_finite() {
            return Vec::new();
        }
        let step = self.round_step(about);
        let (first, last) =
            ((self.low / step - TOLERANCE).ceil() as i64, (self.high / step + TOLERANCE).floor() as i64);
        (first..=last).map(|multiple| multiple as f64 * step).collect()
    }

    /// Returns evenly spaced values strictly inside the range, for contour lines.
    pub fn levels(self, count: usize) -> Vec<f64> {
        (0..count).map(|k| self.low + self.span() * (k as f64 + 0.5) / count as f64).collect()
    }

    fn magnitude(self) -> f64 {
        self.low.abs().max(self.high.abs())
    }

    fn is_flat(self) -> bool {
        self.span() <= (1e-8 * self.magnitude()).max(1e-300)
    }

    /// Returns a tick spacing of 1, 2 or 5 times a power of ten.
    fn round_step(self, intervals: usize) -> f64 {
        let least = self.span() / intervals.max(1) as f64;
        let decade = 10_f64.powf(least.log10().floor());
        decade * [1.0, 2.0, 5.0].into_iter().find(|factor| factor * decade >= least * (1.0 - TOLERANCE)).unwrap_or(10.0)
    }
}

/// This tolerance keeps round-off in the data from widening a range by a whole tick.
const TOLERANCE: f64 = 1e-6;

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nice_ranges_hold_their_data_and_have_round_ticks() {
        assert_eq!(Range { low: 293.0, high: 14_011.0 }.nice().ticks(8)[..3], [0.0, 2000.0, 4000.0]);
        for (low, high) in [(0.0, 0.0), (1.0 - 1e-13, 1.0), (-3e-7, 2e-9), (1e5, 1e7), (5e-324, 1e-320)] {
            let nice = Range { low, high }.nice();
            assert!(nice.low <= low && high <= nice.high && nice.ticks(6).len() >= 2, "{nice:?}");
        }
        assert!(Range { low: 1.0 - 1e-13, high: 1.0 }.nice().span() > 0.05);
    }

    #[test]
    fn a_spike_in_a_few_cells_does_not_set_the_range() {
        let field = |spike: f64| (0..1000).map(move |cell| if cell < 8 { spike } else { 12.0 * f64::from(cell) });
        let high = |spike| Range::without_spikes(field(spike), 0.02).unwrap().high;
        assert!((11_000.0..12_000.0).contains(&high(30_000.0)) && high(13_000.0) == 13_000.0);
        let kernel = (0..1000).map(|cell| f64::from(cell < 8));
        assert_eq!(Range::without_spikes(kernel, 0.02), Some(Range { low: 0.0, high: 1.0 }));
    }

    #[test]
    fn a_field_of_zeros_has_no_negative_ticks() {
        assert_eq!(Range { low: 0.0, high: 0.0 }.nice(), Range { low: 0.0, high: 1.0 });
    }

    #[test]
    fn a_steady_range_moves_seldom_while_the_data_grow_and_flicker() {
        let mut shown = None;
        let mut moves = 0;
        for frame in 0..1000 {
            let data = Range { low: 0.0, high: 1.0 + 0.002 * f64::from(frame) + 0.05 * f64::from(frame % 2) };
            let next = Range::with_hysteresis(shown, data);
            assert!(next.high >= data.high);
            moves += usize::from(shown.replace(next) != Some(next));
        }
        assert!(moves <= 8, "{moves} moves");
        assert!(Range::with_hysteresis(shown, Range { low: 0.0, high: 0.01 }).high < 0.02);
    }
}
