//! What tells the runs of one case apart.

use crate::case::Case;
use crate::flux::Flux;
use crate::gas::GasModel;
use crate::solver::Order;

/// A variant holds the choices that can be compared side by side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Variant {
    pub flux: Flux,
    pub order: Order,
    pub model: GasModel,
}

impl Variant {
    pub fn of(case: &Case) -> Self {
        Self { flux: case.solver.flux, order: case.solver.order, model: case.gas.model }
    }

    pub fn applied_to(self, case: &Case) -> Case {
        let mut case = case.clone();
        (case.solver.flux, case.solver.order, case.gas.model) = (self.flux, self.order, self.model);
        case
    }
}
