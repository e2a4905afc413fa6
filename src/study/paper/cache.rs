//! The paper's runs, each made once however many figures show it.

use std::collections::HashMap;
use std::rc::Rc;

use super::PaperCase;
use crate::analysis::describe_stall;
use crate::case::MeshCache;
use crate::flux::Flux;
use crate::solver::{Solution, Solver};
use crate::study::StudyError;

pub struct SolutionCache<'a> {
    solutions: HashMap<(PaperCase, usize, Flux), Rc<Solution>>,
    meshes: HashMap<(PaperCase, usize), MeshCache>,
    report: &'a mut dyn FnMut(&str),
    /// These runs stopped short of convergence. They are still drawn.
    pub stalls: Vec<String>,
}

impl<'a> SolutionCache<'a> {
    pub fn new(report: &'a mut dyn FnMut(&str)) -> Self {
        Self { solutions: HashMap::new(), meshes: HashMap::new(), report, stalls: Vec::new() }
    }

    pub fn solve(&mut self, paper_case: PaperCase, resolution: usize, flux: Flux) -> Result<Rc<Solution>, StudyError> {
        if let Some(solution) = self.solutions.get(&(paper_case, resolution, flux)) {
            return Ok(solution.clone());
        }
        let mut case = paper_case.case(resolution)?;
        case.solver.flux = flux;
        let problem = case.problem_with(self.meshes.entry((paper_case, resolution)).or_default())?;
        let name = format!("{}, {}, {} cells", paper_case.preset(), flux.label(), problem.mesh.cell_count());
        (self.report)(&name);
        let mut solver = Solver::new(problem)?;
        solver.run().map_err(|failure| StudyError::RunFailed(format!("{name}: {failure}")))?;
        self.stalls.extend(describe_stall(&solver).map(|message| format!("{name}: {message}")));
        let solution = Rc::new(solver.solution());
        self.solutions.insert((paper_case, resolution, flux), solution.clone());
        Ok(solution)
    }
}
