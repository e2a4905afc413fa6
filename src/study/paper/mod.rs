//! The results figures of Marmignon, Naddei and Renac, computed afresh.

mod bodies;
mod lab;
mod tubes;

use std::path::{Path, PathBuf};

pub(super) use lab::{Lab, Subject};

use super::StudyError;
use crate::export::{self, Format};
use crate::flux::Flux;
use crate::render::{Figure, Theme};

/// In the paper's order.
const FLUXES: [Flux; 3] = [Flux::Rel, Flux::Hll, Flux::God];

/// The resolutions of the 2D figures.
pub(super) struct Grids {
    /// Contours are drawn on the first and the last.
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

    fn coarsest_and_finest_sphere(&self) -> [usize; 2] {
        [self.spheres[0], self.spheres[self.spheres.len() - 1]]
    }
}

type Recipe = fn(&mut Lab, &Grids) -> Result<Figure, StudyError>;

/// The quick ones first, so that there is something to look at while the rest are computed.
const RECIPES: [(&str, Recipe); 9] = [
    ("material-interface", tubes::material_interface),
    ("air-shock-tube", tubes::air_shock_tube),
    ("meshes", bodies::meshes),
    ("sphere-contours", bodies::sphere_contours),
    ("sphere-hll-and-hll-pg", bodies::sphere_against_perfect_gas),
    ("sphere-shock-position", bodies::shock_position),
    ("double-cone-contours", bodies::cone_contours),
    ("double-cone-hll-and-hll-pg", bodies::cone_against_perfect_gas),
    ("double-cone-wall-pressure", bodies::cone_wall_pressure),
];

/// Writes each figure into `folder` as PNG, SVG and CSV, and lists the files. `report` is told of each run.
pub fn figures(folder: &Path, quick: bool, report: &mut dyn FnMut(&str)) -> Result<Vec<PathBuf>, StudyError> {
    draw_all(folder, &mut Lab::new(report), if quick { &Grids::QUICK } else { &Grids::PAPER })
}

pub(super) fn draw_all(folder: &Path, lab: &mut Lab, grids: &Grids) -> Result<Vec<PathBuf>, StudyError> {
    std::fs::create_dir_all(folder).map_err(|error| {
        StudyError::Request(format!("cannot make the folder \"{}\": {error}; choose another place", folder.display()))
    })?;
    let mut written = Vec::new();
    for (name, recipe) in RECIPES {
        let figure = recipe(lab, grids)?;
        for format in [Format::Png, Format::Svg, Format::Csv] {
            let path = folder.join(name).with_extension(format.extension());
            export::write_figure(&path, &figure, Theme::Light)?;
            written.push(path);
        }
    }
    if lab.stalls.is_empty() {
        return Ok(written);
    }
    Err(StudyError::Run(format!("the figures are written, but not every run converged: {}", lab.stalls.join("; "))))
}
