//! Checking every guarantee on a solver, step after step.

use super::check::{Check, Guarantee, Report, Verdict};
use super::conservation::InitialBudget;
use super::stencil::Stencils;
use crate::analysis::number;
use crate::flux::FluxGuarantees;
use crate::gas::ConservedState;
use crate::mesh::{CellId, Geometry};
use crate::solver::{Order, Problem, Solution, Solver, TrialStep};

/// The largest Courant number that the proofs allow.
const MAX_COURANT: f64 = 0.5;
/// Round-off may change a value of size 1 by this much in one step.
const ROUND_OFF: f64 = 1e-12;

/// A monitor follows one solver. It measures the local guarantees on the step that the solver would take next.
#[derive(Clone, Debug)]
pub struct Monitor {
    budget: InitialBudget,
    stencils: Stencils,
    /// A violation may last a single step, so the first of each kind is kept and reported from then on.
    violations: Vec<Check>,
}

impl Monitor {
    pub fn new(solver: &Solver) -> Self {
        Self { budget: InitialBudget::new(solver), stencils: Stencils::new(solver.problem()), violations: Vec::new() }
    }

    pub fn check(&mut self, solver: &Solver) -> Report {
        let (before, trial) = (solver.solution(), solver.trial_step());
        let problem = &*before.problem;
        let mut checks = vec![self.budget.check(solver, &before), positivity(&before, &trial)];
        checks.push(self.mass_fractions(&before, &trial));
        checks.extend(match entropy_exemption(problem) {
            Some(reason) => {
                [Guarantee::MinimumEntropy, Guarantee::EntropyInequality].map(|one| Check::not_applicable(one, reason))
            }
            None => self.entropy(&before, &trial),
        });
        for check in &mut checks {
            if let Some(earlier) = self.violations.iter().find(|violation| violation.guarantee == check.guarantee) {
                *check = earlier.clone();
            } else if check.verdict == Verdict::Broken {
                if let Some(cell) = check.cell {
                    check.detail = format!("in step {}, in cell {}, {}", before.steps + 1, cell.0, check.detail);
                }
                self.violations.push(check.clone());
            }
        }
        let mut broken_hypotheses = broken_hypotheses(problem, trial.courant);
        if problem.settings.is_steady() && checks[0].verdict == Verdict::Broken {
            broken_hypotheses.push("Local time steps conserve only once the run has converged.".to_owned());
        }
        Report { checks, broken_hypotheses, entropy_production: trial.entropy_production }
    }

    fn mass_fractions(&self, before: &Solution, trial: &TrialStep) -> Check {
        let guarantee = Guarantee::MassFractionBounds;
        let (problem, gas) = (&before.problem, before.gas());
        if problem.model.changes_composition() {
            return Check::not_applicable(guarantee, "reactions make and destroy species");
        }
        let mut worst = (0.0, CellId(0), "");
        for species in gas.species_ids() {
            let fraction = |state: ConservedState| state.mass_fraction(species);
            // Second order has a wider stencil, and is held to the bounds of the problem's own states.
            let (bounds, after) = match problem.settings.order {
                Order::First => (self.stencils.bounds(before, fraction), &trial.after),
                Order::Second => (self.budget.mass_fraction_bounds(before, species), before),
            };
            for (cell, [low, high]) in after.mesh().cell_ids().zip(bounds) {
                let value = fraction(after.cell(cell));
                let excess = (low - value).max(value - high);
                if excess > worst.0 {
                    worst = (excess, cell, gas.name(species));
                }
            }
        }
        let (excess, cell, name) = worst;
        // Over a whole run, rounding adds up.
        let allowed = if problem.settings.order == Order::First { ROUND_OFF } else { 1e3 * ROUND_OFF };
        if excess > allowed {
            return Check::broken_in(
                cell,
                guarantee,
                format!("the mass fraction of {name} leaves its bounds by {}", number(excess, 2)),
            );
        }
        Check::measured(guarantee, true, format!("largest overshoot {}", number(excess, 1)))
    }

    fn entropy(&self, before: &Solution, trial: &TrialStep) -> [Check; 2] {
        let bounds = self.stencils.bounds(before, |state| state.entropy());
        // Entropy is read from a thermal energy that may be a small difference of large ones.
        let round_off = self.stencils.bounds(before, |state| {
            let energy = state.conserved[state.gas.layout().energy()].abs() + state.thermal_energy();
            ROUND_OFF * (state.density() * state.entropy().abs() + energy / state.temperature())
        });
        let cells = || before.mesh().cell_ids().filter(|cell| trial.after.cell(*cell).inadmissibility().is_none());
        let worst = |shortfall: &dyn Fn(CellId) -> f64| {
            let over_round_off = cells().map(|cell| (shortfall(cell) / round_off[cell.index()][1], cell));
            over_round_off.filter(|(ratio, _)| *ratio > 1.0).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, cell)| cell)
        };
        let undershoot = |cell: CellId| bounds[cell.index()][0] - trial.after.cell(cell).entropy();
        let production = |cell: CellId| trial.entropy_production[cell.index()];

        let minimum = match worst(&|cell| undershoot(cell) * trial.after.cell(cell).density()) {
            Some(cell) => {
                let detail =
                    format!("the entropy falls {} J/(kg K) below all its neighbours'", number(undershoot(cell), 2));
                Check::broken_in(cell, Guarantee::MinimumEntropy, detail)
            }
            None => {
                let least = before.cells().map(|state| state.entropy()).fold(f64::INFINITY, f64::min);
                Check::measured(Guarantee::MinimumEntropy, true, format!("least entropy {} J/(kg K)", number(least, 6)))
            }
        };
        let inequality = match worst(&|cell| -production(cell) * trial.time_steps[cell.index()]) {
            Some(cell) => {
                let detail = format!("entropy is destroyed at {} W/(m³ K)", number(-production(cell), 2));
                Check::broken_in(cell, Guarantee::EntropyInequality, detail)
            }
            None => {
                let total: f64 = cells().map(|cell| production(cell) * before.mesh().volume(cell)).sum();
                let detail = format!("{} W/K produced in all, and none destroyed", number(total, 3));
                Check::measured(Guarantee::EntropyInequality, true, detail)
            }
        };
        [minimum, inequality]
    }
}

fn entropy_exemption(problem: &Problem) -> Option<&'static str> {
    if problem.settings.order == Order::Second {
        Some("proved for first order only")
    } else if problem.mesh.geometry() == Geometry::Axisymmetric {
        Some("proved for planar flow only, without the source term of a flow about an axis")
    } else if problem.mesh.is_duct() {
        Some("proved for a constant cross-section only, without the source term of a duct")
    } else {
        None
    }
}

fn positivity(before: &Solution, trial: &TrialStep) -> Check {
    let (gas, layout) = (before.gas(), before.gas().layout());
    // Second order falls back on this very step, so it is as positive as first order is.
    let inadmissibility =
        before.mesh().cell_ids().find_map(|cell| Some((cell, trial.after.cell(cell).inadmissibility()?)));
    if let Some((cell, inadmissibility)) = inadmissibility {
        return Check::broken_in(cell, Guarantee::Positivity, inadmissibility.describe(gas));
    }
    let least =
        |read: &dyn Fn(ConservedState) -> f64| number(before.cells().map(read).fold(f64::INFINITY, f64::min), 3);
    let least_of = |values: &[f64]| values.iter().copied().fold(f64::INFINITY, f64::min);
    let mut detail = format!(
        "least partial density {} kg/m³, internal energy {} J/m³",
        least(&|state| least_of(state.partial_densities())),
        least(&|state| state.thermal_energy())
    );
    if layout.molecules > 0 {
        detail +=
            &format!(", vibrational energy {} J/m³", least(&|state| least_of(&state.conserved[layout.vibration()])));
    }
    Check::measured(Guarantee::Positivity, true, detail)
}

fn broken_hypotheses(problem: &Problem, courant: f64) -> Vec<String> {
    let settings = problem.settings;
    let mut broken = Vec::new();
    if courant > MAX_COURANT * (1.0 + 1e-9) {
        broken.push(format!("The Courant number is {}; the proofs need at most {MAX_COURANT}.", number(courant, 3)));
    }
    // Dissociation can take γ(Y) beyond that of any state in the case.
    let largest_gamma = if problem.model.changes_composition() {
        problem.gas.species().iter().map(|one| 1.0 + one.gas_constant / one.heat_capacity).fold(1.0, f64::max)
    } else {
        problem.states().map(|state| problem.gas.gamma(&state.mass_fractions)).fold(1.0, f64::max)
    };
    if !settings.flux.is_perfect_gas() && settings.gamma <= largest_gamma * (1.0 + ROUND_OFF) {
        broken.push(format!(
            "The relaxation γ is {}; the proofs need it above the mixture's γ(Y), which reaches {}.",
            number(settings.gamma, 4),
            number(largest_gamma, 4)
        ));
    }
    if settings.flux.info().guarantees != FluxGuarantees::ALL {
        let (label, positive) = (settings.flux.label(), settings.flux.info().guarantees.positive);
        let lacking = if positive { "the entropy inequality" } else { "positivity and the entropy inequality" };
        broken.push(format!("{label} is not proved to keep {lacking}, as the proofs need."));
    }
    broken
}
