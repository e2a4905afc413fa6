//! What the pictures of a case are drawn from.

use std::sync::{Arc, OnceLock};

use super::{Note, Style};
use crate::analysis::{Body, Gauge, NoseTheory, Reference, TheoryLevels, UnrolledLayer, number};
use crate::case::{Case, DataSet, Measurement, PictureKind, ViewSpec};
use crate::solver::{Problem, Solution};
use crate::theory::Nozzle;

/// A solution, and how to tell it from the others in a figure.
#[derive(Clone, Debug)]
pub struct LabelledSolution<'a> {
    pub label: String,
    pub style: Style,
    pub solution: &'a Solution,
}

impl<'a> LabelledSolution<'a> {
    /// Labels a solution by its flux.
    pub fn of(solution: &'a Solution) -> Self {
        let flux = solution.problem.settings.flux;
        Self { label: flux.label().to_owned(), style: Style::of(flux), solution }
    }
}

/// The data that a case's pictures have in common. Keep it while the problem stays the same, since it may hold a solved
/// ODE.
#[derive(Clone, Debug)]
pub struct Scene {
    pub title: String,
    pub view: ViewSpec,
    pub gauges: Vec<Gauge>,
    pub data: Vec<DataSet>,
    pub measurement: Option<Measurement>,
    pub reference: Option<Reference>,
    pub nozzle_limits: Vec<Nozzle>,
    pub levels: TheoryLevels,
    pub body: Option<Body>,
    pub problem: Arc<Problem>,
    unrolled: OnceLock<Option<UnrolledLayer>>,
    nose_limits: OnceLock<Vec<NoseTheory>>,
}

impl Scene {
    pub fn new(case: &Case, problem: &Arc<Problem>) -> Self {
        let nozzle_limits = Nozzle::limits(problem);
        Self {
            title: case.title.clone(),
            view: case.view.clone(),
            gauges: case.gauges.clone(),
            data: case.data.clone(),
            measurement: case.measurement.clone(),
            reference: Reference::given(problem, &nozzle_limits),
            nozzle_limits,
            levels: TheoryLevels::of(problem),
            body: Body::of(problem),
            problem: problem.clone(),
            unrolled: OnceLock::new(),
            nose_limits: OnceLock::new(),
        }
    }

    /// Returns the layer over the body's wall, which is made when it is first asked for.
    pub fn unrolled(&self) -> Option<&UnrolledLayer> {
        self.unrolled.get_or_init(|| UnrolledLayer::new(&self.problem.mesh, self.body.as_ref()?)).as_ref()
    }

    /// Returns what theory gives for the body's nose, which is worked out when it is first asked for.
    pub fn nose_limits(&self) -> &[NoseTheory] {
        self.nose_limits
            .get_or_init(|| self.body.iter().flat_map(|body| NoseTheory::limits(body, &self.problem)).collect())
    }

    pub fn is_heat_bath(&self) -> bool {
        self.problem.mesh.is_line() && self.reference.as_ref().is_some_and(Reference::is_heat_bath)
    }

    /// Returns what a kind of picture needs, if this many runs of the scene do not have it.
    pub fn unmet_requirement(&self, kind: PictureKind, runs: usize) -> Option<&'static str> {
        kind.unmet_requirement(self.problem.mesh.is_line()).or(match kind {
            PictureKind::Flow => None,
            _ if self.is_heat_bath() => Some("a gas that is not uniform"),
            PictureKind::Waves if self.problem.mesh.is_duct() => Some("a tube of constant cross-section"),
            PictureKind::Error if self.reference.is_none() => Some("a case with a reference solution"),
            PictureKind::Difference if runs < 2 => Some("two runs, as the window compares them"),
            PictureKind::Nose | PictureKind::Unrolled if self.body.is_none() => Some("a body in a supersonic stream"),
            _ => None,
        })
    }

    /// Marks the measured stand-off on a map's stagnation line, or at the given height in a plot.
    pub fn measured_shock(&self, height: Option<f64>) -> Option<Note> {
        let (body, measured) = self.body.as_ref().zip(self.measurement.as_ref())?;
        let [x, y] = body.point(measured.standoff * body.radius?, 0.0);
        let figures = format!("{} ± {} R", number(measured.standoff, 3), number(measured.uncertainty, 2));
        let text = if height.is_some() { format!("{}: {figures}", measured.label) } else { measured.label.clone() };
        let half_width = [measured.uncertainty * body.radius?, 0.0];
        Some(Note::ErrorBar { at: [x, height.unwrap_or(y)], half_width, text })
    }
}
