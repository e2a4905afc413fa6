//! The paper's runs, each made once however many figures show it.

use std::collections::HashMap;
use std::rc::Rc;

use crate::case::{Case, MeshCache};
use crate::flux::Flux;
use crate::solver::{End, Solution, Solver};
use crate::study::StudyError;
use crate::study::runner::stall;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Subject {
    Interface,
    Tube,
    Sphere,
    DoubleCone,
}

impl Subject {
    fn preset(self) -> &'static str {
        match self {
            Self::Interface => "material-interface",
            Self::Tube => "air-shock-tube",
            Self::Sphere => "lobb-sphere-planar",
            Self::DoubleCone => "double-cone",
        }
    }

    pub fn case(self, resolution: usize) -> Result<Case, StudyError> {
        let mut case = Case::load(self.preset())?.with_resolution(resolution);
        // On the finest meshes, converging further would take most of the time.
        let cells = if self == Self::Sphere { resolution * resolution } else { resolution };
        if cells > 30_000 {
            case.solver.end = End::Steady { residual_drop: 1e-4 };
        }
        Ok(case)
    }
}

pub struct Lab<'a> {
    solutions: HashMap<(Subject, usize, Flux), Rc<Solution>>,
    meshes: HashMap<(Subject, usize), MeshCache>,
    report: &'a mut dyn FnMut(&str),
    /// The runs that stopped short. They are still drawn.
    pub stalls: Vec<String>,
}

impl<'a> Lab<'a> {
    pub fn new(report: &'a mut dyn FnMut(&str)) -> Self {
        Self { solutions: HashMap::new(), meshes: HashMap::new(), report, stalls: Vec::new() }
    }

    pub fn solve(&mut self, subject: Subject, resolution: usize, flux: Flux) -> Result<Rc<Solution>, StudyError> {
        if let Some(solution) = self.solutions.get(&(subject, resolution, flux)) {
            return Ok(solution.clone());
        }
        let mut case = subject.case(resolution)?;
        case.solver.flux = flux;
        let problem = case.problem_with(self.meshes.entry((subject, resolution)).or_default())?;
        let name = format!("{}, {}, {} cells", subject.preset(), flux.label(), problem.mesh.cell_count());
        (self.report)(&name);
        let mut solver = Solver::new(problem)?;
        solver.run().map_err(|failure| StudyError::Run(format!("{name}: {failure}")))?;
        self.stalls.extend(stall(&solver).map(|stall| format!("{name}: {stall}")));
        let solution = Rc::new(solver.solution());
        self.solutions.insert((subject, resolution, flux), solution.clone());
        Ok(solution)
    }
}
