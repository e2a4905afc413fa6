//! The limits and tolerances of the iteration for an equilibrium.

pub struct Controls {
    /// Below this temperature the composition is that of this temperature, where its reactions are complete.
    pub coldest_chemistry: f64,
    /// An element, or the charge, that has less than this fraction of the moles counts as absent.
    pub absent: f64,
    /// A species that has less than this fraction of the moles is set to zero.
    pub negligible: f64,
    /// The range of ln c_s, which keeps every sum finite and above zero.
    pub ln_moles: [f64; 2],
    /// This is added to the diagonal. Where one compound holds nearly all of two elements, as in cold CO2, the matrix
    /// is singular without it.
    pub damping: f64,
    /// The greatest change of a λ_k in a step, and the greatest relative change of 1/T.
    pub potential_step: f64,
    pub temperature_step: f64,
    /// Any ln c_s may rise by this much in a step.
    pub growth: f64,
    /// T is held until the balances are this close.
    pub balanced: f64,
    /// A step of this size is the last. It is applied linearly, which leaves an error of its square.
    pub last_step: f64,
    pub max_iterations: usize,
}

pub const CONTROLS: Controls = Controls {
    coldest_chemistry: 200.0,
    absent: 1e-30,
    negligible: 1e-40,
    ln_moles: [-500.0, 300.0],
    damping: 1e-12,
    potential_step: 50.0,
    temperature_step: 0.35,
    growth: 2.0,
    balanced: 0.3,
    last_step: 1e-7,
    max_iterations: 400,
};
