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
#[cfg(test)]
pub use self::explorer::RiemannSolution;
pub use self::flow::FlowView;
pub use self::study::{StudyPlan, StudyRequest};
