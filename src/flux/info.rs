//! What a flux says about itself. These types have no defaults, so a new flux must answer every question.

#[derive(Clone, Copy, Debug)]
pub struct FluxInfo {
    /// The spelling in case files and on the command line.
    pub name: &'static str,
    /// The spelling in plots.
    pub label: &'static str,
    /// One or two sentences for a tooltip.
    pub description: &'static str,
    pub closure: Closure,
    pub guarantees: FluxGuarantees,
    /// Whether a strong shock that lies along the mesh stays free of the carbuncle.
    pub shock_stable: bool,
    pub steady: SteadyControls,
}

/// Where the Riemann solver's γ comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Closure {
    /// It is the γ of the relaxation system (the paper, §4.1), so any mixture can be solved.
    EnergyRelaxation,
    /// It is the mixture's own γ(Y), which must then be the same everywhere.
    PerfectGas,
}

/// What is proved of a first-order step at a Courant number of at most ½ (the paper, §3).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FluxGuarantees {
    /// Densities and energies stay positive, and each mass fraction stays within its neighbours' range.
    pub positive: bool,
    /// The discrete entropy inequality and the minimum principle on the entropy hold.
    pub entropy_stable: bool,
}

impl FluxGuarantees {
    pub const ALL: Self = Self { positive: true, entropy_stable: true };
    pub const POSITIVE: Self = Self { positive: true, entropy_stable: false };
    pub const NONE: Self = Self { positive: false, entropy_stable: false };
}

/// What a steady run must know of the flux. None of it changes the steady solution.
#[derive(Clone, Copy, Debug)]
pub struct SteadyControls {
    /// The k by which a local time step is shortened at a shock: λ becomes λ (1 + k |p_R − p_L| / (p_R + p_L)).
    pub shock_step_factor: f64,
}
