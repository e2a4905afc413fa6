//! The kinetic state of a vector of cells, its scratch memory, and the test that skips cold gas in
//! equilibrium.

use super::mechanism::{Kinetics, Reaction};
use super::rates::{self, RateScratch};
use crate::simd::{Buffer, Isa, Kernel, PACK, Planes, PlanesMut, ReadPlanes, Real};

/// In an error norm, an unknown below this fraction of ρ or of ρ e_t counts as that large.
pub const TRACE_LEVEL: f64 = 3e-3;

/// The limits within which air does not react: its fastest reaction would take longer than the age of
/// the universe.
struct ColdGas {
    temperature: f64,
    /// The vibrational quanta in each molecule.
    quanta: f64,
    /// The density of atoms over ρ c_v, in kg K/J.
    atoms: f64,
    /// The distance from vibrational equilibrium over ρ e_t. Below this it is round-off.
    nonequilibrium: f64,
}

const COLD: ColdGas = ColdGas { temperature: 500.0, quanta: 0.1, atoms: 1e-23, nonequilibrium: 1e-13 };

/// One thread's scratch memory.
#[derive(Clone, Default)]
pub struct Workspace(pub(super) Buffer);

/// A vector of cells. Each slice is indexed by the positions of the kinetic state.
pub struct KineticCells<'a, R> {
    pub state: &'a mut [R],
    pub trial: &'a mut [R],
    pub rate: &'a mut [R],
    pub second_rate: &'a mut [R],
    pub scratch: RateScratch<'a, R>,
}

impl Workspace {
    #[inline(always)]
    pub(super) fn cell<R: Real>(&mut self, kinetics: &Kinetics) -> KineticCells<'_, R> {
        let mut rest: &mut [R] = bytemuck::cast_slice_mut(&mut self.0);
        let [state, trial, rate, second_rate, moles, boltzmann, partition, relaxation_rate, d_rate_dt, jacobian] =
            kinetics.workspace_parts().map(|length| rest.split_off_mut(..length).unwrap_or_default());
        KineticCells {
            state,
            trial,
            rate,
            second_rate,
            scratch: RateScratch { moles, boltzmann, partition, relaxation_rate, d_rate_dt, jacobian },
        }
    }
}

impl<R: Real> KineticCells<'_, R> {
    /// Reads the kinetic state, and returns ρe = ρE − ρ|v|²/2.
    #[inline(always)]
    pub(super) fn load(&mut self, kinetics: &Kinetics, conserved: impl ReadPlanes, at: usize) -> R {
        for (value, &variable) in self.state.iter_mut().zip(&kinetics.variables) {
            *value = conserved.get(variable, at);
        }
        let layout = kinetics.gas.layout();
        let [x, y] = layout.momentum();
        self.internal_energy(kinetics, [conserved.get(x, at), conserved.get(y, at), conserved.get(layout.energy(), at)])
    }

    #[inline(always)]
    pub(super) fn internal_energy(&self, kinetics: &Kinetics, [x, y, energy]: [R; 3]) -> R {
        (x.mul_add(x, y * y) / self.density(kinetics)).scale_add(-0.5, energy)
    }

    #[inline(always)]
    pub(super) fn density(&self, kinetics: &Kinetics) -> R {
        let mut density = R::zero();
        for species in &kinetics.components {
            density = density + self.state[species.position];
        }
        density
    }

    /// Returns the reactions that can run in the `active` lanes: none if those are cold, and `None` if they
    /// are in vibrational equilibrium too.
    #[inline(always)]
    pub(super) fn active_reactions<'k>(
        &self,
        kinetics: &'k Kinetics,
        energy: R,
        active: R::Mask,
    ) -> Option<&'k [Reaction]> {
        let thermal = rates::thermal(kinetics, self.state, energy);
        let mut reacts = thermal.temperature.above(COLD.temperature);
        for atom in kinetics.air.elements.iter().filter_map(|element| element.atom) {
            reacts = R::or(reacts, (thermal.heat_capacity * COLD.atoms).less(self.state[atom]));
        }
        if R::any(R::and(active, reacts)) {
            return Some(&kinetics.reactions);
        }
        let (inverse, mut nonequilibrium) = (thermal.temperature.recip(), R::zero());
        for oscillator in &kinetics.oscillators {
            let rho_ev = self.state[oscillator.energy];
            let quantum = self.state[oscillator.density] * oscillator.molecule.quantum();
            let boltzmann = (inverse * -oscillator.molecule.theta_v).exp();
            nonequilibrium = nonequilibrium + ((quantum + rho_ev) * boltzmann - rho_ev).abs();
            reacts = R::or(reacts, (quantum * COLD.quanta).less(rho_ev));
        }
        if R::any(R::and(active, reacts)) {
            return Some(&kinetics.reactions);
        }
        R::any(R::and(active, (thermal.energy * COLD.nonequilibrium).less(nonequilibrium))).then_some(&[])
    }
}

struct SourceTerms<'a> {
    kinetics: &'a Kinetics,
    conserved: Planes<'a>,
    out: PlanesMut<'a>,
    count: usize,
    workspace: &'a mut Workspace,
}

impl Kernel for SourceTerms<'_> {
    type Output = bool;

    #[inline(always)]
    fn run<R: Real>(self) -> bool {
        let Self { kinetics, conserved, mut out, count, workspace } = self;
        let (mut cell, mut any) = (workspace.cell::<R>(kinetics), false);
        for at in (0..count).step_by(R::LANES) {
            let energy = cell.load(kinetics, conserved, at);
            if let Some(reactions) = cell.active_reactions(kinetics, energy, R::active_lanes(at, count)) {
                rates::evaluate::<R, false>(kinetics, reactions, cell.state, energy, cell.rate, &mut cell.scratch);
                any = true;
            } else {
                cell.rate.fill(R::zero());
            }
            for (rate, &variable) in cell.rate.iter().zip(&kinetics.variables) {
                out.set(variable, at, *rate);
            }
        }
        any
    }
}

impl Kinetics {
    /// Writes S(U) into the planes of the variables that have sources. Returns false if every cell is cold and
    /// in equilibrium.
    pub fn source_terms(
        &self,
        isa: Isa,
        conserved: Planes,
        out: PlanesMut,
        count: usize,
        workspace: &mut Workspace,
    ) -> bool {
        let out = PlanesMut::new(out.data, out.stride);
        isa.run(SourceTerms { kinetics: self, conserved, out, count, workspace })
    }

    fn workspace_parts(&self) -> [usize; 10] {
        let (positions, size, molecules) = (self.variables.len(), self.unknowns, self.oscillators.len());
        [positions, positions, size, size, self.components.len(), molecules, molecules, molecules, size, size * size]
    }

    /// Returns the source term S(U) of one cell.
    pub fn rates(&self, conserved: &[f64]) -> Vec<f64> {
        let mut workspace = self.workspace();
        let mut cell = workspace.cell::<f64>(self);
        let energy = cell.load(self, Planes::new(conserved, 1), 0);
        rates::evaluate::<f64, false>(self, &self.reactions, cell.state, energy, cell.rate, &mut cell.scratch);
        let mut rates = vec![0.0; conserved.len()];
        self.variables.iter().zip(cell.rate.iter()).for_each(|(&variable, rate)| rates[variable] = *rate);
        rates
    }

    pub fn workspace(&self) -> Workspace {
        Workspace(Buffer::filled(PACK * self.workspace_parts().iter().sum::<usize>(), 0.0))
    }
}
