//! A reference solution at one time.

use crate::mesh::Point;

pub struct ReferenceField<'a> {
    /// Gives the conserved variables at a point. They are all 0 in a vacuum.
    pub conserved: Box<dyn Fn(Point) -> Vec<f64> + 'a>,
    /// A plot must sample both sides of each of these x, since the field jumps or bends sharply there.
    pub breakpoints: Vec<f64>,
}

impl<'a> ReferenceField<'a> {
    /// Interpolates linearly between stations (x, U) in rising order, whose x is measured from `origin`. Beyond them
    /// the field is uniform.
    pub(super) fn tabulated(stations: &'a [(f64, Vec<f64>)], origin: f64, breakpoints: Vec<f64>) -> Self {
        let conserved = move |[x, _]: Point| {
            let next = stations.partition_point(|(station, _)| *station <= x - origin);
            let (x0, before) = &stations[next.saturating_sub(1)];
            let Some((x1, after)) = stations.get(next).filter(|_| next > 0) else { return before.clone() };
            let fraction = (x - origin - x0) / (x1 - x0);
            before.iter().zip(after).map(|(before, after)| before + fraction * (after - before)).collect()
        };
        Self { conserved: Box::new(conserved), breakpoints }
    }
}
