//! Exports of what is on screen. Each is a job that owns its data, so that it can run in the background.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use async_channel::bounded;
use egui::ColorImage;
use futures_lite::future::{Boxed, BoxedLocal};

use super::actions::ExportItem;
use super::handout::handout;
use super::painter::animation;
use super::pipeline::Pipeline;
use super::plot::PlotArea;
use super::state::{Pins, View, ViewKind};
use crate::export::{self, Format};
use crate::lesson::{Answers, Lesson};
use crate::platform::TimeSlice;
use crate::render::{Figure, Theme};
use crate::store;
use crate::worker::{Command, Flow, Variant};

const CLIPBOARD_SCALE: f32 = 1.5;
pub const NOTHING_TO_EXPORT: &str = "There is nothing to export yet.";

type JobResult = Result<(), Box<dyn std::error::Error>>;
pub type ExportJob = Box<dyn FnOnce(PathBuf) -> BoxedLocal<JobResult> + Send>;

/// Long work must give way to the window, with which it shares a thread in a browser.
fn job(work: impl AsyncFnOnce(&Path, &mut TimeSlice) -> JobResult + Send + 'static) -> ExportJob {
    Box::new(move |path| Box::pin(async move { work(&path, &mut TimeSlice::new()).await }))
}

pub fn clipboard_image(figure: &Figure, theme: Theme) -> ColorImage {
    let image = figure.image(theme, CLIPBOARD_SCALE);
    ColorImage::from_rgba_unmultiplied(image.size, &image.rgba)
}

/// Checks that the file can be written and that its extension suits the item. A picture may be either PNG or SVG.
pub fn check_export_path(item: ExportItem, path: &Path) -> Result<(), String> {
    let is_picture = |format| matches!(format, Some(Format::Png | Format::Svg));
    let either_picture =
        matches!(item, ExportItem::Figure(_, format) if is_picture(Some(format)) && is_picture(Format::of(path)));
    if !either_picture && !path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(item.extension())) {
        return Err(format!("The name must end in .{}.", item.extension()));
    }
    store::check_writable(path).map_err(|error| error.to_string())
}

pub fn figure_job(figure: Figure, theme: Theme) -> ExportJob {
    job(async move |path, _| Ok(export::write_figure(path, &figure, theme)?))
}

/// The animation shows the picture on screen with the zoom of `flow_area`, or the flow in place of any other view.
pub fn animation_job(
    flow: Arc<Flow>,
    view: &View,
    flow_area: &PlotArea,
    pins: &Pins,
    theme: Theme,
) -> Result<ExportJob, String> {
    if flow.timeline.len() < 2 {
        return Err("Play the run first: the animation shows what has been solved.".to_owned());
    }
    let (kind, area) = match view.kind_of(&flow) {
        kind @ ViewKind::Picture(_) => (kind, flow_area.clone()),
        _ => (ViewKind::FLOW, PlotArea::default()),
    };
    let (view, pins) = (View { kind, ..view.clone() }, pins.clone());
    Ok(job(async move |path, slice| {
        let mut figures = Vec::new();
        for figure in animation(&flow, &view, &pins) {
            figures.push(area.as_shown(figure, &flow.case.data));
            slice.give_way_if_over().await;
        }
        Ok(export::write_animation(path, figures, theme, slice).await?)
    }))
}

pub fn fields_job(flow: &Flow, variant: Variant) -> Result<ExportJob, String> {
    let run = flow.runs.iter().position(|info| info.variant == variant).ok_or(NOTHING_TO_EXPORT)?;
    let (case, solution) = (variant.applied_to(&flow.case), flow.shown.snapshots[run].solution.clone());
    let history = flow.histories().into_iter().nth(run).unwrap_or_default();
    Ok(job(async move |path, _| Ok(export::write_solution(path, &case, &solution, &history)?)))
}

pub fn handout_job(lesson: Arc<Lesson>, answers: Answers) -> ExportJob {
    job(async move |path, slice| Ok(store::write(path, handout(&lesson, answers, &|| true, slice).await?.as_bytes())?))
}

/// Only the engine has the solver's state, so the job comes with its reply.
pub fn saved_run_job(pipeline: &mut Pipeline, variant: Variant) -> Boxed<ExportJob> {
    let (reply, saved) = bounded(1);
    pipeline.send(Command::Checkpoint(variant, reply));
    Box::pin(async move {
        let saved = saved.recv().await;
        job(async move |path, _| Ok(saved.map_err(|_| NOTHING_TO_EXPORT)?.save(path)?))
    })
}
