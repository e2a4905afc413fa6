//! Results as files: tables, meshes with their fields, pictures and animations.

mod recorder;
mod tables;
#[cfg(test)]
mod tests;
mod vtu;

use std::path::{Path, PathBuf};

pub use recorder::Recorder;
pub use tables::{digits, to_csv};

use crate::case::Case;
use crate::render::{self, Figure, Run, Scene, Theme};
use crate::solver::Solution;
use crate::store::{self, StoreError};

/// Pixels of a PNG file for each unit of the figure: sharp on a projector and in print.
const PNG_SCALE: f32 = 2.0;
const ANIMATION_SECONDS: f64 = 5.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Csv,
    Vtu,
    Png,
    Svg,
    Gif,
}

#[derive(Debug, thiserror::Error)]
pub enum ExportError {
    #[error("cannot write \"{}\": the name must end in {allowed}", .path.display())]
    Extension { path: PathBuf, allowed: &'static str },
    #[error(transparent)]
    Store(#[from] StoreError),
}

impl Format {
    pub const ALL: [Self; 5] = [Self::Csv, Self::Vtu, Self::Png, Self::Svg, Self::Gif];

    /// By the extension, in any letter case.
    pub fn of(path: &Path) -> Option<Self> {
        let extension = path.extension()?;
        Self::ALL.into_iter().find(|format| extension.eq_ignore_ascii_case(format.extension()))
    }

    pub fn extension(self) -> &'static str {
        match self {
            Self::Csv => "csv",
            Self::Vtu => "vtu",
            Self::Png => "png",
            Self::Svg => "svg",
            Self::Gif => "gif",
        }
    }
}

/// In the format that the extension names. A picture is the case's default figure.
pub fn write_solution(path: &Path, case: &Case, solution: &Solution) -> Result<(), ExportError> {
    match Format::of(path) {
        Some(Format::Csv) => Ok(store::write_with(path, |out| tables::write_cells(out, solution))?),
        Some(Format::Vtu) => Ok(store::write_with(path, |out| vtu::write(out, solution))?),
        Some(Format::Png | Format::Svg | Format::Gif) => {
            write_figure(path, &Scene::new(case, &solution.problem).figure(&[Run::of(solution)]), Theme::Light)
        }
        None => Err(ExportError::Extension { path: path.to_owned(), allowed: ".csv, .vtu, .png, .svg or .gif" }),
    }
}

/// As a picture, or as a table of the numbers that it shows.
pub fn write_figure(path: &Path, figure: &Figure, theme: Theme) -> Result<(), ExportError> {
    match Format::of(path) {
        Some(Format::Png) => Ok(store::write(path, &figure.image(theme, PNG_SCALE).png())?),
        Some(Format::Svg) => Ok(store::write(path, figure.svg(theme).as_bytes())?),
        Some(Format::Gif) => write_animation(path, vec![figure.clone()], theme),
        Some(Format::Csv) => Ok(store::write_with(path, |out| tables::write_figure(out, figure))?),
        Some(Format::Vtu) | None => {
            Err(ExportError::Extension { path: path.to_owned(), allowed: ".png, .svg, .gif or .csv" })
        }
    }
}

pub fn write_animation(path: &Path, figures: Vec<Figure>, theme: Theme) -> Result<(), ExportError> {
    if Format::of(path) != Some(Format::Gif) {
        return Err(ExportError::Extension { path: path.to_owned(), allowed: ".gif" });
    }
    Ok(store::write(path, &render::gif(figures, theme, ANIMATION_SECONDS))?)
}
