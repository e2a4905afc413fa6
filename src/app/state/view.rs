//! What is on screen, as opposed to what is being solved.

use super::comparison::Comparison;
use crate::analysis::{Along, Quantity};
use crate::case::{Case, MeshKind};
use crate::flux::Flux;
use crate::gas::{Gas, GasModel};
use crate::mesh::Point;
use crate::render::ColorMap;
use crate::solver::{Order, Problem};
use crate::worker::{Flow, TimeAxis};

#[derive(Clone, Debug, PartialEq)]
pub struct View {
    pub comparison: Comparison,
    /// An empty list stands for the case's own choice. A map shows only the first.
    pub fields: Vec<PlotField>,
    pub kind: ViewKind,
    /// None stands for the first tab that applies.
    pub tab: Option<Tab>,
    pub map_layout: MapLayout,
    pub layers: Layers,
    /// None stands for the field's own colour map.
    pub colors: Option<ColorMap>,
    /// The ends of the probe line are None until the user moves one.
    pub probe: Option<[Point; 2]>,
    /// This is the relaxation time of [`ViewKind::Relaxation`], as a fraction of the run's end time.
    pub epsilon: f64,
}

impl View {
    pub fn for_case(case: &Case) -> Self {
        let costly = case.solver.order == Order::Second || case.gas.model != GasModel::Frozen;
        let single_flux = costly || case.solver.flux.is_perfect_gas();
        Self {
            comparison: Comparison::Fluxes(if single_flux { vec![case.solver.flux] } else { Flux::PAPER.to_vec() }),
            fields: Vec::new(),
            kind: ViewKind::Flow,
            tab: None,
            map_layout: MapLayout::SideBySide,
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

    /// Returns the chosen fields that this flow has, and always at least one.
    pub fn fields_of(&self, flow: &Flow) -> Vec<PlotField> {
        let offered = PlotField::all(flow.problem());
        let chosen: Vec<PlotField> = self.fields.iter().copied().filter(|field| offered.contains(field)).collect();
        if !chosen.is_empty() {
            return chosen;
        }
        let mut quantities = Quantity::chosen(flow.problem(), &flow.case.view.fields);
        for measured in flow.case.data.iter().filter_map(|set| set.quantity_along(Along::X, &flow.problem().gas)) {
            if !quantities.contains(&measured) {
                quantities.push(measured);
            }
        }
        quantities.into_iter().map(PlotField::Quantity).collect()
    }

    pub fn tab_of(&self, flow: &Flow) -> Tab {
        let offered = Tab::offered(flow);
        let measured = flow.case.data.iter().find_map(|set| Tab::showing(set.target.along()?));
        self.tab.or(measured).filter(|tab| offered.contains(tab)).unwrap_or(offered[0])
    }

    /// Returns the line that a tab plots along.
    pub fn line_of(&self, tab: Tab, flow: &Flow) -> Option<Along> {
        match tab {
            Tab::StagnationLine => Some(Along::StagnationLine),
            Tab::Wall => Some(Along::Wall),
            Tab::Probe => Some(Along::Probe(self.probe_of(flow))),
            Tab::Results | Tab::Residual | Tab::Guarantees => None,
        }
    }

    pub fn kind_of(&self, flow: &Flow) -> ViewKind {
        if self.kind.applies_to(flow) { self.kind } else { ViewKind::Flow }
    }

    /// Returns the probe line. At first it is one that has measured data, or else it crosses the middle of the mesh.
    pub fn probe_of(&self, flow: &Flow) -> [Point; 2] {
        let measured = flow.case.data.iter().find_map(|set| match set.target.along()? {
            Along::Probe(ends) => Some(ends),
            _ => None,
        });
        self.probe.or(measured).unwrap_or_else(|| {
            let [low, high] = flow.problem().mesh.bounds();
            [0.05, 0.95].map(|fraction| [low[0] + fraction * (high[0] - low[0]), 0.6 * low[1] + 0.4 * high[1]])
        })
    }

    pub fn select_next_field(&mut self, flow: &Flow) {
        self.fields = vec![next_in_cycle(&PlotField::all(flow.problem()), self.fields_of(flow)[0])];
    }

    pub fn select_next_tab(&mut self, flow: &Flow) {
        self.tab = Some(next_in_cycle(&Tab::offered(flow), self.tab_of(flow)));
    }

    pub fn select_next_kind(&mut self, flow: &Flow) {
        self.kind = next_in_cycle(&ViewKind::offered(flow), self.kind_of(flow));
    }

    /// Returns whether the worker has to measure the guarantees.
    pub fn needs_guarantees(&self) -> bool {
        self.tab == Some(Tab::Guarantees) || self.fields.contains(&PlotField::EntropyProduction)
    }
}

fn next_in_cycle<T: Copy + PartialEq>(options: &[T], present: T) -> T {
    options[options.iter().position(|&option| option == present).map_or(0, |index| index + 1) % options.len()]
}

/// A scalar that can be plotted or mapped. Entropy production needs a time step, so it is not a [`Quantity`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PlotField {
    Quantity(Quantity),
    EntropyProduction,
}

impl PlotField {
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

/// One of these views fills the middle of the window.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ViewKind {
    Flow,
    SpaceTime,
    Explorer,
    GridStudy,
    Sweep,
    Relaxation,
}

impl ViewKind {
    const ALL: [Self; 6] =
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

    pub fn offered(flow: &Flow) -> Vec<Self> {
        Self::ALL.into_iter().filter(|kind| kind.applies_to(flow)).collect()
    }

    /// The painter makes the figures of these views. The others make their own.
    pub fn is_painted(self) -> bool {
        matches!(self, Self::Flow | Self::SpaceTime)
    }

    pub fn is_study(self) -> bool {
        matches!(self, Self::GridStudy | Self::Sweep)
    }

    fn applies_to(self, flow: &Flow) -> bool {
        let unsteady_line = flow.problem().mesh.is_line() && flow.time_axis != TimeAxis::Iterations;
        match self {
            Self::Flow | Self::Explorer | Self::Sweep => true,
            Self::GridStudy => flow.case.resolution().is_some(),
            Self::SpaceTime => unsteady_line && matches!(flow.time_axis, TimeAxis::Linear { .. }),
            Self::Relaxation => unsteady_line,
        }
    }
}

/// The tab chooses what the lower panel shows.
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
            Self::Wall => "Wall",
            Self::Residual => "Residual",
            Self::Probe => "Probe",
            Self::Guarantees => "Guarantees",
        }
    }

    fn showing(along: Along) -> Option<Self> {
        match along {
            Along::StagnationLine => Some(Self::StagnationLine),
            Along::Wall => Some(Self::Wall),
            Along::Probe(_) => Some(Self::Probe),
            Along::X | Along::Time => None,
        }
    }

    /// Returns the tabs that apply, with the default first.
    pub fn offered(flow: &Flow) -> Vec<Self> {
        let is_2d = !flow.problem().mesh.is_line();
        let has_wall = is_2d && flow.problem().conditions.contains(&crate::solver::Condition::Wall);
        let blunt = flow.scene().body.as_ref().is_some_and(|body| body.radius.is_some());
        let tabs = [
            (Self::Results, flow.scene().body.is_none()),
            (Self::StagnationLine, blunt),
            (Self::Wall, has_wall),
            (Self::StagnationLine, !blunt && flow.scene().body.is_some()),
            (Self::Residual, flow.time_axis == TimeAxis::Iterations),
            (Self::Probe, is_2d),
            (Self::Results, flow.scene().body.is_some()),
            (Self::Guarantees, true),
        ];
        tabs.into_iter().filter_map(|(tab, offered)| offered.then_some(tab)).collect()
    }
}

/// The layout says how the runs of a 2D case share the picture. `Split` and `Difference` use the first two runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MapLayout {
    SideBySide,
    Overlaid,
    Split,
    Difference,
}

impl MapLayout {
    pub const ALL: [Self; 4] = [Self::SideBySide, Self::Overlaid, Self::Split, Self::Difference];

    pub fn label(self) -> &'static str {
        match self {
            Self::SideBySide => "Side by side",
            Self::Overlaid => "Overlaid lines",
            Self::Split => "Above and below",
            Self::Difference => "Difference",
        }
    }
}

/// Each layer of a 2D map can be turned on or off.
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
