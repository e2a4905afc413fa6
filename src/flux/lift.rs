//! The lift from a flux H for the polytropic gas to the flux h for the mixture (the paper, §4.4):
//!
//! h(U_L, U_R) = L H(P U_L, P U_R).
//!
//! P takes the mixture to the relaxation system, and L adds e_r, e_s, e_v and h⁰ up to the mixture's
//! energy again. In that system Y, e_v and e_s are only convected, so every flux here splits into a
//! convective part and a pressure part, as Liou and Steffen's does (Journal of Computational Physics
//! 107, 1993):
//!
//! H = w_L W_L + w_R W_R + (0, Π n, Ψ, 0, 0).
//!
//! L is linear and L P U = U, so the same four numbers give the mixture's flux, and e_s is never formed:
//!
//! h = w_L U_L + w_R U_R + (0, Π n, Ψ, 0), with U = (ρ_s, ρv, ρE, ρ_s e_v).

use super::polytropic::FaceState;
use crate::gas::Layout;
use crate::simd::Real;

/// A flux for each unit of face area, as its convective and pressure parts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SplitFlux<R = f64> {
    /// w_L and w_R: the velocities at which the left and the right state are convected along the normal.
    pub convective: [R; 2],
    /// Π: the flux of normal momentum, less its convective part.
    pub pressure: R,
    /// Ψ: the flux of energy, less its convective part.
    pub work: R,
    /// λ: the speed of the fastest wave that the solver used, which sets the time step.
    pub speed: R,
}

/// The kind of a conserved variable. A `match` on it in an inlined closure is resolved at compile time.
#[derive(Clone, Copy)]
pub enum Role {
    Density,
    MomentumX,
    MomentumY,
    Energy,
    Vibration,
}

impl<R: Real> SplitFlux<R> {
    /// The physical flux of the left state: f(U) = u U + (0, p n, p u, 0).
    #[inline(always)]
    pub fn physical(state: &FaceState<R>) -> Self {
        Self {
            convective: [state.u, R::zero()],
            pressure: state.p,
            work: state.p * state.u,
            speed: state.fastest_wave(),
        }
    }

    #[inline(always)]
    pub fn select(mask: R::Mask, yes: &Self, no: &Self) -> Self {
        Self {
            convective: [
                R::select(mask, yes.convective[0], no.convective[0]),
                R::select(mask, yes.convective[1], no.convective[1]),
            ],
            pressure: R::select(mask, yes.pressure, no.pressure),
            work: R::select(mask, yes.work, no.work),
            speed: R::select(mask, yes.speed, no.speed),
        }
    }

    /// Multiplies by the face's area, which is negative to count the flux against the normal.
    #[inline(always)]
    pub fn through(&self, area: R) -> Self {
        Self {
            convective: [self.convective[0] * area, self.convective[1] * area],
            pressure: self.pressure * area,
            work: self.work * area,
            speed: self.speed * area.abs(),
        }
    }

    /// w_L q_L + w_R q_R: the flux of a convected quantity, of which each side has q in a unit volume.
    #[inline(always)]
    pub fn convected(&self, [q_left, q_right]: [R; 2]) -> R {
        self.convective[0].mul_add(q_left, self.convective[1] * q_right)
    }

    /// Calls `h` with each component of the mixture's flux. `u` reads a component of U_L and U_R.
    #[inline(always)]
    pub fn lift(&self, layout: Layout, normal: [R; 2], u: impl Fn(usize, Role) -> [R; 2], mut h: impl FnMut(usize, R)) {
        for variable in layout.densities() {
            h(variable, self.convected(u(variable, Role::Density)));
        }
        let [x, y] = layout.momentum();
        h(x, self.pressure.mul_add(normal[0], self.convected(u(x, Role::MomentumX))));
        h(y, self.pressure.mul_add(normal[1], self.convected(u(y, Role::MomentumY))));
        h(layout.energy(), self.work + self.convected(u(layout.energy(), Role::Energy)));
        for variable in layout.vibration() {
            h(variable, self.convected(u(variable, Role::Vibration)));
        }
    }
}
