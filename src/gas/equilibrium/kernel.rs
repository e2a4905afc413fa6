//! Puts the conserved variables of cells in equilibrium.

use std::ops::Range;

use super::balances::Cells;
use super::species::Equilibrium;
use crate::gas::Workspace;
use crate::simd::{Isa, Kernel, PlanesMut, Real};

struct Equilibrate<'a> {
    equilibrium: &'a Equilibrium,
    conserved: PlanesMut<'a>,
    cells: Range<usize>,
    holds_temperature: bool,
    workspace: &'a mut Workspace,
}

impl Kernel for Equilibrate<'_> {
    type Output = bool;

    #[inline(always)]
    fn run<R: Real>(self) -> bool {
        let Self { equilibrium, mut conserved, cells: range, holds_temperature, workspace } = self;
        let mut cells = Cells::<R>::new(equilibrium, workspace);
        let (gas, layout, mut converged) = (&equilibrium.gas, equilibrium.gas.layout(), true);
        for at in range.clone().step_by(R::LANES) {
            let (mut density, mut capacity, mut stored) = (R::zero(), R::zero(), R::zero());
            for (index, one) in gas.species().iter().enumerate() {
                let partial: R = conserved.get(index, at);
                (cells.densities[index], density) = (partial, density + partial);
                capacity = partial.scale_add(one.heat_capacity, capacity);
                stored = partial.scale_add(one.formation_enthalpy, stored);
            }
            for variable in layout.vibration() {
                stored = stored + conserved.get::<R>(variable, at);
            }
            let [x, y]: [R; 2] = [conserved.get(layout.momentum()[0], at), conserved.get(layout.momentum()[1], at)];
            let rho_e = (x.mul_add(x, y * y) / density).scale_add(-0.5, conserved.get(layout.energy(), at));
            let active = R::active_lanes(at, range.end);
            let failed = cells.converge(capacity / (rho_e - stored), (!holds_temperature).then_some(rho_e), active);
            converged &= !R::any(failed);
            // A cell that did not converge is marked with NaN, so that the run stops instead of going on wrongly.
            let mark = R::splat(f64::NAN).only(failed);
            for (index, &partial) in cells.densities.iter().enumerate() {
                conserved.set(index, at, R::select(active, partial + mark, conserved.get(index, at)));
            }
            for molecule in gas.molecules() {
                let energy =
                    cells.densities[molecule.species.0] * cells.excitation[molecule.species.0] * molecule.gas_constant;
                conserved.set(molecule.variable, at, R::select(active, energy, conserved.get(molecule.variable, at)));
            }
        }
        converged
    }
}

impl Equilibrium {
    pub fn workspace(&self) -> Workspace {
        Workspace::with_parts(&self.workspace_parts())
    }

    /// Puts `cells` in equilibrium at their density, momentum and energy. The elements are conserved to round-off.
    /// Returns whether every cell converged.
    pub fn apply(&self, isa: Isa, conserved: PlanesMut, cells: Range<usize>, workspace: &mut Workspace) -> bool {
        let conserved = PlanesMut::new(conserved.data, conserved.stride);
        isa.run(Equilibrate { equilibrium: self, conserved, cells, holds_temperature: false, workspace })
    }

    /// Puts the ρ_s and ρ_s e_v of one cell in equilibrium at its energy, or else at its temperature.
    pub(super) fn apply_to_one(&self, conserved: &mut [f64], holds_temperature: bool) {
        let (conserved, workspace) = (PlanesMut::new(conserved, 1), &mut self.workspace());
        Isa::Portable.run(Equilibrate { equilibrium: self, conserved, cells: 0..1, holds_temperature, workspace });
    }
}
