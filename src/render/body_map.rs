//! What a map of the flow round a body shows besides its cells.

use super::{Map, Note, Range, Style, ThemedColor};
use crate::analysis::{Body, Quantity, Tracer, number};
use crate::gas::Gas;
use crate::mesh::Point;
use crate::solver::Solution;

impl Map {
    /// Narrows the map to the nose and the shock ahead of it. `standoff` is the largest of the runs.
    pub fn frame_nose(&mut self, body: &Body, standoff: f64) {
        // The frame changes in steps, or the shock would seem to stand still while a slider moves it.
        const STEP: f64 = 1.2;
        let [low, high] = self.mesh.bounds();
        let unit = body.radius.unwrap_or(high[0] - low[0]);
        let wanted = standoff.max(body.billig().unwrap_or(0.05 * unit));
        let scale = unit * STEP.powf((wanted / unit).log(STEP).ceil());
        let along = if body.radius.is_some() || standoff > 0.0 { [1.6, -0.6] } else { [0.5, -4.0] };
        let corners = along.map(|ahead| [-2.0, 2.0].map(|aside| body.point(ahead * scale, aside * scale)));
        let [x, y] = [0, 1].map(|axis| Range::of(corners.as_flattened().iter().map(|corner| corner[axis])));
        let bottom = if self.mirror { f64::NEG_INFINITY } else { low[1] };
        (self.x.range, self.y.range) = (x, y.map(|y| Range { low: y.low.max(bottom), ..y }));
    }

    /// Leaves the undisturbed gas unpainted, since at the dark end of a colour map it would look like a body.
    pub fn blank_freestream(&mut self, body: &Body, undisturbed: Vec<bool>) {
        let Some(fill) = self.fill.as_mut().filter(|_| undisturbed.contains(&true)) else { return };
        fill.blank = undisturbed;
        let arrow = match body.freestream.velocity {
            [u, v] if u.abs() >= v.abs() => {
                if u > 0.0 {
                    "→"
                } else {
                    "←"
                }
            }
            [_, v] => {
                if v > 0.0 {
                    "↑"
                } else {
                    "↓"
                }
            }
        };
        self.notes.push(Note::Corner { place: [0.0, 0.0], text: format!("Mach {} {arrow}", number(body.mach, 3)) });
    }

    /// Names the fields above and below the axis.
    pub fn label_halves(&mut self, quantities: [Quantity; 2], gas: &Gas) {
        let note = |(quantity, y): (Quantity, f64)| Note::Corner { place: [1.0, y], text: quantity.symbol(gas) };
        self.notes.extend(quantities.into_iter().zip([0.3, 0.7]).map(note));
    }

    /// Draws the streamline through a point, with a dark edge that lets it show on any colour.
    pub fn draw_streamline(&mut self, solution: &Solution, seed: Point) {
        let line = Tracer::new(solution).through(seed).points;
        self.draw("", vec![line.clone()], Style::solid(ThemedColor::OVERLAY), 3.6);
        self.draw("", vec![line], Style::STREAMLINE, 2.0);
    }
}
