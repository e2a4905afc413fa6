//! The source terms S in a Newton step.
//!
//! Their Jacobian can be a million times that of the fluxes. Each cell's equations are therefore multiplied
//! by D = (I − τ ∂S/∂U)⁻¹, with τ the cell's explicit time step. D R is the residual of a point-implicit step
//! (Bussing and Murman, AIAA Journal 26, 1988). It vanishes with R, and is of the size of the fluxes however
//! stiff the sources are. ∂S/∂U comes from forward differences (Knoll and Keyes, Journal of Computational
//! Physics 193, 2004).

use super::unknowns::{CellFlow, ENERGY, FLOW, MASS, MOMENTUM, Unknowns};
use crate::gas::Kinetics;
use crate::numerics::{factorise, solve};
use crate::simd::{Buffer, Isa, Kernel, PACK, Planes, PlanesMut, ReadPlanes, Real};

/// The cells that are worked on at a time.
pub const BATCH: usize = 2 * PACK;
/// The relative size of a perturbation.
const EPSILON: f64 = 1e-8;

/// One batch of cells, as planes.
pub struct SourceBatch<'a> {
    kinetics: &'a Kinetics,
    unknowns: &'a Unknowns,
    isa: Isa,
    count: usize,
    conserved: Buffer,
    perturbed: Buffer,
    sources: Buffer,
    perturbed_sources: Buffer,
    /// τ ∂S/∂U and then D − I, column after column. Only the convected variables have rows. One more column holds S
    /// and then D S.
    jacobian: Buffer,
    factors: Buffer,
    workspace: crate::gas::Workspace,
}

impl<'a> SourceBatch<'a> {
    pub fn new(kinetics: &'a Kinetics, unknowns: &'a Unknowns, isa: Isa) -> Self {
        let planes = |count: usize| Buffer::filled(count * BATCH, 0.0);
        let (variables, rows) = (unknowns.layout.variables(), unknowns.convected.len());
        Self {
            kinetics,
            unknowns,
            isa,
            count: 0,
            conserved: planes(variables),
            perturbed: planes(variables),
            sources: planes(variables),
            perturbed_sources: planes(variables),
            jacobian: planes((unknowns.count() + 1) * rows),
            factors: planes(rows * rows + rows),
            workspace: kinetics.workspace(),
        }
    }

    /// Evaluates S in up to [`BATCH`] cells. Returns false if they are all cold and in equilibrium.
    pub fn evaluate(&mut self, cells: &[f64]) -> bool {
        let variables = self.unknowns.layout.variables();
        self.count = cells.len() / variables;
        for at in 0..BATCH {
            let cell = &cells[at.min(self.count - 1) * variables..][..variables];
            cell.iter().enumerate().for_each(|(plane, value)| self.conserved[plane * BATCH + at] = *value);
        }
        let (conserved, out) = (Planes::new(&self.conserved, BATCH), PlanesMut::new(&mut self.sources, BATCH));
        self.kinetics.source_terms(self.isa, conserved, out, BATCH, &mut self.workspace)
    }

    /// After [`Self::linearise`], adds the dimensionless D S of one cell to the residuals of its equations.
    pub fn add_to(&self, at: usize, residual: &mut [f64]) {
        let rows = self.unknowns.convected.len();
        for (row, sum) in residual[FLOW..][..rows].iter_mut().enumerate() {
            *sum += self.jacobian[(self.unknowns.count() * rows + row) * BATCH + at];
        }
    }

    /// After [`Self::evaluate`], writes D − I for cell after cell. Each has a column for each equation, with
    /// a row for each convected variable, padded to `rows`. Returns each cell's largest τ |∂S_k/∂U_k|.
    pub fn linearise(
        &mut self,
        flows: &[CellFlow],
        tau: impl Fn(usize) -> f64,
        rows: usize,
        out: &mut [f64],
    ) -> [f64; BATCH] {
        let Self { unknowns, count, .. } = *self;
        let (layout, convected) = (unknowns.layout, unknowns.convected.len());
        let flow = |at: usize| &flows[at.min(count - 1)];
        let tau: [f64; BATCH] = std::array::from_fn(|at| tau(at.min(count - 1)));
        let entry = |column: usize, row: usize| (column * convected + row) * BATCH;
        for column in [MASS, ENERGY].into_iter().chain(FLOW..unknowns.count()) {
            // A perturbation is kept small beside the thermal energy, which in cold gas is little of ρE.
            let one = column.checked_sub(FLOW).map(|index| &unknowns.convected[index]);
            let variable =
                one.map_or(if column == MASS { unknowns.balancing } else { layout.energy() }, |one| one.variable);
            let is_mass = layout.densities().contains(&variable);
            let steps: [f64; BATCH] =
                std::array::from_fn(|at| EPSILON * if is_mass { flow(at).rho } else { flow(at).thermal });
            self.perturbed.copy_from_slice(&self.conserved);
            for (at, step) in steps.iter().enumerate() {
                if column == MASS && !unknowns.convected.iter().any(|one| one.balance != 0.0) {
                    layout.densities().for_each(|species| self.perturbed[species * BATCH + at] *= 1.0 + EPSILON);
                } else {
                    self.perturbed[variable * BATCH + at] += step;
                    self.perturbed[unknowns.balancing * BATCH + at] += one.map_or(0.0, |one| one.balance) * step;
                    if let Some((electrons, one)) = unknowns.electrons.zip(one) {
                        self.perturbed[electrons * BATCH + at] += one.electrons * step;
                    }
                }
            }
            let sources = PlanesMut::new(&mut self.perturbed_sources, BATCH);
            self.kinetics.source_terms(
                self.isa,
                Planes::new(&self.perturbed, BATCH),
                sources,
                BATCH,
                &mut self.workspace,
            );
            let factors: [f64; BATCH] = std::array::from_fn(|at| tau[at] / (steps[at] * unknowns.weights[variable]));
            for (row, one) in unknowns.convected.iter().enumerate() {
                let [after, before] =
                    [&self.perturbed_sources, &self.sources].map(|s| &s[one.variable * BATCH..][..BATCH]);
                for (at, derivative) in self.jacobian[entry(column, row)..][..BATCH].iter_mut().enumerate() {
                    *derivative = (after[at] - before[at]) * unknowns.weights[one.variable] * factors[at];
                }
            }
        }
        // S depends on the momentum only through ρE − ρ|v|²/2.
        for (axis, row, at) in (0..2).flat_map(|axis| (0..convected * BATCH).map(move |k| (axis, k / BATCH, k % BATCH)))
        {
            self.jacobian[entry(MOMENTUM[axis], row) + at] =
                -flow(at).velocity[axis] / unknowns.speed * self.jacobian[entry(ENERGY, row) + at];
        }
        let diagonal = |row: usize, at: usize| self.jacobian[entry(FLOW + row, row) + at].abs();
        let stiffness = std::array::from_fn(|at| (0..convected).map(|row| diagonal(row, at)).fold(0.0, f64::max));
        // D S is solved for. The product of D with a stiff S would lose twice as many digits as the stiffness has.
        for (row, one) in unknowns.convected.iter().enumerate() {
            let sources = self.sources[one.variable * BATCH..][..BATCH].iter();
            for (value, source) in self.jacobian[entry(unknowns.count(), row)..].iter_mut().zip(sources) {
                *value = source * unknowns.weights[one.variable];
            }
        }
        self.isa.run(Invert { jacobian: &mut self.jacobian, scratch: &mut self.factors, rows: convected });
        for (at, cell) in out.chunks_exact_mut(out.len() / count).enumerate() {
            for column in 0..unknowns.count() {
                for row in 0..convected {
                    let value = self.jacobian[entry(column, row) + at];
                    cell[column * rows + row] = if value.is_finite() { value } else { 0.0 };
                }
            }
        }
        stiffness
    }
}

/// Replaces J by (I − J)⁻¹ − I = (I − J)⁻¹ J, and the column after it by (I − J)⁻¹ times that. Only the convected
/// variables' rows of either are nonzero.
struct Invert<'a> {
    jacobian: &'a mut [f64],
    scratch: &'a mut [f64],
    rows: usize,
}

impl Kernel for Invert<'_> {
    type Output = ();

    #[inline(always)]
    fn run<R: Real>(self) {
        let (mut jacobian, rows) = (PlanesMut::new(self.jacobian, BATCH), self.rows);
        let (factors, rest) = bytemuck::cast_slice_mut::<f64, R>(self.scratch).split_at_mut(rows * rows);
        let values = &mut rest[..rows];
        for at in (0..BATCH).step_by(R::LANES) {
            for (row, line) in factors.chunks_exact_mut(rows).enumerate() {
                for (column, factor) in line.iter_mut().enumerate() {
                    *factor = jacobian.view().get((FLOW + column) * rows + row, at);
                }
            }
            factorise(factors, rows, R::one());
            for column in 0..=FLOW + rows {
                for (row, value) in values.iter_mut().enumerate() {
                    *value = jacobian.get(column * rows + row, at);
                }
                solve(factors, values);
                for (row, value) in values.iter().enumerate() {
                    jacobian.set(column * rows + row, at, *value);
                }
            }
        }
    }
}
