//! Writing a solution or a figure in the format that the file's extension names.

use std::path::Path;

use super::{ExportError, Format, tables, vtu};
use crate::analysis::History;
use crate::case::Case;
use crate::platform::TimeSlice;
use crate::render::{self, Figure, LabelledSolution, Plotter, Scene, Theme};
use crate::solver::Solution;
use crate::store;

/// A PNG file has this many pixels for each unit of the figure, which is sharp on a projector and in print.
const PNG_SCALE: f32 = 2.0;
const ANIMATION_SECONDS: f64 = 5.0;

/// Writes a solution in the format that the extension names. A picture is the case's default figure.
pub fn write_solution(path: &Path, case: &Case, solution: &Solution, history: &History) -> Result<(), ExportError> {
    match Format::of(path) {
        Some(Format::Csv) => Ok(store::write_with(path, |out| tables::write_cells(out, solution))?),
        Some(Format::Vtu) => Ok(store::write_with(path, |out| vtu::write(out, solution))?),
        Some(Format::Png | Format::Svg | Format::Gif) => {
            let (scene, runs) = (Scene::new(case, &solution.problem), [LabelledSolution::of(solution)]);
            let plotter = Plotter { histories: std::slice::from_ref(history), ..Plotter::new(&scene, &runs) };
            write_figure(path, &plotter.figure(), Theme::Light)
        }
        None => Err(ExportError::Extension { path: path.to_owned(), allowed: ".csv, .vtu, .png, .svg or .gif" }),
    }
}

/// Writes a figure as a picture, or as a table of the numbers that it shows.
pub fn write_figure(path: &Path, figure: &Figure, theme: Theme) -> Result<(), ExportError> {
    match Format::of(path) {
        Some(Format::Png) => Ok(store::write(path, &figure.image(theme, PNG_SCALE).png())?),
        Some(Format::Svg) => Ok(store::write(path, figure.svg(theme).as_bytes())?),
        Some(Format::Gif) => {
            TimeSlice::whole(async |slice| write_animation(path, vec![figure.clone()], theme, slice).await)
        }
        Some(Format::Csv) => Ok(store::write_with(path, |out| tables::write_figure(out, figure))?),
        Some(Format::Vtu) | None => {
            Err(ExportError::Extension { path: path.to_owned(), allowed: ".png, .svg, .gif or .csv" })
        }
    }
}

pub async fn write_animation(
    path: &Path,
    figures: Vec<Figure>,
    theme: Theme,
    slice: &mut TimeSlice,
) -> Result<(), ExportError> {
    if Format::of(path) != Some(Format::Gif) {
        return Err(ExportError::Extension { path: path.to_owned(), allowed: ".gif" });
    }
    Ok(store::write(path, &render::gif(figures, theme, ANIMATION_SECONDS, slice).await)?)
}
