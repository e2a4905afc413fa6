//! Thermal and chemical equilibrium, from the law of mass action (Vincenti and Kruger, Introduction to Physical Gas
//! Dynamics, chapter V). It uses the partition functions of the kinetics, and no rates.

mod balances;
mod components;
mod controls;
mod kernel;
mod newton;
mod species;
mod states;
#[cfg(test)]
mod tests;

pub use components::Components;
pub use species::Equilibrium;
