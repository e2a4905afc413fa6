//! The energy-relaxation lift: from a polytropic flux to the mixture's.
//!
//! In the relaxation system the mass fractions, the vibrational energies and the surplus energy
//! e_s only ride along with the mass. A Riemann solver's flux is therefore a sum of what it
//! carries from each side, and of the push and the work of the pressure. The paper's operator L,
//! which adds e_r, e_s, e_v and h⁰ up to the mixture's energy, is linear, so the same sum over the
//! mixture's own conserved variables is h = L H(P u⁻, P u⁺).

use super::FaceState;
use crate::gas::Layout;
use crate::simd::Real;

/// What crosses a unit of face area in a unit of time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SplitFlux<R = f64> {
    /// The volumes of the left and the right gas that cross, along the normal.
    pub carry: [R; 2],
    /// The normal momentum that crosses, beyond what those volumes hold.
    pub pressure: R,
    /// The energy that crosses, beyond what those volumes hold.
    pub work: R,
    /// The fastest wave that the solver used.
    pub speed: R,
}

/// What a conserved variable is. A reader that matches on it is resolved at compile time.
#[derive(Clone, Copy)]
pub enum Role {
    Density,
    MomentumX,
    MomentumY,
    Energy,
    Vibration,
}

impl<R: Real> SplitFlux<R> {
    /// The physical flux of the left state.
    #[inline(always)]
    pub fn physical(side: &FaceState<R>) -> Self {
        Self {
            carry: [side.velocity, R::zero()],
            pressure: side.pressure,
            work: side.pressure * side.velocity,
            speed: side.velocity.abs() + side.sound,
        }
    }

    /// Through a face of this area, which is negative to count against the normal.
    #[inline(always)]
    pub fn through(&self, area: R) -> Self {
        Self {
            carry: [self.carry[0] * area, self.carry[1] * area],
            pressure: self.pressure * area,
            work: self.work * area,
            speed: self.speed * area.abs(),
        }
    }

    /// The flux of anything that only rides along, from its amount in a unit volume of each side.
    #[inline(always)]
    pub fn carried(&self, [left, right]: [R; 2]) -> R {
        self.carry[0].mul_add(left, self.carry[1] * right)
    }

    /// Gives `flux` each component of the mixture's flux; `sides` reads a conserved variable.
    #[inline(always)]
    pub fn lift(
        &self,
        layout: Layout,
        normal: [R; 2],
        sides: impl Fn(usize, Role) -> [R; 2],
        mut flux: impl FnMut(usize, R),
    ) {
        for variable in layout.densities() {
            flux(variable, self.convected(sides(variable, Role::Density)));
        }
        let [along_x, along_y] = layout.momentum();
        flux(along_x, self.pressure.mul_add(normal[0], self.convected(sides(along_x, Role::MomentumX))));
        flux(along_y, self.pressure.mul_add(normal[1], self.convected(sides(along_y, Role::MomentumY))));
        flux(layout.energy(), self.work + self.convected(sides(layout.energy(), Role::Energy)));
        for variable in layout.vibration() {
            flux(variable, self.convected(sides(variable, Role::Vibration)));
        }
    }
}
