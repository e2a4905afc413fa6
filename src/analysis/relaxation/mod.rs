//! The paper's energy-relaxation system (section 4.1), solved in 1D at a finite relaxation time ε to measure how its
//! solution tends to the solver's as ε → 0.
//!
//! The thermal energy is split as e_t = e_r + e_s. Only e_r makes pressure, as a polytropic gas of exponent γ, and
//! e_s is convected. The two exchange energy until p_r is the mixture's pressure:
//!
//! ```text
//! p_r = (γ − 1) ρ e_r,    De_s/Dt = −(e_s − F)/ε,    F = (γ − γ(Y))/(γ(Y) − 1) e_r
//! ```

mod state;
mod system;

pub use state::RelaxationPart;
#[cfg(test)]
pub use system::RelaxationError;
pub use system::RelaxationSystem;
