//! Grid studies and sweeps. They start as soon as they are on stage, and again at every change.

use std::sync::Arc;
use std::time::Duration;

use egui::{ProgressBar, RichText, TextEdit, Ui};

use super::sweep::Sweep;
use crate::app::figure::{FigureView, Overlay};
use crate::app::layout::banner;
use crate::app::view::Stage;
use crate::case::Case;
use crate::flux::Flux;
use crate::render::{Figure, Panel};
use crate::study::{self, Study};
use crate::worker::{Clerk, Desk, Flow, Wake};

const SLICE: Duration = Duration::from_millis(100);

#[derive(Clone, PartialEq)]
pub enum Plan {
    Grid(Vec<usize>),
    Sweep(Sweep),
}

#[derive(Clone, PartialEq)]
pub struct Order {
    pub case: Arc<Case>,
    pub fluxes: Vec<Flux>,
    pub plan: Plan,
}

struct Findings {
    order: Order,
    figure: Figure,
    conclusions: Vec<String>,
    failures: Vec<String>,
    /// None once it has finished.
    share_done: Option<f64>,
}

pub struct Studies {
    /// An order of None stops the study.
    desk: Desk<Option<Order>, Findings>,
    pub ordered: Option<Order>,
    findings: Option<Result<Findings, String>>,
    cells: Option<String>,
    sweep: Option<Sweep>,
    view: FigureView,
}

impl Studies {
    pub fn new(wake: Wake) -> Self {
        let desk = Desk::new("study", wake, |order: Option<Order>, clerk| {
            order.map_or(Ok(()), |order| conduct(&order, clerk))
        });
        Self { desk, ordered: None, findings: None, cells: None, sweep: None, view: FigureView::default() }
    }

    pub fn show(&mut self, ui: &mut Ui, stage: Stage, flow: &Flow, overlays: &[Overlay], runs: &[&str]) {
        let plan = if stage == Stage::Sweep {
            let sweep = self.sweep.get_or_insert_with(|| Sweep::first(flow));
            sweep.edit(ui, flow);
            Some(Plan::Sweep(sweep.clone()))
        } else {
            self.grids(ui, &flow.case)
        };
        let mut fluxes: Vec<Flux> = flow.entrants.iter().map(|entrant| entrant.variant.flux).collect();
        fluxes.dedup();
        let order = plan.map(|plan| Order { case: flow.case.clone(), fluxes, plan });
        if order.is_some() && order != self.ordered {
            self.desk.order(order.clone());
            self.ordered = order;
        }
        self.findings = self.desk.answer().or(self.findings.take());
        match &self.findings {
            Some(Ok(findings)) => {
                let share = if self.is_finished() { None } else { findings.share_done.or(Some(0.0)) };
                let bar = ProgressBar::new(share.unwrap_or(1.0) as f32).desired_height(3.0);
                ui.add_visible(share.is_some(), bar);
                findings.failures.iter().take(3).for_each(|failure| banner(ui, failure));
                if !findings.conclusions.is_empty() {
                    ui.label(findings.conclusions.join("   ·   "));
                }
                self.view.show(ui, &findings.figure, overlays, runs);
            }
            Some(Err(reason)) => banner(ui, reason),
            None => drop(ui.weak("Starting…")),
        }
    }

    /// None while the list is being typed, or cannot be read.
    fn grids(&mut self, ui: &mut Ui, case: &Case) -> Option<Plan> {
        let listed = |cells: Vec<usize>| cells.iter().map(usize::to_string).collect::<Vec<_>>().join(", ");
        let text = self.cells.get_or_insert_with(|| listed(study::default_cells(case)));
        let row = ui.horizontal(|ui| {
            ui.label("Cells");
            let typing = ui.add(TextEdit::singleline(text).desired_width(220.0)).accessible_name("Grids").has_focus();
            let words = text.split([',', ';', ' ']).filter(|word| !word.is_empty());
            let cells = words.map(str::parse).collect::<Result<Vec<usize>, _>>();
            if cells.is_err() {
                ui.label(
                    RichText::new("List whole numbers, such as 100, 200, 400.").color(ui.visuals().error_fg_color),
                );
            }
            cells.ok().filter(|_| !typing).map(Plan::Grid)
        });
        row.inner
    }

    pub fn is_finished(&self) -> bool {
        let answers =
            |findings: &Findings| findings.share_done.is_none() && Some(&findings.order) == self.ordered.as_ref();
        self.findings.as_ref().is_some_and(|findings| findings.as_ref().map_or(true, answers))
    }

    /// Stops a study that nobody is looking at. A finished one is kept.
    pub fn abandon(&mut self) {
        if !self.is_finished() && self.ordered.take().is_some() {
            self.desk.order(None);
        }
    }

    pub fn figure(&self, overlays: &[Overlay]) -> Option<Figure> {
        Some(self.view.as_shown(self.findings.as_ref()?.as_ref().ok()?.figure.clone(), overlays))
    }
}

fn conduct(order: &Order, clerk: &mut Clerk<Option<Order>, Findings>) -> Result<(), String> {
    let Order { case, fluxes, plan } = order;
    let study = match plan {
        Plan::Grid(cells) => Study::grid(case, fluxes, cells),
        Plan::Sweep(sweep) => Study::sweep(case, fluxes, &sweep.parameter.key, &sweep.values(), sweep.outcome),
    };
    let mut study = study.map_err(|error| error.to_string())?;
    loop {
        let unfinished = study.advance(SLICE);
        let results = study.results();
        let mut figure = results.figure();
        if let (Plan::Sweep(sweep), [Panel::Plot(plot), ..]) = (plan, &mut figure.panels[..]) {
            sweep.dress(&mut plot.x);
        }
        clerk.answer(Findings {
            order: order.clone(),
            figure,
            conclusions: results.conclusions(),
            failures: results.failures(),
            share_done: unfinished.then(|| study.share_done()),
        });
        if !unfinished || !clerk.is_wanted() {
            return Ok(());
        }
    }
}
