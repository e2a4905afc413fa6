//! Sets the window up for a step of a lesson.

use super::comparison::Comparison;
use super::loaded_case::LessonSetup;
use super::view::View;
use super::view_kind::ViewKind;
use crate::case::PictureKind;
use crate::lesson::{Compare, Setup, Show};
use crate::worker::Start;

/// Until the step is run only its initial field shows, since any other view would give the answer away.
pub fn window_setup(setup: &Setup, run: bool) -> LessonSetup {
    let mut view = View::for_case(&setup.case);
    match setup.compare.clone() {
        Some(Compare::Fluxes(fluxes)) => view.comparison = Comparison::Fluxes(fluxes),
        Some(Compare::Orders(orders)) => view.comparison = Comparison::Orders(orders),
        Some(Compare::Limiters(limiters)) => view.comparison = Comparison::Limiters(limiters),
        Some(Compare::Models(models)) => view.comparison = Comparison::Models(models),
        Some(Compare::Sets(sets)) => view.comparison = Comparison::Sets(sets.into_iter().map(Some).collect()),
        None => {}
    }
    view.kind = match setup.show {
        Show::Picture(kind) if run || matches!(kind, PictureKind::Nose | PictureKind::Unrolled) => {
            ViewKind::Picture(kind)
        }
        Show::Picture(_) => ViewKind::FLOW,
        _ if !run => ViewKind::FLOW,
        Show::SpaceTime => ViewKind::SpaceTime,
        Show::Explorer => ViewKind::Explorer,
        Show::GridStudy => ViewKind::GridStudy,
        Show::Relaxation => ViewKind::Relaxation,
        Show::Calculator => ViewKind::Calculator,
    };
    (view.tab, view.awaits_prediction) = (setup.tab, !run);
    view.epsilon = setup.epsilon.unwrap_or(view.epsilon);
    let plays = run && !matches!(setup.show, Show::Explorer | Show::GridStudy);
    let start = if plays { Start::Play } else { Start::At(0.0) };
    LessonSetup { case: setup.case.clone(), source: Some(setup.source.clone()), view, start }
}
