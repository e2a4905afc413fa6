//! The choice of numerical flux.

/// The exponent of the polytropic gas that the mixture is relaxed to: just above any γ(Y).
pub const DEFAULT_GAMMA: f64 = 1.01 * 5.0 / 3.0;

/// A numerical flux.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Flux {
    /// Godunov's exact Riemann solver, through the energy relaxation.
    God,
    /// The two-wave solver of Harten, Lax and van Leer, through the energy relaxation.
    Hll,
    /// Bouchut's pressure-relaxation solver, through the energy relaxation.
    Rel,
    /// Roe's solver with the Harten–Hyman fix, for the equivalent perfect gas.
    RoePg,
    /// HLL for the equivalent perfect gas.
    HllPg,
}

impl Flux {
    pub(crate) const ALL: [Self; 5] = [Self::God, Self::Hll, Self::Rel, Self::RoePg, Self::HllPg];
    /// The three fluxes of the energy-relaxation method.
    pub(crate) const RELAXED: [Self; 3] = [Self::God, Self::Hll, Self::Rel];

    /// As case files and the command line spell it.
    pub fn name(self) -> &'static str {
        match self {
            Self::God => "god",
            Self::Hll => "hll",
            Self::Rel => "rel",
            Self::RoePg => "roe-pg",
            Self::HllPg => "hll-pg",
        }
    }

    /// As plots show it.
    pub(crate) fn label(self) -> &'static str {
        match self {
            Self::God => "GOD",
            Self::Hll => "HLL",
            Self::Rel => "REL",
            Self::RoePg => "ROE-PG",
            Self::HllPg => "HLL-PG",
        }
    }

    /// Whether it is a reference scheme, which needs one γ(Y) everywhere.
    pub(crate) fn is_perfect_gas(self) -> bool {
        matches!(self, Self::RoePg | Self::HllPg)
    }
}
