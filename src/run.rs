//! Running a case from Rust, and from the command line.

use std::fmt::Display;
use std::path::Path;

use crate::analysis::{History, Quantity, Summary, describe_stall, gauge_cells};
use crate::case::{Case, MeshCache, Preset};
use crate::export::{self, ExportError, Format};
use crate::gas::is_set_file;
use crate::input::{is_table_file, unknown};
use crate::link::{Link, is_link};
use crate::mesh::{CellId, is_mesh_file};
use crate::platform::files;
use crate::solver::{Solver, Status};
use crate::store::{self, SavedRun, is_saved_run};

/// The reason why a run did not start or did not finish. The text names the cause and the remedy.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The case, an override or a file cannot be used.
    #[error("{0}")]
    BadInput(String),
    /// The run failed, or did not converge.
    #[error("{0}")]
    Failed(String),
}

impl Error {
    pub(crate) fn bad_input(message: impl Display) -> Self {
        Self::BadInput(message.to_string())
    }

    pub(crate) fn failed(message: impl Display) -> Self {
        Self::Failed(message.to_string())
    }
}

/// A case that is being solved, on the threads of the current rayon pool.
///
/// ```
/// use bowshock::Run;
///
/// let mut run = Run::open("sod", &["solver.flux=god", "mesh.cells=400"])?;
/// run.finish()?;
///
/// // Between the rarefaction and the shock the exact pressure is 0.30313.
/// let (x, p) = (run.column("x")?, run.column("p")?);
/// let cell = x.partition_point(|&x| x < 0.1);
/// assert!((p[cell] - 0.30313).abs() < 1e-3);
/// assert_eq!(run.summary().time, 0.2);
/// # Ok::<(), bowshock::Error>(())
/// ```
pub struct Run {
    pub(crate) case: Case,
    pub(crate) solver: Solver,
    /// The gauges read these cells.
    gauge_cells: Vec<CellId>,
    pub(crate) history: History,
}

impl Run {
    fn new(case: Case, solver: Solver) -> Self {
        let gauge_cells = gauge_cells(&case.gauges, &solver.problem().mesh).into_iter().flatten().collect();
        let mut run = Self { case, solver, gauge_cells, history: History::default() };
        run.read_gauges();
        run
    }

    fn read_gauges(&mut self) {
        if !self.gauge_cells.is_empty() {
            let progress = self.solver.progress();
            let time = if self.case.solver.is_steady() { progress.steps as f64 } else { progress.time };
            self.history.record(time, self.solver.cell_states(&self.gauge_cells));
        }
    }

    /// Opens a preset by its name, a case file, a saved run or a link. Each override is `KEY=VALUE`, as
    /// `--set` takes it.
    pub fn open(case: impl AsRef<Path>, overrides: &[&str]) -> Result<Self, Error> {
        let path = case.as_ref();
        if is_saved_run(path) {
            return Self::resume(SavedRun::load(path).map_err(Error::bad_input)?, overrides);
        }
        let case = open_case(path, overrides)?;
        let solver = Solver::new(case.problem().map_err(Error::bad_input)?).map_err(Error::bad_input)?;
        Ok(Self::new(case, solver))
    }

    /// Continues a saved run. It goes on bit for bit, unless the overrides change more than its end or its figure.
    fn resume(saved: SavedRun, overrides: &[&str]) -> Result<Self, Error> {
        let stopped = Solver::restore(saved.problem.clone(), saved.checkpoint.clone()).map_err(Error::bad_input)?;
        let mut case = saved.case.clone();
        case.solver.max_steps.take_if(|limit| *limit <= stopped.progress().steps);
        let case = case.with_overrides(overrides).map_err(Error::bad_input)?;
        let mut cache = MeshCache::with_mesh(&saved.case, saved.problem.mesh.clone());
        let problem = case.problem_with(&mut cache).map_err(Error::bad_input)?;
        if problem.gas != saved.problem.gas {
            return Err(Error::bad_input("a saved run cannot go on in another gas; run its case from the start"));
        }
        let mut with_old_end = case.clone();
        with_old_end.solver.max_steps = saved.case.solver.max_steps;
        if case.solver.is_steady() == saved.case.solver.is_steady() {
            with_old_end.solver.end = saved.case.solver.end;
        }
        let solver = if with_old_end.solves_like(&saved.case) {
            Solver::restore(problem, saved.checkpoint)
        } else {
            Solver::from_solution(problem, &stopped.solution())
        };
        Ok(Self::new(case, solver.map_err(Error::bad_input)?))
    }

    /// Takes one step, and says whether there are more to take. After a failure the run holds the
    /// last good field.
    pub fn step(&mut self) -> Result<bool, Error> {
        self.solver.step().map_err(Error::failed)?;
        self.read_gauges();
        match describe_stall(&self.solver) {
            Some(message) => Err(Error::Failed(message)),
            None => Ok(self.solver.progress().status == Status::Running),
        }
    }

    /// Steps to the end time, to convergence, or to `solver.max_steps`.
    pub fn finish(&mut self) -> Result<(), Error> {
        while self.step()? {}
        Ok(())
    }

    /// Returns the numbers that `run --json` prints.
    pub fn summary(&self) -> Summary {
        Summary::new(&self.solver.solution(), &self.solver.progress())
    }

    /// Returns a column of the CSV file, such as `x`, `rho` or `Tv_N2`, with NaN where it is undefined.
    pub fn column(&self, name: &str) -> Result<Vec<f64>, Error> {
        let solution = self.solver.solution();
        let (mesh, gas) = (solution.mesh(), solution.gas());
        match name {
            "x" | "y" => Ok(mesh.cell_ids().map(|cell| mesh.centroid(cell)[usize::from(name == "y")]).collect()),
            "volume" => Ok(mesh.cell_ids().map(|cell| mesh.volume(cell)).collect()),
            "area" if mesh.is_duct() => Ok(mesh.cell_ids().filter_map(|cell| mesh.cross_section(cell)).collect()),
            _ => Quantity::parse(name, gas).map(|quantity| quantity.field(&solution)).ok_or_else(|| {
                let fields = Quantity::all(&solution.problem).into_iter().map(|quantity| quantity.name(gas));
                let known: Vec<_> = ["x", "y", "volume"].map(str::to_owned).into_iter().chain(fields).collect();
                Error::BadInput(unknown("column", name, &known))
            }),
        }
    }

    /// Writes the present field, as `.csv`, `.vtu`, `.png`, `.svg` or `.bowshock`.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        check_output(path)?;
        if is_saved_run(path) {
            let (case, problem) = (self.case.clone(), self.solver.problem().clone());
            SavedRun { case, problem, checkpoint: self.solver.checkpoint() }.save(path).map_err(Error::failed)
        } else {
            export::write_solution(path, &self.case, &self.solver.solution(), &self.history).map_err(Error::failed)
        }
    }
}

fn linked_case(link: &str) -> Result<Case, Error> {
    match Link::parse(link).map_err(Error::bad_input)? {
        Link::Preset(preset) => Ok(preset.case()),
        Link::Case(linked) => Ok(linked.case),
        Link::Lesson(lesson, step) => (lesson.lesson().steps[step].setup.as_ref().map(|setup| setup.case.clone()))
            .ok_or_else(|| Error::bad_input("this step of the lesson has no case; link to another step")),
    }
}

/// Opens a preset, a case file, or the case of a saved run or a link.
pub(crate) fn open_case(path: &Path, overrides: &[&str]) -> Result<Case, Error> {
    if let Some(link) = path.to_str().filter(|text| is_link(text)) {
        return linked_case(link)?.with_overrides(overrides).map_err(Error::bad_input);
    }
    if is_mesh_file(path) {
        return Err(Error::BadInput(format!(
            "{} is a mesh, not a case. Name it in a case file, with kind = \"file\" and path under [mesh], or open it \
             in the window and save the case",
            path.display()
        )));
    }
    let case = if is_saved_run(path) {
        SavedRun::load(path).map_err(Error::bad_input)?.case.with_overrides(overrides)
    } else {
        Case::load_with(path, overrides)
    };
    case.map_err(|error| {
        if is_set_file(path) {
            Error::BadInput(format!(
                "{} is a gas set, not a case. Name it in a case, as set under [gas]",
                path.display()
            ))
        } else if files::exists(path) && names_table(path) {
            Error::BadInput(format!("{} is a table, not a case. `bowshock check` describes it", path.display()))
        } else {
            Error::bad_input(error)
        }
    })
}

/// A preset wins over a file of the same name.
pub(crate) fn names_table(path: &Path) -> bool {
    path.to_str().and_then(Preset::named).is_none() && !is_saved_run(path) && is_table_file(path)
}

/// Refuses a file that [`Run::write`] could not write.
pub(crate) fn check_output(path: &Path) -> Result<(), Error> {
    if Format::of(path).is_none() && !is_saved_run(path) {
        let allowed = ".csv, .vtu, .png, .svg, .gif or .bowshock";
        return Err(Error::bad_input(ExportError::Extension { path: path.to_owned(), allowed }));
    }
    store::check_writable(path).map_err(Error::bad_input)
}
