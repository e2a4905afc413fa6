//! What tells the runs of one case apart.

use crate::case::{Case, SetSpec};
use crate::flux::Flux;
use crate::gas::{BuiltInSet, GasModel};
use crate::solver::{Limiter, Order};

/// A variant holds the choices that can be compared side by side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Variant {
    pub flux: Flux,
    pub order: Order,
    pub limiter: Option<Limiter>,
    pub model: GasModel,
    /// None stands for the case's own set file.
    pub set: Option<BuiltInSet>,
}

impl Variant {
    pub fn of(case: &Case) -> Self {
        Self {
            flux: case.solver.flux,
            order: case.solver.order,
            limiter: case.solver.limiter,
            model: case.gas.model,
            set: case.gas.built_in_set(),
        }
    }

    pub fn applied_to(self, case: &Case) -> Case {
        let other = self.set.filter(|_| self.set != case.gas.built_in_set());
        let mut case = other.map_or_else(|| case.clone(), |set| case.with_set(SetSpec::BuiltIn(set)));
        (case.solver.flux, case.solver.limiter, case.gas.model) = (self.flux, self.limiter, self.model);
        case.solver.change_scheme(|solver| solver.order = self.order);
        case
    }
}
