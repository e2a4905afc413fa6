//! Numerical methods that know nothing of gas dynamics: root finding, dense linear systems and ODE integration.

mod dense;
mod ode;
mod roots;
mod vector_lu;

pub use ode::{integrate_stiff, rk4_step};
pub use roots::{bisect, bisect_logarithmic, false_position, first_upward_crossing, root_of_increasing};
pub use vector_lu::{factorise, solve, unrolled};
