//! The views that fill the middle of the window: the flow, the Riemann explorer, the studies, the relaxation system and
//! the gas calculator.

mod all;
mod calculator;
mod drag_handles;
mod explorer;
mod flow;
mod relaxation;
mod study;
mod sweep;
mod wall_handles;

pub use self::all::Views;
pub use self::calculator::calculator_figure;
#[cfg(test)]
pub use self::explorer::RiemannSolution;
pub use self::explorer::explorer_figure;
pub use self::flow::FlowView;
pub use self::relaxation::relaxation_figure;
pub use self::study::{StudyPlan, StudyRequest};
