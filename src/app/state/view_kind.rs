//! The views that can fill the middle of the window, and the tabs of the lower panel.

use crate::analysis::Along;
use crate::case::PictureKind;
pub use crate::lesson::Tab;
use crate::solver::Condition;
use crate::worker::{Flow, TimeAxis};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ViewKind {
    /// The command line draws these too.
    Picture(PictureKind),
    SpaceTime,
    Explorer,
    GridStudy,
    Sweep,
    Relaxation,
    Calculator,
}

impl ViewKind {
    pub const FLOW: Self = Self::Picture(PictureKind::Flow);

    pub fn label(self) -> &'static str {
        match self {
            Self::Picture(PictureKind::Flow) => "Flow",
            Self::Picture(PictureKind::Waves) => "Waves",
            Self::Picture(PictureKind::Error) => "Error",
            Self::Picture(PictureKind::Difference) => "Less the first run",
            Self::Picture(PictureKind::Nose) => "Nose",
            Self::Picture(PictureKind::Unrolled) => "Unrolled",
            Self::SpaceTime => "x–t map",
            Self::Explorer => "Riemann explorer",
            Self::GridStudy => "Grid study",
            Self::Sweep => "Sweep",
            Self::Relaxation => "Energy relaxation",
            Self::Calculator => "Gas calculator",
        }
    }

    pub fn offered(flow: &Flow) -> Vec<Self> {
        let others =
            [Self::SpaceTime, Self::Explorer, Self::GridStudy, Self::Sweep, Self::Relaxation, Self::Calculator];
        PictureKind::ALL.map(Self::Picture).into_iter().chain(others).filter(|kind| kind.applies_to(flow)).collect()
    }

    /// Returns the view that looks closest at this flow, if it has one.
    pub fn close_up(flow: &Flow) -> Option<Self> {
        [PictureKind::Waves, PictureKind::Nose].map(Self::Picture).into_iter().find(|kind| kind.applies_to(flow))
    }

    /// The painter makes the figures of these views. The others make their own.
    pub fn is_painted(self) -> bool {
        matches!(self, Self::Picture(_) | Self::SpaceTime)
    }

    pub fn is_study(self) -> bool {
        matches!(self, Self::GridStudy | Self::Sweep)
    }

    pub(super) fn applies_to(self, flow: &Flow) -> bool {
        match self {
            // Of the gas models in a comparison, only some may have a reference solution.
            Self::Picture(kind) => {
                flow.runs.iter().any(|info| info.scene.unmet_requirement(kind, flow.runs.len()).is_none())
            }
            Self::Sweep | Self::Calculator => true,
            _ if flow.scene().is_heat_bath() => false,
            Self::Explorer => true,
            Self::GridStudy => flow.case.resolution().is_some(),
            Self::Relaxation if flow.problem().mesh.is_duct() => false,
            Self::SpaceTime | Self::Relaxation => {
                flow.problem().mesh.is_line() && flow.time_axis != TimeAxis::Iterations
            }
        }
    }
}

impl Tab {
    pub fn label(self) -> &'static str {
        match self {
            Self::Results => "Results",
            Self::StagnationLine => "Stagnation line",
            Self::Wall => "Wall",
            Self::Streamline => "Streamline",
            Self::Residual => "Residual",
            Self::Probe => "Probe",
            Self::Gauges => "Gauges",
            Self::Guarantees => "Guarantees",
        }
    }

    pub(super) fn showing(along: Along) -> Option<Self> {
        match along {
            Along::StagnationLine => Some(Self::StagnationLine),
            Along::Wall => Some(Self::Wall),
            Along::Streamline(_) => Some(Self::Streamline),
            Along::Probe(_) => Some(Self::Probe),
            Along::Gauge(_) => Some(Self::Gauges),
            Along::X | Along::Time => None,
        }
    }

    /// Returns the tabs that apply, with the default first.
    pub fn offered(flow: &Flow) -> Vec<Self> {
        let (is_2d, is_steady) = (!flow.problem().mesh.is_line(), flow.time_axis == TimeAxis::Iterations);
        let body = flow.scene().body.as_ref();
        let blunt = body.is_some_and(|body| body.radius.is_some());
        let has_wall_theory = !flow.scene().levels.is_empty();
        // Ahead of a sharp nose there is seldom anything to see.
        let mut lines = flow.case.data.iter().filter_map(|set| set.target.along()).chain(flow.case.view.along);
        let asks_for_stagnation_line = lines.any(|along| along == Along::StagnationLine);
        let tabs = [
            (Self::Gauges, !is_steady && !flow.case.gauges.is_empty()),
            (Self::Wall, is_2d && has_wall_theory),
            (Self::Results, body.is_none()),
            (Self::StagnationLine, blunt),
            (Self::Wall, is_2d && !has_wall_theory && flow.problem().conditions.contains(&Condition::Wall)),
            (Self::StagnationLine, body.is_some() && !blunt && asks_for_stagnation_line),
            (Self::Streamline, is_steady),
            (Self::Residual, is_steady),
            (Self::Probe, is_2d),
            (Self::Results, body.is_some()),
            (Self::Guarantees, true),
        ];
        tabs.into_iter().filter_map(|(tab, offered)| offered.then_some(tab)).collect()
    }
}
