//! MUSCL reconstruction (van Leer, Journal of Computational Physics 32, 1979) of u, v, p, T, each Y_s and
//! each e_v: W_face = W + φ ∇W · (x_face − x), with a limiter φ.
//!
//! With p and T as the variables, an interface between gases at one pressure and temperature keeps both.

mod grid;
mod records;
mod unstructured;

pub use grid::reconstruct_on_grid;
pub use unstructured::{SlotPlanes, reconstruct_on_stencil};
