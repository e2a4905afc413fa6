//! One step of pseudo-transient continuation (Kelley and Keyes, SIAM Journal on Numerical Analysis 35, 1998):
//!
//! (I/Δt − ∂(R + S)/∂U) δU = R + S, with Δt = CFL · τ in each cell.
//!
//! This is a backward Euler step, which becomes Newton's method as the Courant number grows. The explicit steps of
//! [`super::smoothing`] follow it. A backtracking line search shortens δU if the residual then has grown too much.

use super::active::active_rows;
use super::closed::ClosedDomain;
use super::convergence::Convergence;
use super::courant::{CourantNumbers, RowOutcome, StepOutcome};
use super::face_derivatives::{FaceDerivatives, differentiate};
use super::jacobian::Assembly;
use super::linear::{Gmres, Matrix, Multigrid};
use super::linearisation::{Linearisation, norm, read_rows};
use super::operator::NewtonSystem;
use super::ordering::OrderedMesh;
use super::smoothing::{Invariant, Smoothing};
use super::stiff_cells;
use super::symmetry::Mirror;
use super::unknowns::{MASS, Unknowns};
use super::update::{self, under_relaxation};
use crate::platform::TimeSlice;
use crate::solver::connectivity::Connectivity;
use crate::solver::field::Field;
use crate::solver::level::Level;
use crate::solver::stage::StepFailure;
use crate::solver::threads::Threads;

struct NewtonControls {
    /// The relative tolerance of GMRES. The step is only as good as its linearisation, so a rough solution will do.
    linear_tolerance: f64,
    /// That for a flux that is not shock-stable, whose Jacobian is nearly singular at a shock.
    unstable_linear_tolerance: f64,
    max_linear_iterations: usize,
    /// While the norm of the local residuals is above this, shocks are still crossing cells and the limiter's
    /// derivative soon goes out of date. The first-order matrix then stands for the Jacobian, which is defect
    /// correction, and a GMRES iteration needs no residual.
    defect_correction_above: f64,
    /// The flux through a standing shock can all but ignore the cell behind it, whose pivot is then nearly singular.
    /// So beside a pressure ratio above `shock_ratio`, the preconditioner's Courant number is at most `shock_courant`.
    shock_ratio: f64,
    shock_courant: f64,
    /// The line search accepts this growth of the residual, which must rise for a shock to leave its cell.
    residual_growth: f64,
    /// It accepts only `unsolved_growth` if GMRES left more than `unsolved_above` of the linear residual.
    unsolved_above: f64,
    unsolved_growth: f64,
    /// It accepts no growth beyond this multiple of the reference residual, which would be divergence.
    max_residual: f64,
    /// The lengths that it tries. If none will do, the step is explicit.
    step_lengths: [f64; 3],
    /// A step needs no smoothing if it changes no unknown by `small_change`, and leaves only `good_reduction` of
    /// the residual.
    small_change: f64,
    good_reduction: f64,
}

const CONTROLS: NewtonControls = NewtonControls {
    linear_tolerance: 0.1,
    unstable_linear_tolerance: 0.05,
    max_linear_iterations: 30,
    defect_correction_above: 0.02,
    shock_ratio: 1.5,
    shock_courant: 50.0,
    residual_growth: 30.0,
    unsolved_above: 0.1,
    unsolved_growth: 2.0,
    max_residual: 10.0,
    step_lengths: [1.0, 0.4, 0.16],
    small_change: 0.02,
    good_reduction: 0.3,
};

/// The most that a step may leave: of the residual, and of the norm of the local residuals.
#[derive(Clone, Copy)]
struct Acceptance {
    residual: f64,
    local_norm: f64,
}

pub struct Newton {
    mesh: OrderedMesh,
    /// Between steps this is the linearisation about the level's field.
    field: Linearisation,
    closed: Option<ClosedDomain>,
    multigrid: Multigrid,
    gmres: Gmres,
    faces: Vec<FaceDerivatives>,
    /// The perturbed field while the system is solved, and the field before the step during the line search.
    spare: Field,
    /// The right-hand side and then the solution, both over the norm of the local residuals.
    x: Vec<f32>,
}

impl Newton {
    pub fn new(level: &mut Level, connectivity: Connectivity) -> Self {
        let (scheme, closed) = (level.scheme().clone(), ClosedDomain::of(level.scheme(), &connectivity));
        let mesh = OrderedMesh::new(connectivity);
        let threads = Threads::all(scheme.isa).for_work(mesh.len() * level.cost());
        let mut conserved = vec![0.0; mesh.len() * scheme.layout.variables()];
        read_rows(&mesh, threads, level.field(), &mut conserved);
        let mut field = Linearisation::new(&scheme, Unknowns::new(&scheme, &conserved), conserved, threads);
        field.update(&mesh, level);
        Self {
            multigrid: Multigrid::new(Matrix::new(mesh.pattern(), field.size, threads)),
            gmres: Gmres::default(),
            faces: vec![FaceDerivatives::default(); mesh.connectivity.faces.len()],
            spare: level.field().clone(),
            x: Vec::new(),
            mesh,
            field,
            closed,
        }
    }

    /// Returns the norm of the residual of the level's field.
    pub fn residual(&self) -> f64 {
        self.field.norm()
    }

    /// Returns the cell with the largest local residual, and whether it lies in a shock.
    pub fn worst_cell(&self) -> (usize, bool) {
        let worst = self.field.local_residuals().into_iter().enumerate().max_by(|a, b| a.1.total_cmp(&b.1));
        let row = worst.map_or(0, |(row, _)| row);
        (self.mesh.cells[row], self.mesh.neighbours(row).chain([row]).any(|row| self.is_in_shock(row)))
    }

    fn is_in_shock(&self, row: usize) -> bool {
        let p = self.field.flows[row].p;
        let mut others = self.mesh.neighbours(row).map(|other| self.field.flows[other].p);
        others.any(|other| other > CONTROLS.shock_ratio * p || p > CONTROLS.shock_ratio * other)
    }

    /// The first step on a level is explicit. It smooths the field that has come from another mesh or case.
    pub async fn first_step(
        &mut self,
        level: &mut Level,
        mirrors: &[Mirror],
        slice: &mut TimeSlice,
    ) -> Result<(), StepFailure> {
        mirrors.iter().for_each(|mirror| mirror.project(self.field.unknowns.layout, level.field_mut()));
        self.relax_stiff_cells(level);
        self.smooth(level, Smoothing::FIRST, mirrors, slice).await
    }

    /// `stalled_steps` have been taken since the residual last halved, or the control last started.
    pub async fn step(
        &mut self,
        level: &mut Level,
        convergence: &mut Convergence,
        stalled_steps: u64,
        mirrors: &[Mirror],
        slice: &mut TimeSlice,
    ) -> Result<(), StepFailure> {
        let Convergence { ref mut courant, reference, .. } = *convergence;
        let before = self.field.local_residuals();
        let densities: Vec<f64> = self.field.flows.iter().map(|flow| flow.rho).collect();
        // Near the end the residuals are so small that their squares would underflow in single precision.
        let scale = norm(&before).max(f64::MIN_POSITIVE);
        let stationary = courant.worst_cell_is_at_minimum(&before, stalled_steps);
        let uses_matrix = level.is_first_order_stencil() || (scale > CONTROLS.defect_correction_above && !stationary);
        let linear_residual = self.solve(level, courant, &before, scale, uses_matrix, slice).await;
        update::damp_reversal(&mut self.x, scale, &courant.cells);

        let smoothing = if stationary { Smoothing::reduced(level) } else { Smoothing::usual(level, stalled_steps) };
        let solved = linear_residual <= CONTROLS.unsolved_above;
        let acceptance = Acceptance {
            residual: self.residual().max(CONTROLS.max_residual * reference),
            local_norm: scale * if solved { CONTROLS.residual_growth } else { CONTROLS.unsolved_growth },
        };
        let alpha = self.line_search(level, scale, acceptance, smoothing, mirrors, slice).await?;

        let after = self.field.local_residuals();
        let row_outcome = |(row, x): (usize, &[f32])| RowOutcome {
            residuals: [before[row], after[row]],
            limited: under_relaxation(x, scale) < 1.0,
            newton_change: under_relaxation(x, alpha * scale) * alpha * scale * f64::from(x[MASS]),
            change: self.field.flows[row].rho / densities[row] - 1.0,
        };
        let rows = self.x.chunks_exact(self.x.len() / self.mesh.len()).enumerate().map(row_outcome).collect();
        let shock_stable = level.scheme().flux.info().shock_stable;
        let outcome = StepOutcome { linear_residual, shortened: alpha < 1.0, shock_stable, rows };
        courant.adapt(&self.mesh, &outcome, stalled_steps);
        Ok(())
    }

    /// Applies the longest α δU that is acceptable, smooths the result, and returns α.
    async fn line_search(
        &mut self,
        level: &mut Level,
        scale: f64,
        acceptance: Acceptance,
        smoothing: Smoothing,
        mirrors: &[Mirror],
        slice: &mut TimeSlice,
    ) -> Result<f64, StepFailure> {
        let scheme = level.scheme().clone();
        let totals = self.closed.as_ref().map(|closed| closed.totals(scheme.layout, level.field()));
        self.spare.copy_from(level.field());
        for alpha in CONTROLS.step_lengths {
            update::apply(&scheme.gas, &self.mesh, &self.field, &self.x, alpha * scale, level.field_mut());
            mirrors.iter().for_each(|mirror| mirror.project(scheme.layout, level.field_mut()));
            if let Some((closed, totals)) = self.closed.as_ref().zip(totals.as_ref()) {
                closed.restore(scheme.layout, totals, level.field_mut());
            }
            let size = self.field.size;
            let largest =
                |row: usize| self.x[row * size..][..size].iter().fold(0.0, |largest: f32, x| largest.max(x.abs()));
            let change = |row: usize| alpha * scale * f64::from(largest(row));
            stiff_cells::relax(&scheme, &self.mesh, &self.field, change, level.field_mut());
            let in_equilibrium = level.equilibrate().is_ok();
            // In a closed domain the smoothing also sets the equilibrium, which no flux would.
            if alpha == 1.0
                && in_equilibrium
                && self.closed.is_none()
                && (0..self.mesh.len()).all(|row| change(row) < CONTROLS.small_change)
            {
                self.linearise(level);
                if norm(&self.field.local_residuals()) <= CONTROLS.good_reduction * scale {
                    return Ok(alpha);
                }
            }
            if in_equilibrium
                && self.smooth(level, smoothing, mirrors, slice).await.is_ok()
                && self.residual() <= acceptance.residual
                && norm(&self.field.local_residuals()) <= acceptance.local_norm
            {
                return Ok(alpha);
            }
            level.field_mut().copy_from(&self.spare);
            self.linearise(level);
        }
        self.smooth(level, smoothing.safe(), mirrors, slice).await.map(|()| 0.0)
    }

    /// Takes the explicit steps, and linearises about their result.
    async fn smooth(
        &mut self,
        level: &mut Level,
        smoothing: Smoothing,
        mirrors: &[Mirror],
        slice: &mut TimeSlice,
    ) -> Result<(), StepFailure> {
        let scheme = level.scheme().clone();
        let invariant = match (&self.closed, mirrors) {
            (Some(_), _) => Invariant::Totals,
            (None, [_, ..]) => Invariant::Symmetry,
            (None, []) => Invariant::None,
        };
        smoothing.apply(level, &self.mesh, invariant, slice).await?;
        self.closed.iter().for_each(|closed| closed.equilibrate(&scheme, level.field_mut()));
        self.linearise(level);
        if self.relax_stiff_cells(level) {
            self.linearise(level);
        }
        Ok(())
    }

    /// A cell's local residual is the change that one more explicit step would make.
    fn relax_stiff_cells(&self, level: &mut Level) -> bool {
        let (scheme, residuals) = (level.scheme().clone(), self.field.local_residuals());
        stiff_cells::relax(&scheme, &self.mesh, &self.field, |row| residuals[row], level.field_mut())
    }

    /// Linearises about the level's present field.
    fn linearise(&mut self, level: &mut Level) {
        let (scheme, threads) = (level.scheme().clone(), self.field.threads);
        read_rows(&self.mesh, threads, level.field(), &mut self.field.conserved);
        let unknowns = Unknowns::new(&scheme, &self.field.conserved);
        if unknowns != self.field.unknowns {
            self.field = Linearisation::new(&scheme, unknowns, std::mem::take(&mut self.field.conserved), threads);
        }
        self.field.update(&self.mesh, level);
    }

    /// Leaves the solution over `scale` in `x`, and returns its relative residual. `residuals` are the local ones.
    async fn solve(
        &mut self,
        level: &mut Level,
        courant: &CourantNumbers,
        residuals: &[f64],
        scale: f64,
        uses_matrix: bool,
        slice: &mut TimeSlice,
    ) -> f64 {
        let (scheme, rows) = (level.scheme().clone(), 0..self.mesh.len());
        let inverse_step = |row: usize| self.field.rows[row].pseudo_rate / courant.of_row(row);
        let inverse_steps: &Vec<f64> = &rows.clone().map(inverse_step).collect();
        let least =
            |row: usize| if self.is_in_shock(row) { self.field.rows[row].rate / CONTROLS.shock_courant } else { 0.0 };
        let shifted_steps: &Vec<f64> = &rows.clone().map(|row| inverse_steps[row].max(least(row))).collect();
        let active = &active_rows(&scheme, &self.mesh, &self.field, residuals);

        let Self { mesh, field, multigrid, gmres, faces, spare, x, .. } = self;
        if multigrid.matrix.size != field.size {
            *multigrid = Multigrid::new(Matrix::new(mesh.pattern(), field.size, field.threads));
            *gmres = Gmres::default();
        }
        differentiate(&scheme, mesh, field.threads, &field.flows, active, faces);
        Assembly { scheme: &scheme, mesh, field, faces, inverse_steps: shifted_steps, active }
            .fill(&mut multigrid.matrix);
        slice.give_way_if_over().await;
        multigrid.factorise();
        let weights: &Vec<f64> = &rows.map(|row| field.local_weight(row)).collect();
        x.resize(field.residual.len(), 0.0);
        for (row, (b, g)) in x.chunks_exact_mut(field.size).zip(field.residual.chunks_exact(field.size)).enumerate() {
            let factor = if active[row] { weights[row] / scale } else { 0.0 };
            b.iter_mut().zip(g).for_each(|(b, g)| *b = (g * factor) as f32);
        }
        if !uses_matrix {
            spare.copy_from(level.field());
        }
        let mut system = NewtonSystem {
            mesh,
            field,
            multigrid,
            level,
            perturbed: spare,
            uses_matrix,
            inverse_steps,
            shifted_steps,
            weights,
        };
        let is_stable = scheme.flux.info().shock_stable;
        let tolerance = if is_stable { CONTROLS.linear_tolerance } else { CONTROLS.unstable_linear_tolerance };
        gmres.solve(scheme.isa, &mut system, x, tolerance, CONTROLS.max_linear_iterations, slice).await
    }
}
