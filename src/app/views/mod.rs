//! The views that fill the middle of the window: the flow, the Riemann explorer, the studies and the relaxation system.

mod all;
mod drag_handles;
mod explorer;
mod flow;
mod relaxation;
mod study;
mod sweep;

pub use self::all::Views;
#[cfg(test)]
pub use self::explorer::RiemannSolution;
pub use self::flow::FlowView;
pub use self::study::{StudyPlan, StudyRequest};
