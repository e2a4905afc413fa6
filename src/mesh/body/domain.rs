//! The region between a body and the bound on its shocks.

use crate::mesh::envelope::{DesignFreestream, Envelope};
use crate::mesh::plane::{bounds, distance, extent, lerp, twice_signed_area};
use crate::mesh::{Geometry, Point};

/// A captured shock is a few cells thick, so the boundary stands this many more cells away.
const CLEARANCE: f64 = 3.0;
const SHALLOW_SLOPE: f64 = 0.5;

pub struct Domain {
    wall: Vec<Point>,
    /// The envelope runs from the axis to the outflow, and its y never falls.
    envelope: Vec<Point>,
}

/// Returns the polyline's own points, and more between them, about `spacing` apart.
pub fn subdivide(polyline: &[Point], spacing: f64) -> Vec<Point> {
    let pieces = polyline.windows(2).flat_map(|pair| {
        let count = (distance(pair[0], pair[1]) / spacing).round().max(1.0) as usize;
        (0..count).map(move |piece| lerp(pair[0], pair[1], piece as f64 / count as f64))
    });
    pieces.chain(polyline.last().copied()).collect()
}

/// Returns the area inside a closed anticlockwise polyline.
pub fn area(points: &[Point]) -> f64 {
    0.5 * points.windows(2).map(|pair| twice_signed_area(points[0], pair[0], pair[1])).sum::<f64>()
}

impl Domain {
    pub fn new(geometry: Geometry, points: &[Point], freestream: DesignFreestream) -> Self {
        const SAMPLES: usize = 400;
        let [low, high] = bounds(points.iter().copied());
        let step = extent([low, high]) / 32.0;
        let steps = subdivide(points, step);
        let shocks = Envelope::new(geometry, freestream, &steps);
        // Subsonic gas at the outflow would let the shock run away upstream, so the body goes on until there is none.
        let mut wall = points.to_vec();
        if shocks.subsonic_until > high[0] + step {
            wall.push([shocks.subsonic_until, points[points.len() - 1][1]]);
        }
        let (front, end) = (shocks.front(low[0]), wall[wall.len() - 1][0]);
        let xs: Vec<_> = (0..=SAMPLES).map(|k| front + (end - front) * (k as f64 / SAMPLES as f64).powi(2)).collect();
        let body_height = |x: f64| steps.iter().filter(|point| point[0] <= x).fold(0.0, |top, point| point[1].max(top));
        let envelope = xs.iter().map(|&x| [x, shocks.height(x).max(body_height(x))]).collect();
        Self { wall, envelope }
    }

    /// Returns the axis, wall, outflow and inflow, anticlockwise, with room for a shock that is captured on so many
    /// cells.
    pub fn sides(&self, cells: f64) -> [Vec<Point>; 4] {
        let mut spacing = extent(bounds(self.envelope.iter().copied())) / cells.sqrt();
        for _ in 0..8 {
            spacing = (area(&self.sides_for(spacing).concat()) / cells).sqrt();
        }
        self.sides_for(spacing)
    }

    fn sides_for(&self, spacing: f64) -> [Vec<Point>; 4] {
        let gap = CLEARANCE * spacing;
        let (nose, tail) = (self.wall[0], self.wall[self.wall.len() - 1]);
        // The inflow is the envelope moved forwards and upwards by the gap, and extended to the outflow along its last
        // slope.
        let start = self.envelope[0][0];
        let mut inflow = vec![[start - gap, 0.0]];
        // A shallow wave is too weak to steepen itself, so it is smeared as the square root of the number of cells that
        // it crosses.
        let smearing = |length_along_x: f64, height: f64| {
            (length_along_x - height / SHALLOW_SLOPE).max(0.0).sqrt() * spacing.sqrt() * 0.6
        };
        inflow.extend(self.envelope.iter().map(|&[x, y]| [x - gap, y + gap + smearing(x - start, y)]));
        let [before, last] = [2, 1].map(|back| inflow[inflow.len() - back]);
        inflow.push([tail[0], last[1] + gap * ((last[1] - before[1]) / (last[0] - before[0])).min(1.0)]);
        inflow.reverse();
        let (top, front) = (inflow[0], inflow[inflow.len() - 1]);
        [vec![front, nose], self.wall.clone(), vec![tail, top], inflow]
    }
}
