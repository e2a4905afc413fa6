//! The paper's four cases, and the grids on which it solves them.

use crate::case::Case;
use crate::solver::End;
use crate::study::StudyError;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum PaperCase {
    Interface,
    Tube,
    Sphere,
    DoubleCone,
}

impl PaperCase {
    pub fn preset(self) -> &'static str {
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

/// The resolutions of the 2D figures.
pub struct Grids {
    /// Contours are drawn on the first and the last of these grids.
    pub spheres: &'static [usize],
    pub reference_sphere: usize,
    pub cones: &'static [usize],
    pub contoured_cone: usize,
}

impl Grids {
    pub const PAPER: Self = Self {
        spheres: &[20, 40, 80, 160],
        reference_sphere: 320,
        cones: &[750, 3000, 12_000, 52_000, 200_000],
        contoured_cone: 52_000,
    };
    pub const QUICK: Self =
        Self { spheres: &[20, 40], reference_sphere: 80, cones: &[750, 3000], contoured_cone: 3000 };

    pub fn coarsest_and_finest_sphere(&self) -> [usize; 2] {
        [self.spheres[0], self.spheres[self.spheres.len() - 1]]
    }
}
