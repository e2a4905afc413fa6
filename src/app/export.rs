//! Taking away what is on screen.

use std::path::Path;

use crossbeam_channel::bounded;

use super::errands::Finding;
use crate::app::view::Stage;
use crate::app::{App, look, picture};
use crate::export::{self, Format};
use crate::render::Figure;
use crate::store;
use crate::worker::{Command, Variant};

const CLIPBOARD_SCALE: f32 = 1.5;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Subject {
    /// The middle of the window.
    Stage,
    /// The plot under it.
    Strip,
}

#[derive(Clone, Copy)]
pub enum Product {
    Figure(Subject, Format),
    Animation,
    Fields(Variant, Format),
    Run(Variant),
}

impl Product {
    pub fn extension(self) -> &'static str {
        match self {
            Self::Figure(_, format) | Self::Fields(_, format) => format.extension(),
            Self::Animation => Format::Gif.extension(),
            Self::Run(_) => "bowshock",
        }
    }
}

type Job = Box<dyn FnOnce(&Path) -> Result<(), Box<dyn std::error::Error>> + Send>;

impl App {
    /// As it is on screen: with the user's zoom and tables.
    pub(in crate::app) fn figure(&self, subject: Subject) -> Option<Figure> {
        let sheet = &self.pipeline.picture()?.sheet;
        match subject {
            Subject::Strip => Some(self.strip.as_shown(sheet.strip.clone()?, &self.overlays)),
            Subject::Stage => self.stages.figure(sheet, &self.overlays),
        }
    }

    pub(in crate::app) fn copy_picture(&mut self, subject: Subject) {
        let (Some(figure), theme) = (self.figure(subject), look::theme(&self.ctx)) else { return };
        self.errands.start(move || {
            let image = figure.image(theme, CLIPBOARD_SCALE);
            Ok(Finding::Image(egui::ColorImage::from_rgba_unmultiplied(image.size, &image.rgba)))
        });
    }

    pub(super) fn export(&mut self, product: Product, path: &Path) -> Result<(), String> {
        let is_picture = |format| matches!(format, Some(Format::Png | Format::Svg));
        let either_picture =
            matches!(product, Product::Figure(_, format) if is_picture(Some(format)) && is_picture(Format::of(path)));
        if !either_picture
            && !path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(product.extension()))
        {
            return Err(format!("The name must end in .{}.", product.extension()));
        }
        store::check_writable(path).map_err(|error| error.to_string())?;
        let (job, path) = (self.job(product)?, path.to_owned());
        self.report = Some(Ok(format!("Writing {}…", path.display())));
        self.errands.start(move || {
            job(&path).map_err(|error| error.to_string())?;
            Ok(Finding::Done(format!("Wrote {}", path.display())))
        });
        Ok(())
    }

    fn job(&mut self, product: Product) -> Result<Job, String> {
        const NOTHING: &str = "There is nothing to export yet.";
        let (flow, theme) = (self.flow().ok_or(NOTHING)?, look::theme(&self.ctx));
        Ok(match product {
            Product::Figure(subject, _) => {
                let figure = self.figure(subject).ok_or(NOTHING)?;
                Box::new(move |path| Ok(export::write_figure(path, &figure, theme)?))
            }
            Product::Animation if flow.timeline.len() < 2 => {
                return Err("Play the run first: the animation shows what has been solved.".to_owned());
            }
            Product::Animation => {
                let view = crate::app::view::View { stage: Stage::Flow, ..self.view.clone() };
                let (pins, overlays) = (self.pins.clone(), self.overlays.clone());
                let shown = if self.view.stage == Stage::Flow { self.stages.flow.clone() } else { Default::default() };
                Box::new(move |path| {
                    let figures =
                        picture::animation(&flow, &view, &pins).map(|figure| shown.as_shown(figure, &overlays));
                    Ok(export::write_animation(path, figures.collect(), theme)?)
                })
            }
            Product::Fields(variant, _) => {
                let run = flow.entrants.iter().position(|entrant| entrant.variant == variant).ok_or(NOTHING)?;
                let (case, solution) = (variant.applied_to(&flow.case), flow.shown.runs[run].solution.clone());
                Box::new(move |path| Ok(export::write_solution(path, &case, &solution)?))
            }
            Product::Run(variant) => {
                let (reply, saved) = bounded(1);
                self.pipeline.send(Command::Checkpoint(variant, reply));
                Box::new(move |path| Ok(saved.recv().map_err(|_| NOTHING)?.save(path)?))
            }
        })
    }
}
