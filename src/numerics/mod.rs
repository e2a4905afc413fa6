//! Numerical methods that know nothing of gas dynamics: root finding, dense linear systems, interpolation and ODE integration.

mod dense;
mod ode;
mod piecewise;
mod roots;
mod vector_lu;

pub use dense::{Matrix, exponential, gauss_jordan};
pub use ode::{integrate_stiff, rk4_step};
pub use piecewise::PiecewisePolynomial;
pub use roots::{bisect, false_position, first_upward_crossing, newton_in_bracket, root_of_increasing};
pub use vector_lu::{factorise, solve};
