//! Drawing every figure, and writing it to a folder.

use std::path::{Path, PathBuf};

use super::{Grids, SolutionCache, bodies, tubes};
use crate::export::{self, Format};
use crate::render::{Figure, Theme};
use crate::study::StudyError;

type PaperFigure = fn(&mut SolutionCache, &Grids) -> Result<Figure, StudyError>;

/// The quick figures come first, so that there is something to look at while the rest are computed.
const FIGURES: [(&str, PaperFigure); 9] = [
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
    draw_all(folder, &mut SolutionCache::new(report), if quick { &Grids::QUICK } else { &Grids::PAPER })
}

pub fn draw_all(folder: &Path, cache: &mut SolutionCache, grids: &Grids) -> Result<Vec<PathBuf>, StudyError> {
    std::fs::create_dir_all(folder).map_err(|error| {
        StudyError::Request(format!("cannot make the folder \"{}\": {error}; choose another place", folder.display()))
    })?;
    let mut written = Vec::new();
    for (name, build) in FIGURES {
        let figure = build(cache, grids)?;
        for format in [Format::Png, Format::Svg, Format::Csv] {
            let path = folder.join(name).with_extension(format.extension());
            export::write_figure(&path, &figure, Theme::Light)?;
            written.push(path);
        }
    }
    if cache.stalls.is_empty() {
        return Ok(written);
    }
    Err(StudyError::RunFailed(format!(
        "the figures are written, but not every run converged: {}",
        cache.stalls.join("; ")
    )))
}
