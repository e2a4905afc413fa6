//! The kinetic state of a vector of cells, its scratch memory, and the test that skips cold gas in
//! equilibrium.

use super::cold::COLD;
use super::implicit_system::ImplicitSystem;
use super::mechanism::Kinetics;
use super::rates;
use super::reaction::Reaction;
use super::scratch::{RateScratch, thermal};
use crate::gas::Workspace;
use crate::simd::{Isa, Kernel, Planes, PlanesMut, ReadPlanes, Real};

/// In an error norm, an unknown below this fraction of ρ or of ρ e_t counts as that large.
pub const TRACE_LEVEL: f64 = 3e-3;

/// A vector of cells. Each slice is indexed by the positions of the kinetic state.
pub struct KineticCells<'a, R> {
    pub state: &'a mut [R],
    pub trial: &'a mut [R],
    pub rate: &'a mut [R],
    pub second_rate: &'a mut [R],
    /// The moles of each element.
    pub totals: &'a mut [R],
    pub scratch: RateScratch<'a, R>,
    pub system: ImplicitSystem<'a, R>,
}

impl<'a, R: Real> KineticCells<'a, R> {
    #[inline(always)]
    pub(super) fn new(kinetics: &Kinetics, workspace: &'a mut Workspace) -> Self {
        let mut parts = workspace.split::<R, 23>(kinetics.workspace_parts()).into_iter();
        let mut next = || parts.next().unwrap_or_default();
        Self {
            state: next(),
            trial: next(),
            rate: next(),
            second_rate: next(),
            totals: next(),
            scratch: RateScratch {
                moles: next(),
                partition: next(),
                partition_slope: next(),
                d_rate_dt: next(),
                jacobian: next(),
                energy: next(),
                heat_capacity: next(),
                pair_rate: next(),
                relaxation_rate: next(),
                inverse_tv: next(),
                inverse_tv_slope: next(),
            },
            system: ImplicitSystem {
                factors: next(),
                d_rate_dt: next(),
                dt_by_unknown: next(),
                energy: next(),
                damping: next(),
                beta: next(),
                gamma: next(),
                step: R::zero(),
                dt_by_energy: R::zero(),
            },
        }
    }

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
        let thermal = thermal(kinetics, self.state, energy);
        let mut reacts = thermal.temperature.above(COLD.temperature);
        for &radical in &kinetics.radicals {
            reacts = R::or(reacts, (thermal.heat_capacity * COLD.radicals).less(self.state[radical]));
        }
        for oscillator in kinetics.oscillators.iter().filter(|oscillator| oscillator.energy < kinetics.columns) {
            let cold = self.state[oscillator.density] * oscillator.cold_energy;
            reacts = R::or(reacts, cold.less(self.state[oscillator.energy]));
        }
        if R::any(R::and(active, reacts)) {
            return Some(&kinetics.reactions);
        }
        let (inverse, mut nonequilibrium) = (thermal.temperature.recip(), R::zero());
        for oscillator in &kinetics.oscillators {
            let (density, mut departure) = (self.state[oscillator.density], self.state[oscillator.energy]);
            if R::any(density.above(0.0)) {
                let energy = oscillator.molecule.excitation.at(inverse).energy;
                departure = (density * energy).scale_add(-oscillator.molecule.gas_constant, departure);
            }
            nonequilibrium = nonequilibrium + departure.abs();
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
        let (mut cell, mut any) = (KineticCells::<R>::new(kinetics, workspace), false);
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

    /// Returns the length of each slice of [`KineticCells`], in the order in which they are taken.
    fn workspace_parts(&self) -> [usize; 23] {
        let (positions, m, rows) = (self.variables.len(), self.oscillators.len(), self.rows);
        let cells = [positions, positions, self.unknowns, self.unknowns, self.elements.len()];
        let scratch = [self.components.len(), 2 * m, 2 * m, self.unknowns, rows * self.columns, m, m, m, m, m, m];
        let mut lengths = cells.into_iter().chain(scratch).chain([rows * rows, rows, rows, m, m, m, m]);
        std::array::from_fn(|_| lengths.next().unwrap_or_default())
    }

    /// Returns the source term S(U) of one cell.
    pub fn rates(&self, conserved: &[f64]) -> Vec<f64> {
        let mut workspace = self.workspace();
        let mut cell = KineticCells::<f64>::new(self, &mut workspace);
        let energy = cell.load(self, Planes::new(conserved, 1), 0);
        rates::evaluate::<f64, false>(self, &self.reactions, cell.state, energy, cell.rate, &mut cell.scratch);
        let mut rates = vec![0.0; conserved.len()];
        self.variables.iter().zip(cell.rate.iter()).for_each(|(&variable, rate)| rates[variable] = *rate);
        rates
    }

    pub fn workspace(&self) -> Workspace {
        Workspace::with_parts(&self.workspace_parts())
    }
}
