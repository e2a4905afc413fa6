//! Which runs of a case are solved and shown together.

use crate::case::Case;
use crate::flux::Flux;
use crate::gas::GasModel;
use crate::render::Style;
use crate::solver::Order;
use crate::worker::{Flow, Variant};

/// A comparison lists the runs that are shown together. They differ in one choice, and take the others from the case.
#[derive(Clone, Debug, PartialEq)]
pub enum Comparison {
    Fluxes(Vec<Flux>),
    Orders(Vec<Order>),
    Models(Vec<GasModel>),
}

impl Comparison {
    pub fn variants(&self, case: &Case) -> Vec<Variant> {
        let base = Variant::of(case);
        match self {
            Self::Fluxes(fluxes) => fluxes.iter().map(|&flux| Variant { flux, ..base }).collect(),
            Self::Orders(orders) => orders.iter().map(|&order| Variant { order, ..base }).collect(),
            Self::Models(models) => models.iter().map(|&model| Variant { model, ..base }).collect(),
        }
    }

    /// Returns the comparison of the same kind that holds every possible run.
    pub fn with_all_runs(&self) -> Self {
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
        flow.runs.iter().map(|info| self.label(info.variant)).collect()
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
