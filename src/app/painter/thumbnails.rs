//! Small pictures of the presets, each solved on a coarse mesh when it is first wanted.

use std::sync::{Arc, LazyLock, OnceLock};

use egui::ColorImage;

use super::raster::thumbnail;
use crate::app::platform::{Wake, WorkerContext, WorkerHandle};
use crate::case::{Case, MeshKind, PRESETS};
use crate::render::{LabelledSolution, Plotter, Scene, Theme};
use crate::solver::{End, Progress, Solver, Status};

pub const THUMBNAIL_PIXELS: [usize; 2] = [336, 168];
/// A run that has not ended by then is drawn as it stands.
const MAX_SOLVING_SECONDS: f64 = 4.0;

/// Each preset has a picture for the light theme and one for the dark. They are kept until the program ends.
static PICTURES: LazyLock<Vec<OnceLock<[Arc<ColorImage>; 2]>>> =
    LazyLock::new(|| PRESETS.iter().map(|_| OnceLock::new()).collect());

/// The missing pictures are drawn for as long as this lives.
pub struct Thumbnails {
    _worker: WorkerHandle<(), ()>,
}

impl Thumbnails {
    /// `presets` are the indices in the order in which they are shown.
    pub fn start(presets: Vec<usize>, wake: Wake) -> Self {
        let worker = WorkerHandle::new("thumbnails", wake, async move |(), context| {
            let cases = presets.iter().map(|&preset| (coarsened(PRESETS[preset].case()), &PICTURES[preset]));
            let mut missing: Vec<_> = cases.filter(|(_, kept)| kept.get().is_none()).collect();
            // The tubes and the steady flows take least time.
            missing.sort_by_key(|(case, _)| !case.is_line() && !case.solver.is_steady());
            for (case, kept) in missing {
                if let Some(pictures) = draw(&case, context).await {
                    kept.get_or_init(|| pictures);
                    context.reply(());
                }
            }
            Ok(())
        });
        worker.send(());
        Self { _worker: worker }
    }

    /// Returns the picture of the preset at this index, once it has been drawn.
    pub fn get(&self, preset: usize, theme: Theme) -> Option<Arc<ColorImage>> {
        Some(PICTURES[preset].get()?[usize::from(theme == Theme::Dark)].clone())
    }
}

fn coarsened(mut case: Case) -> Case {
    if let End::Steady { residual_drop } = &mut case.solver.end {
        *residual_drop = residual_drop.max(1e-3);
    }
    let resolution = match case.mesh.kind {
        MeshKind::Line { cells, .. } => cells.min(80),
        MeshKind::Box { cells: [columns, rows], .. } => columns.min((8000 * columns / rows).isqrt()),
        MeshKind::Sphere { cells: [columns, _], .. } => columns.min(30),
        MeshKind::Body { cells, .. } | MeshKind::Channel { cells, .. } => cells.min(3000),
        MeshKind::File { .. } => return case,
    };
    case.with_resolution(resolution)
}

/// Draws the first panel of the case's figure. It gives up as soon as the picture is no longer wanted.
async fn draw(case: &Case, context: &mut WorkerContext<(), ()>) -> Option<[Arc<ColorImage>; 2]> {
    context.is_current().await.then_some(())?;
    let mut solver = Solver::new(case.problem().ok()?).ok()?;
    let goes_on = |progress: Progress| progress.status == Status::Running && progress.seconds < MAX_SOLVING_SECONDS;
    while goes_on(solver.progress()) && solver.step().is_ok() {
        context.is_current().await.then_some(())?;
    }
    let (scene, solution) = (Scene::new(case, solver.problem()), solver.solution());
    let figure = Plotter::new(&scene, &[LabelledSolution::of(&solution)]).figure();
    let [light, dark] =
        [Theme::Light, Theme::Dark].map(|theme| thumbnail(figure.panels.first()?, THUMBNAIL_PIXELS, theme));
    Some([light?, dark?].map(Arc::new))
}
