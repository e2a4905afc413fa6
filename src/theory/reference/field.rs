//! A reference solution at one time.

use crate::mesh::Point;

pub struct ReferenceField<'a> {
    /// Gives the conserved variables at a point. They are all 0 in a vacuum.
    pub conserved: Box<dyn Fn(Point) -> Vec<f64> + 'a>,
    /// A plot must sample both sides of each of these x, since the field jumps or bends sharply there.
    pub breakpoints: Vec<f64>,
}
