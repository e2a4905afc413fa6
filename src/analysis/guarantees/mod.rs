//! The scheme's theorems, measured on a running solution.

mod conservation;
mod stencil;

use conservation::Ledger;
use stencil::Stencils;

use super::number;
use crate::flux::Flux;
use crate::gas::{ConservedState, GasModel};
use crate::mesh::{CellId, Geometry};
use crate::solver::{Order, Problem, Solution, Solver, TrialStep};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Guarantee {
    Conservation,
    Positivity,
    MassFractionBounds,
    MinimumEntropy,
    EntropyInequality,
}

impl Guarantee {
    pub fn label(self) -> &'static str {
        match self {
            Self::Conservation => "Conservation",
            Self::Positivity => "Positivity",
            Self::MassFractionBounds => "Bounds on mass fractions",
            Self::MinimumEntropy => "Minimum of entropy",
            Self::EntropyInequality => "Entropy inequality",
        }
    }

    pub fn explanation(self) -> &'static str {
        match self {
            Self::Conservation => "Mass, momentum and energy change only by what crosses the boundaries.",
            Self::Positivity => "No partial density, internal energy or vibrational energy becomes negative.",
            Self::MassFractionBounds => {
                "After a step, each mass fraction lies between those of the cell and its neighbours."
            }
            Self::MinimumEntropy => {
                "After a step, no cell has less specific entropy than the least among it and its neighbours."
            }
            Self::EntropyInequality => "Every cell produces entropy, or none at all: the second law, cell by cell.",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Holds,
    Broken,
    NotApplicable,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Check {
    pub guarantee: Guarantee,
    pub verdict: Verdict,
    /// The measured figure, or why the guarantee does not apply.
    pub detail: String,
    /// Where it is broken.
    pub cell: Option<CellId>,
}

impl Check {
    fn measured(guarantee: Guarantee, holds: bool, detail: String) -> Self {
        Self { guarantee, verdict: if holds { Verdict::Holds } else { Verdict::Broken }, detail, cell: None }
    }

    fn broken_in(cell: CellId, guarantee: Guarantee, detail: String) -> Self {
        Self { cell: Some(cell), ..Self::measured(guarantee, false, detail) }
    }

    fn not_applicable(guarantee: Guarantee, reason: &str) -> Self {
        Self { guarantee, verdict: Verdict::NotApplicable, detail: reason.to_owned(), cell: None }
    }
}

#[derive(Clone, Debug)]
pub struct Report {
    pub checks: Vec<Check>,
    /// What the proofs assume and this run does not give them. A guarantee may hold regardless.
    pub broken_hypotheses: Vec<String>,
    /// By the scheme's transport in each cell, W/(m³ K).
    pub entropy_production: Vec<f64>,
}

/// The largest Courant number that the proofs allow.
const COURANT_LIMIT: f64 = 0.5;
/// What rounding may do to a value of size 1 in one step.
const ROUND_OFF: f64 = 1e-12;

/// Watches one solver. The local guarantees are measured on the step that it would take next.
#[derive(Clone, Debug)]
pub struct Monitor {
    ledger: Ledger,
    stencils: Stencils,
    /// A breach may last a single step, so the first of each kind stays on show.
    breaches: Vec<Check>,
}

impl Monitor {
    pub fn new(solver: &Solver) -> Self {
        Self { ledger: Ledger::open(solver), stencils: Stencils::new(solver.problem()), breaches: Vec::new() }
    }

    pub fn check(&mut self, solver: &Solver) -> Report {
        let (before, preview) = (solver.solution(), solver.trial_step());
        let problem = &*before.problem;
        let mut checks = vec![self.ledger.check(solver, &before), positivity(&before, &preview)];
        checks.push(self.mass_fractions(&before, &preview));
        checks.extend(match entropy_exemption(problem) {
            Some(reason) => {
                [Guarantee::MinimumEntropy, Guarantee::EntropyInequality].map(|one| Check::not_applicable(one, reason))
            }
            None => self.entropy(&before, &preview),
        });
        for check in &mut checks {
            if let Some(earlier) = self.breaches.iter().find(|breach| breach.guarantee == check.guarantee) {
                *check = earlier.clone();
            } else if check.verdict == Verdict::Broken {
                if let Some(cell) = check.cell {
                    check.detail = format!("in step {}, in cell {}, {}", before.steps + 1, cell.0, check.detail);
                }
                self.breaches.push(check.clone());
            }
        }
        let mut broken_hypotheses = broken_hypotheses(problem, preview.courant);
        if problem.settings.is_steady() && checks[0].verdict == Verdict::Broken {
            broken_hypotheses.push("Local time steps conserve only once the run has converged.".to_owned());
        }
        Report { checks, broken_hypotheses, entropy_production: preview.entropy_production }
    }

    fn mass_fractions(&self, before: &Solution, preview: &TrialStep) -> Check {
        let guarantee = Guarantee::MassFractionBounds;
        let (problem, gas) = (&before.problem, before.gas());
        if problem.model == GasModel::Reacting {
            return Check::not_applicable(guarantee, "reactions make and destroy species");
        }
        let mut worst = (0.0, CellId(0), "");
        for species in gas.species_ids() {
            let fraction = |parcel: ConservedState| parcel.mass_fraction(species);
            // Second order has a wider stencil, and is held to the bounds of the problem's own states.
            let (bounds, after) = match problem.settings.order {
                Order::First => (self.stencils.bounds(before, fraction), &preview.after),
                Order::Second => (self.ledger.mass_fraction_bounds(before, species), before),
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

    fn entropy(&self, before: &Solution, preview: &TrialStep) -> [Check; 2] {
        let bounds = self.stencils.bounds(before, |parcel| parcel.entropy());
        // Entropy is read from a thermal energy that may be a small difference of large ones.
        let noise = self.stencils.bounds(before, |parcel| {
            let energy = parcel.conserved[parcel.gas.layout().energy()].abs() + parcel.thermal_energy();
            ROUND_OFF * (parcel.density() * parcel.entropy().abs() + energy / parcel.temperature())
        });
        let cells = || before.mesh().cell_ids().filter(|cell| preview.after.cell(*cell).inadmissibility().is_none());
        let worst = |shortfall: &dyn Fn(CellId) -> f64| {
            let beyond_noise = cells().map(|cell| (shortfall(cell) / noise[cell.index()][1], cell));
            beyond_noise.filter(|(ratio, _)| *ratio > 1.0).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, cell)| cell)
        };
        let dip = |cell: CellId| bounds[cell.index()][0] - preview.after.cell(cell).entropy();
        let production = |cell: CellId| preview.entropy_production[cell.index()];

        let minimum = match worst(&|cell| dip(cell) * preview.after.cell(cell).density()) {
            Some(cell) => {
                let detail = format!("the entropy falls {} J/(kg K) below all its neighbours'", number(dip(cell), 2));
                Check::broken_in(cell, Guarantee::MinimumEntropy, detail)
            }
            None => {
                let least = before.cells().map(|parcel| parcel.entropy()).fold(f64::INFINITY, f64::min);
                Check::measured(Guarantee::MinimumEntropy, true, format!("least entropy {} J/(kg K)", number(least, 6)))
            }
        };
        let inequality = match worst(&|cell| -production(cell) * preview.time_steps[cell.index()]) {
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
    } else {
        None
    }
}

fn positivity(before: &Solution, preview: &TrialStep) -> Check {
    let (gas, layout) = (before.gas(), before.gas().layout());
    // Second order falls back on this very step, so it is as positive as first order is.
    let defect = before.mesh().cell_ids().find_map(|cell| Some((cell, preview.after.cell(cell).inadmissibility()?)));
    if let Some((cell, defect)) = defect {
        return Check::broken_in(cell, Guarantee::Positivity, defect.describe(gas));
    }
    let least =
        |read: &dyn Fn(ConservedState) -> f64| number(before.cells().map(read).fold(f64::INFINITY, f64::min), 3);
    let least_of = |values: &[f64]| values.iter().copied().fold(f64::INFINITY, f64::min);
    let mut detail = format!(
        "least partial density {} kg/m³, internal energy {} J/m³",
        least(&|parcel| least_of(parcel.partial_densities())),
        least(&|parcel| parcel.thermal_energy())
    );
    if layout.molecules > 0 {
        detail +=
            &format!(", vibrational energy {} J/m³", least(&|parcel| least_of(&parcel.conserved[layout.vibration()])));
    }
    Check::measured(Guarantee::Positivity, true, detail)
}

fn broken_hypotheses(problem: &Problem, courant: f64) -> Vec<String> {
    let settings = problem.settings;
    let mut broken = Vec::new();
    if courant > COURANT_LIMIT * (1.0 + 1e-9) {
        broken.push(format!("The Courant number is {}; the proofs need at most {COURANT_LIMIT}.", number(courant, 3)));
    }
    // Dissociation can take γ(Y) beyond that of any state in the case.
    let largest_gamma = if problem.model == GasModel::Reacting {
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
    if settings.flux == Flux::RoePg {
        broken.push(
            "Roe's solver is a linearisation: the proofs need one that keeps positivity and the entropy inequality."
                .to_owned(),
        );
    }
    broken
}
