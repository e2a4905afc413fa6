//! Keeping frames of a run, whose length is not known, for an animation.

use std::path::Path;
use std::sync::Arc;

use super::{ExportError, write_animation};
use crate::case::Case;
use crate::platform::TimeSlice;
use crate::render::{LabelledSolution, Plotter, Scene, Theme};
use crate::solver::{Problem, Solution, Solver};

const MAX_FRAMES: usize = 96;
const MAX_BYTES: usize = 256 << 20;

pub struct Recorder {
    scene: Scene,
    frames: Vec<Solution>,
    capacity: usize,
    /// Frames are at least this many steps apart.
    stride: u64,
}

impl Recorder {
    pub fn new(case: &Case, problem: &Arc<Problem>) -> Self {
        let frame_bytes = problem.mesh.cell_count() * problem.gas.layout().variables() * size_of::<f64>();
        let capacity = (MAX_BYTES / frame_bytes).clamp(4, MAX_FRAMES);
        Self { scene: Scene::new(case, problem), frames: Vec::new(), capacity, stride: 1 }
    }

    /// Keeps a frame if one is due. Call it before the first step and after each.
    pub fn observe(&mut self, solver: &Solver) {
        if let Some((first, last)) = self.frames.first().zip(self.frames.last()) {
            // A steady run changes less and less, so its frames grow farther apart.
            let steady_stride = if solver.problem().settings.is_steady() { (last.steps - first.steps) / 10 } else { 0 };
            if solver.progress().steps < last.steps + self.stride.max(steady_stride) {
                return;
            }
        }
        self.frames.push(solver.solution());
        if self.frames.len() > self.capacity {
            self.frames = std::mem::take(&mut self.frames).into_iter().step_by(2).collect();
            self.stride *= 2;
        }
    }

    pub fn write(self, path: &Path, last: &Solution) -> Result<(), ExportError> {
        let frames = self.frames.iter().filter(|frame| frame.steps < last.steps).chain([last]);
        let figures = frames.map(|frame| Plotter::new(&self.scene, &[LabelledSolution::of(frame)]).figure()).collect();
        TimeSlice::whole(async |slice| write_animation(path, figures, Theme::Light, slice).await)
    }
}
