//! Solving a study's runs in turn, in slices of time so that the caller stays responsive.

use std::collections::{HashMap, VecDeque};
use std::time::Duration;

use super::results::{Measure, Sample, Varied};
use super::{Outcome, Results, StudyError};
use crate::analysis::{Body, Quantity, describe_stall, relative_l1};
use crate::case::{Case, MeshCache, MeshKind};
use crate::flux::Flux;
use crate::mesh::Locator;
use crate::platform::Instant;
use crate::solver::{End, Solution, Solver, Status};

const MAX_SETTINGS: usize = 10_000;

struct Job {
    /// The resolution, or the swept value.
    setting: f64,
    case: Case,
}

/// Call [`Self::advance`] until it is done; drop it to cancel.
pub struct Study {
    waiting: VecDeque<Job>,
    running: Option<(Job, Solver)>,
    meshes: MeshCache,
    /// Each flux's last solution, where a grid is measured against the one before.
    coarser: HashMap<Flux, Solution>,
    results: Results,
}

impl Study {
    /// Sets up a grid study. `cells` are resolutions, as [`Case::with_resolution`] takes them. With no `fluxes` it uses
    /// the case's own.
    pub fn grid(case: &Case, fluxes: &[Flux], cells: &[usize]) -> Result<Self, StudyError> {
        if case.resolution().is_none() {
            return Err(StudyError::Request(
                "a mesh from a file cannot be refined; run the case on each mesh in turn".to_owned(),
            ));
        }
        let mut cells = cells.to_vec();
        cells.sort_unstable();
        cells.dedup();
        if cells.len() < 2 {
            return Err(StudyError::Request(
                "a grid study needs at least two different resolutions, such as 20,40,80".to_owned(),
            ));
        }
        let cases = cells.iter().map(|&count| (count as f64, case.with_resolution(count))).collect();
        Self::new(cases, fluxes, Varied::Resolution, |available| {
            Ok(match available[0] {
                Outcome::PeakTemperature | Outcome::Steps => Measure::Change,
                outcome => Measure::Outcome(outcome),
            })
        })
    }

    /// Sets up a sweep of one key, which is spelled as `--set` takes it.
    pub fn sweep(
        case: &Case,
        fluxes: &[Flux],
        key: &str,
        values: &[f64],
        outcome: Outcome,
    ) -> Result<Self, StudyError> {
        let spelled = |value: f64| {
            if value.abs() < 1e15 && value.fract() == 0.0 { format!("{value}") } else { format!("{value:?}") }
        };
        let with_value = |&value: &f64| Ok((value, case.with_override(&format!("{key}={}", spelled(value)))?));
        let cases = values.iter().take(MAX_SETTINGS + 1).map(with_value).collect::<Result<_, StudyError>>()?;
        Self::new(cases, fluxes, Varied::Key(key.to_owned()), |available| {
            available.contains(&outcome).then_some(Measure::Outcome(outcome)).ok_or_else(|| {
                let names: Vec<&str> = available.iter().map(|one| one.name()).collect();
                format!("this case has no result \"{}\"; choose one of {}", outcome.name(), names.join(", "))
            })
        })
    }

    fn new(
        cases: Vec<(f64, Case)>,
        fluxes: &[Flux],
        varied: Varied,
        choose: impl Fn(&[Outcome]) -> Result<Measure, String>,
    ) -> Result<Self, StudyError> {
        let Some((_, first)) = cases.first().filter(|_| cases.len() <= MAX_SETTINGS) else {
            return Err(StudyError::Request(format!("a study takes from 1 to {MAX_SETTINGS} values")));
        };
        let mut distinct: Vec<Flux> = Flux::ALL.into_iter().filter(|flux| fluxes.contains(flux)).collect();
        if distinct.is_empty() {
            distinct.push(first.solver.flux);
        }
        let mut waiting = VecDeque::new();
        for ((setting, case), flux) in cases.iter().flat_map(|case| distinct.iter().map(move |flux| (case, flux))) {
            let mut case = case.clone();
            case.solver.flux = *flux;
            case.validate()?;
            waiting.push_back(Job { setting: *setting, case });
        }
        let mut meshes = MeshCache::default();
        let measure = choose(&Outcome::available(&first.problem_with(&mut meshes)?)).map_err(StudyError::Request)?;
        let results =
            Results::empty(first, varied, measure, distinct, cases.iter().map(|(setting, _)| *setting).collect());
        Ok(Self { waiting, running: None, meshes, coarser: HashMap::new(), results })
    }

    /// Works for about `budget`, and says whether there is more to do.
    pub fn advance(&mut self, budget: Duration) -> bool {
        let start = Instant::now();
        loop {
            if let Some((_, solver)) = &mut self.running {
                let failure = solver.step().err().map(|failure| failure.to_string());
                if let Some((job, solver)) =
                    self.running.take_if(|(_, solver)| failure.is_some() || solver.progress().status != Status::Running)
                {
                    self.finish(&job, &solver, failure);
                }
            } else if let Some(job) = self.waiting.pop_front() {
                self.start(job);
            }
            let has_more = self.running.is_some() || !self.waiting.is_empty();
            if !has_more || start.elapsed() >= budget {
                return has_more;
            }
        }
    }

    /// Returns the fraction of the work that is done, counting every run alike.
    pub fn fraction_done(&self) -> f64 {
        let within =
            self.running.as_ref().map_or(0.0, |(job, solver)| match (job.case.solver.end, solver.progress()) {
                (End::Time(end), progress) => progress.time / end,
                (End::Steady { residual_drop }, progress) => {
                    progress.residual_drop.unwrap_or(1.0).ln() / residual_drop.ln()
                }
            });
        let done = self.results.samples.len();
        let all = done + usize::from(self.running.is_some()) + self.waiting.len();
        (done as f64 + if within > 0.0 { within.min(1.0) } else { 0.0 }) / all as f64
    }

    /// Returns the results of the runs that have ended.
    pub fn results(&self) -> Results {
        self.results.clone()
    }

    fn start(&mut self, job: Job) {
        let mut solver = || Ok::<_, StudyError>(Solver::new(job.case.problem_with(&mut self.meshes)?)?);
        match solver() {
            Ok(solver) => self.running = Some((job, solver)),
            Err(error) => {
                let sample =
                    Sample { failure: Some(error.to_string()), ..Sample::new(job.case.solver.flux, job.setting) };
                self.results.samples.push(sample);
            }
        }
    }

    fn finish(&mut self, job: &Job, solver: &Solver, failure: Option<String>) {
        let (solution, flux) = (solver.solution(), job.case.solver.flux);
        let (mesh, body) = (solution.mesh(), Body::of(&solution.problem));
        let mut sample = Sample {
            cells: mesh.cell_count(),
            cell_size: (mesh.cell_count() as f64).powf(if mesh.is_line() { -1.0 } else { -0.5 }),
            steps: solution.steps,
            seconds: solver.progress().seconds,
            radius: body.as_ref().and_then(|body| body.radius),
            ..Sample::new(flux, job.setting)
        };
        let value = match (failure, self.results.measure) {
            (Some(failure), _) => Err(failure),
            (None, Measure::Outcome(outcome)) => {
                sample.theory = body.as_ref().and_then(|body| outcome.theory(body, &solution.problem));
                outcome.measure(&solution, body.as_ref()).map(Some).map_err(str::to_owned)
            }
            (None, Measure::Change) => {
                Ok(self.coarser.insert(flux, solution.clone()).and_then(|coarser| density_change(&coarser, &solution)))
            }
        };
        sample.value = value.clone().ok().flatten();
        sample.failure = value.err().or_else(|| describe_stall(solver));
        self.results.samples.push(sample);
    }
}

fn density_change(coarse: &Solution, fine: &Solution) -> Option<f64> {
    let (locator, mesh) = (Locator::new(coarse.mesh()), fine.mesh());
    let before: Vec<f64> = mesh
        .cell_ids()
        .map(|cell| coarse.cell(locator.nearest(coarse.mesh(), mesh.centroid(cell))).density())
        .collect();
    relative_l1(mesh, &before, &Quantity::Density.field(fine))
}

/// Returns `count` values from `from` to `to`, in even steps or, with `log`, even ratios.
pub fn spaced(from: f64, to: f64, count: usize, log: bool) -> Vec<f64> {
    let value = |k: usize| {
        let fraction = k as f64 / (count.max(2) - 1) as f64;
        let value = if log { from * (to / from).powf(fraction) } else { from * (1.0 - fraction) + to * fraction };
        // The value is rounded, so that 0.3 is not written as 0.30000000000000004 and whole numbers stay whole.
        format!("{value:.11e}").parse().unwrap_or(value)
    };
    (0..count.min(MAX_SETTINGS + 1)).map(value).collect()
}

/// Returns resolutions for a grid study that takes seconds.
pub fn default_cells(case: &Case) -> Vec<usize> {
    match case.mesh.kind {
        MeshKind::Line { .. } => vec![100, 200, 400, 800],
        MeshKind::Box { .. } => vec![16, 32, 64, 128],
        MeshKind::Sphere { .. } => vec![20, 40, 80],
        MeshKind::Body { .. } | MeshKind::Channel { .. } => vec![750, 3000, 12_000],
        MeshKind::File { .. } => Vec::new(),
    }
}
