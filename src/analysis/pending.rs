//! Until the gas has source terms, nothing relaxes.

use crate::gas::{Gas, GasModel};

pub enum Kinetics {}

impl Kinetics {
    pub fn new(_: &Gas, _: GasModel, _: f64) -> Option<Self> {
        None
    }
    pub fn rates(&self, _: &[f64]) -> Vec<f64> {
        match *self {}
    }
    pub fn equilibrium(&self, _: &[f64]) -> Vec<f64> {
        match *self {}
    }
    pub fn advance(&self, _: &mut [f64], _: f64) {
        match *self {}
    }
}
