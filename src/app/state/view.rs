//! What is on screen, as opposed to what is being solved.

use crate::analysis::Quantity;
use crate::case::{Case, MeshKind};
use crate::flux::Flux;
use crate::gas::{Gas, GasModel};
use crate::mesh::Point;
use crate::render::{ColorMap, Style};
use crate::solver::{Order, Problem};
use crate::worker::{Clock, Flow, Variant};

#[derive(Clone, Debug, PartialEq)]
pub struct View {
    pub lineup: Lineup,
    /// Empty for the case's own choice. A map shows the first.
    pub fields: Vec<Field>,
    pub stage: Stage,
    /// None for the first that applies.
    pub tab: Option<Tab>,
    pub comparison: Comparison,
    pub layers: Layers,
    /// None for the field's own.
    pub colors: Option<ColorMap>,
    /// The ends of the probe line; None until the user moves one.
    pub probe: Option<[Point; 2]>,
    /// The relaxation time of [`Stage::Relaxation`], over the run's end time.
    pub epsilon: f64,
}

impl View {
    pub fn for_case(case: &Case) -> Self {
        let costly = case.solver.order == Order::Second || case.gas.model != GasModel::Frozen;
        let alone = costly || case.solver.flux.is_perfect_gas();
        Self {
            lineup: Lineup::Fluxes(if alone { vec![case.solver.flux] } else { Flux::RELAXED.to_vec() }),
            fields: Vec::new(),
            stage: Stage::Flow,
            tab: None,
            comparison: Comparison::SideBySide,
            layers: Layers {
                boundaries: matches!(case.mesh.kind, MeshKind::File { .. }),
                mirror: !matches!(case.mesh.kind, MeshKind::Body { .. }),
                ..Layers::default()
            },
            colors: None,
            probe: None,
            epsilon: 0.1,
        }
    }

    /// The chosen fields that this flow has; never empty.
    pub fn fields_of(&self, flow: &Flow) -> Vec<Field> {
        let offered = Field::all(flow.problem());
        let chosen: Vec<Field> = self.fields.iter().copied().filter(|field| offered.contains(field)).collect();
        if !chosen.is_empty() {
            return chosen;
        }
        Quantity::chosen(flow.problem(), &flow.case.view.fields).into_iter().map(Field::Quantity).collect()
    }

    pub fn tab_of(&self, flow: &Flow) -> Tab {
        let offered = Tab::offered(flow);
        self.tab.filter(|tab| offered.contains(tab)).unwrap_or(offered[0])
    }

    pub fn stage_of(&self, flow: &Flow) -> Stage {
        if self.stage.suits(flow) { self.stage } else { Stage::Flow }
    }

    /// The probe line; at first, across the middle of the mesh.
    pub fn probe_of(&self, problem: &Problem) -> [Point; 2] {
        self.probe.unwrap_or_else(|| {
            let [low, high] = problem.mesh.bounds();
            [0.05, 0.95].map(|share| [low[0] + share * (high[0] - low[0]), 0.6 * low[1] + 0.4 * high[1]])
        })
    }

    /// Whether the worker has to measure the guarantees.
    pub fn watches_guarantees(&self) -> bool {
        self.tab == Some(Tab::Guarantees) || self.fields.contains(&Field::EntropyProduction)
    }
}

/// The runs that are shown side by side. They differ in one choice, and take the others from the case.
#[derive(Clone, Debug, PartialEq)]
pub enum Lineup {
    Fluxes(Vec<Flux>),
    Orders(Vec<Order>),
    Models(Vec<GasModel>),
}

impl Lineup {
    pub fn variants(&self, case: &Case) -> Vec<Variant> {
        let base = Variant::of(case);
        match self {
            Self::Fluxes(fluxes) => fluxes.iter().map(|&flux| Variant { flux, ..base }).collect(),
            Self::Orders(orders) => orders.iter().map(|&order| Variant { order, ..base }).collect(),
            Self::Models(models) => models.iter().map(|&model| Variant { model, ..base }).collect(),
        }
    }

    /// Every run that this kind of lineup can hold.
    pub fn widest(&self) -> Self {
        match self {
            Self::Fluxes(_) => Self::Fluxes(Flux::ALL.to_vec()),
            Self::Orders(_) => Self::Orders(vec![Order::First, Order::Second]),
            Self::Models(_) => Self::Models(GasModel::ALL.to_vec()),
        }
    }

    /// Adds or removes a run, but never the last one.
    pub fn toggle(&mut self, variant: Variant) {
        fn toggle<T: Ord + Copy>(chosen: &mut Vec<T>, item: T) {
            if !chosen.contains(&item) {
                chosen.push(item);
                chosen.sort();
            } else if chosen.len() > 1 {
                chosen.retain(|&other| other != item);
            }
        }
        match self {
            Self::Fluxes(fluxes) => toggle(fluxes, variant.flux),
            Self::Orders(orders) => toggle(orders, variant.order),
            Self::Models(models) => toggle(models, variant.model),
        }
    }

    pub fn label(&self, variant: Variant) -> &'static str {
        match self {
            Self::Fluxes(_) => variant.flux.label(),
            Self::Orders(_) => order_label(variant.order),
            Self::Models(_) => model_label(variant.model),
        }
    }

    pub fn labels(&self, flow: &Flow) -> Vec<&'static str> {
        flow.entrants.iter().map(|entrant| self.label(entrant.variant)).collect()
    }

    pub fn style(&self, variant: Variant) -> Style {
        match self {
            Self::Fluxes(_) => Style::of(variant.flux),
            Self::Orders(_) => Style::nth(variant.order as usize),
            Self::Models(_) => Style::nth(variant.model as usize),
        }
    }
}

pub fn order_label(order: Order) -> &'static str {
    match order {
        Order::First => "First order",
        Order::Second => "Second order",
    }
}

pub fn model_label(model: GasModel) -> &'static str {
    match model {
        GasModel::Frozen => "Frozen",
        GasModel::Vibration => "Vibration",
        GasModel::Reacting => "Reacting",
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Field {
    Quantity(Quantity),
    EntropyProduction,
}

impl Field {
    pub fn all(problem: &Problem) -> Vec<Self> {
        Quantity::all(problem).into_iter().map(Self::Quantity).chain([Self::EntropyProduction]).collect()
    }

    pub fn quantity(self) -> Option<Quantity> {
        match self {
            Self::Quantity(quantity) => Some(quantity),
            Self::EntropyProduction => None,
        }
    }

    pub fn label(self, gas: &Gas) -> String {
        self.quantity().map_or_else(|| "Entropy production".to_owned(), |quantity| quantity.label(gas))
    }

    pub fn caption(self, gas: &Gas) -> String {
        self.quantity().map_or_else(|| "Entropy production (W/(m³ K))".to_owned(), |quantity| quantity.caption(gas))
    }
}

/// What fills the middle of the window.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    Flow,
    SpaceTime,
    Explorer,
    GridStudy,
    Sweep,
    Relaxation,
}

impl Stage {
    pub const ALL: [Self; 6] =
        [Self::Flow, Self::SpaceTime, Self::Explorer, Self::GridStudy, Self::Sweep, Self::Relaxation];

    pub fn label(self) -> &'static str {
        match self {
            Self::Flow => "Flow",
            Self::SpaceTime => "x–t map",
            Self::Explorer => "Riemann explorer",
            Self::GridStudy => "Grid study",
            Self::Sweep => "Sweep",
            Self::Relaxation => "Energy relaxation",
        }
    }

    pub fn suits(self, flow: &Flow) -> bool {
        let unsteady_line = flow.problem().mesh.is_line() && flow.clock != Clock::Iterations;
        match self {
            Self::Flow | Self::Explorer | Self::Sweep => true,
            Self::GridStudy => flow.case.resolution().is_some(),
            Self::SpaceTime => unsteady_line && matches!(flow.clock, Clock::Linear { .. }),
            Self::Relaxation => unsteady_line,
        }
    }
}

/// What the strip under the picture shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tab {
    Results,
    StagnationLine,
    Wall,
    Residual,
    Probe,
    Guarantees,
}

impl Tab {
    pub fn label(self) -> &'static str {
        match self {
            Self::Results => "Results",
            Self::StagnationLine => "Stagnation line",
            Self::Wall => "Wall pressure",
            Self::Residual => "Residual",
            Self::Probe => "Probe",
            Self::Guarantees => "Guarantees",
        }
    }

    /// The first is the one to open with.
    pub fn offered(flow: &Flow) -> Vec<Self> {
        let plane = !flow.problem().mesh.is_line();
        let walled = plane && flow.problem().conditions.contains(&crate::solver::Condition::Wall);
        let blunt = flow.scene().body.as_ref().is_some_and(|body| body.radius.is_some());
        let tabs = [
            (Self::Results, flow.scene().body.is_none()),
            (Self::StagnationLine, blunt),
            (Self::Wall, walled),
            (Self::Residual, flow.clock == Clock::Iterations),
            (Self::Probe, plane),
            (Self::Results, flow.scene().body.is_some()),
            (Self::Guarantees, true),
        ];
        tabs.into_iter().filter_map(|(tab, offered)| offered.then_some(tab)).collect()
    }
}

/// How the runs of a 2D case share the picture. Split and difference take the first two.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    SideBySide,
    Overlay,
    Split,
    Difference,
}

impl Comparison {
    pub const ALL: [Self; 4] = [Self::SideBySide, Self::Overlay, Self::Split, Self::Difference];

    pub fn label(self) -> &'static str {
        match self {
            Self::SideBySide => "Side by side",
            Self::Overlay => "Overlaid lines",
            Self::Split => "Above and below",
            Self::Difference => "Difference",
        }
    }
}

/// What a 2D map draws.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layers {
    pub fill: bool,
    pub contours: bool,
    pub mesh: bool,
    pub mirror: bool,
    pub streamlines: bool,
    pub sonic_line: bool,
    pub boundaries: bool,
}

impl Default for Layers {
    fn default() -> Self {
        Self {
            fill: true,
            contours: true,
            mesh: false,
            mirror: true,
            streamlines: false,
            sonic_line: false,
            boundaries: false,
        }
    }
}
