//! The gauges of a case: points whose history is recorded.

use super::limits::MAX_GAUGES;
use super::{Case, CaseError, DataTarget, Result};
use crate::analysis::{Along, Gauge, GaugeId, gauge_cells};
use crate::input::same_name;
use crate::input::toml::bounds::{check_name, coordinates};
use crate::input::toml::key::KeyPath;
use crate::mesh::{Mesh, Point};

fn key(index: usize) -> KeyPath {
    KeyPath::of(&["gauge"]).index(index)
}

impl Case {
    pub(super) fn check_gauges(&self) -> Result<()> {
        if self.gauges.len() > MAX_GAUGES {
            return Err(CaseError::new("gauge", format!("the limit is {MAX_GAUGES} gauges")));
        }
        for (index, gauge) in self.gauges.iter().enumerate() {
            check_name(&key(index).key("name"), &gauge.name, self.gauges[..index].iter().map(|known| &*known.name))?;
            coordinates(&key(index).key("at"), gauge.at)?;
        }
        Ok(())
    }

    pub(super) fn check_gauges_on(&self, mesh: &Mesh) -> Result<()> {
        let outside = gauge_cells(&self.gauges, mesh).iter().position(Option::is_none);
        outside.map_or(Ok(()), |index| Err(CaseError::new(key(index).key("at"), "lies outside the mesh; move it")))
    }

    /// Adds a gauge under the first free name of g1, g2 and so on, unless the case has as many as it may.
    pub(crate) fn add_gauge(&mut self, at: Point) {
        let is_free = |name: &String| !self.gauges.iter().any(|gauge| same_name(&gauge.name, name));
        let name = (1..).map(|number| format!("g{number}")).find(is_free).unwrap_or_default();
        self.gauges.extend((self.gauges.len() < MAX_GAUGES).then_some(Gauge { name, at }));
    }

    /// Removes a gauge, with the data that were measured at it.
    pub(crate) fn remove_gauge(&mut self, id: GaugeId) {
        self.gauges.remove(id.0);
        self.data.retain(|set| set.target.along() != Some(Along::Gauge(id)));
        self.view.along.take_if(|along| *along == Along::Gauge(id));
        let measured = self.data.iter_mut().filter_map(|set| match &mut set.target {
            DataTarget::Field { along, .. } => Some(along),
            DataTarget::Axes(_) => None,
        });
        for along in measured.chain(&mut self.view.along) {
            if let Along::Gauge(GaugeId(index)) = along {
                *index -= usize::from(*index > id.0);
            }
        }
    }
}
