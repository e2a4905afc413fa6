//! Which runs of a case are solved and shown together.

use std::collections::BTreeSet;

use crate::case::Case;
use crate::flux::Flux;
use crate::gas::{BuiltInSet, GasModel};
use crate::render::Style;
use crate::solver::{Limiter, Order};
use crate::worker::{Flow, Variant};

/// A comparison lists the runs that are shown together. They differ in one choice, and take the others from the case.
#[derive(Clone, Debug, PartialEq)]
pub enum Comparison {
    Fluxes(Vec<Flux>),
    Orders(Vec<Order>),
    /// These runs are of second order.
    Limiters(Vec<Limiter>),
    Models(Vec<GasModel>),
    /// None stands for the case's own set file.
    Sets(Vec<Option<BuiltInSet>>),
}

impl Comparison {
    pub fn variants(&self, case: &Case) -> Vec<Variant> {
        let base = Variant::of(case);
        match self {
            Self::Fluxes(fluxes) => fluxes.iter().map(|&flux| Variant { flux, ..base }).collect(),
            Self::Orders(orders) => orders.iter().map(|&order| Variant { order, ..base }).collect(),
            Self::Limiters(limiters) => {
                limiters.iter().map(|&one| Variant { order: Order::Second, limiter: Some(one), ..base }).collect()
            }
            Self::Models(models) => models.iter().map(|&model| Variant { model, ..base }).collect(),
            Self::Sets(sets) => sets.iter().map(|&set| Variant { set, ..base }).collect(),
        }
    }

    /// Returns the comparison of the same kind that holds every possible run.
    pub fn with_all_runs(&self, case: &Case) -> Self {
        match self {
            Self::Fluxes(_) => Self::Fluxes(Flux::ALL.to_vec()),
            Self::Orders(_) => Self::Orders(vec![Order::First, Order::Second]),
            Self::Limiters(_) => Self::Limiters(Limiter::ALL.to_vec()),
            Self::Models(_) => Self::Models(GasModel::ALL.to_vec()),
            Self::Sets(chosen) => {
                let (own, held): (_, Vec<&str>) = (case.gas.set(), case.species_in_states().collect());
                let fits = |set: &BuiltInSet| {
                    held.iter().all(|name| own.find(name).is_none() || set.set().find(name).is_some())
                };
                let offered = BuiltInSet::all()
                    .filter(fits)
                    .map(Some)
                    .chain([case.gas.built_in_set()])
                    .chain(chosen.iter().copied());
                Self::Sets(offered.collect::<BTreeSet<_>>().into_iter().collect())
            }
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
            Self::Limiters(limiters) => variant.limiter.into_iter().for_each(|limiter| toggle(limiters, limiter)),
            Self::Models(models) => toggle(models, variant.model),
            Self::Sets(sets) => toggle(sets, variant.set),
        }
    }

    pub fn label(&self, variant: Variant) -> &'static str {
        match self {
            Self::Fluxes(_) => variant.flux.label(),
            Self::Orders(_) => order_label(variant.order),
            Self::Limiters(_) => variant.limiter.map_or("default", Limiter::name),
            Self::Models(_) => model_label(variant.model),
            Self::Sets(_) => variant.set.map_or("Own set", BuiltInSet::name),
        }
    }

    pub fn labels(&self, flow: &Flow) -> Vec<&'static str> {
        flow.runs.iter().map(|info| self.label(info.variant)).collect()
    }

    pub fn style(&self, variant: Variant) -> Style {
        match self {
            Self::Fluxes(_) => Style::of(variant.flux),
            Self::Orders(_) => Style::nth(variant.order as usize),
            Self::Limiters(_) => Style::nth(variant.limiter.map_or(0, |limiter| limiter as usize)),
            Self::Models(_) => Style::nth(variant.model as usize),
            Self::Sets(_) => Style::nth(BuiltInSet::all().take_while(|&set| Some(set) != variant.set).count()),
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
        GasModel::Equilibrium => "Equilibrium",
    }
}
