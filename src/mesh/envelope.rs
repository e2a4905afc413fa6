//! Generous estimates of where a shock stands, to place the outer boundary beyond it.

use super::{Geometry, Point};

/// The outer boundary is this many times as far from the wall as the estimated shock.
pub const MARGIN: f64 = 1.35;

/// The oncoming flow, as far as the shock's shape depends on it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stream {
    pub mach: f64,
    pub gamma: f64,
}

impl Stream {
    /// Rounds 1/M² and γ up, which both move the shock outwards. Closer to Mach 1 than 1.2 the
    /// correlations grow without bound, and the estimate stops following.
    pub fn rounded(self, step: f64) -> Self {
        let up = |value: f64| (value / step - 1e-9).ceil().max(1.0) * step;
        Self { mach: up(self.mach.powi(-2).min(0.7)).powf(-0.5), gamma: up(self.gamma) }
    }

    fn mach_angle(self) -> f64 {
        self.mach.recip().asin()
    }

    /// The Mach number at which air is compressed as much by a normal shock. It carries
    /// correlations for air over to gases that are harder to compress.
    fn mach_in_air(self) -> f64 {
        let expansion = (self.gamma - 1.0 + 2.0 / self.mach.powi(2)) / (self.gamma + 1.0);
        (1.2 * expansion - 0.2).max(1e-4).powf(-0.5)
    }

    /// The angle of the wedge or cone that carries a shock at this angle. For a cone the flow
    /// between shock and wall is taken to have constant density.
    fn body_angle(self, geometry: Geometry, shock: f64) -> f64 {
        let expansion = (self.gamma - 1.0 + 2.0 / (self.mach * shock.sin()).powi(2)) / (self.gamma + 1.0);
        let wedge_layer = (expansion * shock.tan()).atan();
        if geometry != Geometry::Axisymmetric {
            return shock - wedge_layer;
        }
        // Mass that crosses the shock leaves through the layer: sin²θ = sin²β (1 - ε).
        (shock.sin() * (1.0 - expansion).max(0.0).sqrt()).asin().min(0.5 * (shock + (shock - wedge_layer)))
    }
}

/// Billig's hyperbola for a sphere or a cylinder of radius 1 at the origin.
#[derive(Clone, Copy, Debug)]
pub struct BowShock {
    vertex: f64,
    curvature_radius: f64,
    asymptote_slope: f64,
}

impl BowShock {
    pub fn new(geometry: Geometry, stream: Stream) -> Self {
        let mach = stream.mach_in_air();
        let (standoff, curvature_radius) = match geometry {
            Geometry::Axisymmetric => {
                (0.143 * (3.24 / mach.powi(2)).exp(), 1.143 * (0.54 / (mach - 1.0).powf(1.2)).exp())
            }
            _ => (0.386 * (4.67 / mach.powi(2)).exp(), 1.386 * (1.8 / (mach - 1.0).powf(0.75)).exp()),
        };
        Self { vertex: -1.0 - standoff, curvature_radius, asymptote_slope: stream.mach_angle().tan() }
    }

    fn height(&self, x: f64) -> f64 {
        let behind = (x - self.vertex).max(0.0);
        (2.0 * self.curvature_radius * behind + (self.asymptote_slope * behind).powi(2)).sqrt()
    }

    /// Where it has weakened to 60°, or towards the Mach angle if that is near, and so leaves the gas
    /// supersonic.
    fn sonic_x(&self) -> f64 {
        let asymptote = self.asymptote_slope.powi(2);
        let sonic = 3.0_f64.max(2.0 * asymptote);
        self.vertex + self.curvature_radius / asymptote * ((1.0 - asymptote / sonic).powf(-0.5) - 1.0)
    }

    /// The distance from the centre to the outer boundary, at an angle from the nose of up to 90°.
    pub fn outer_radius(&self, angle: f64, margin: f64) -> f64 {
        let (sin, cos) = angle.sin_cos();
        let farthest = -self.vertex + self.height(0.0);
        let shock = bisect([1.0, farthest], |radius| radius * sin < self.height(-radius * cos));
        1.0 + margin * (shock - 1.0)
    }
}

/// Where `below` stops being true.
fn bisect(range: [f64; 2], below: impl Fn(f64) -> bool) -> f64 {
    crate::bisection::bracket(range, below)[0]
}

/// A bound on the shock that one point of a body can cause.
#[derive(Clone, Copy, Debug)]
enum Reach {
    /// The shock of the circle that touches the point at the angle of detachment, as Moeckel has it.
    Detached { centre: f64, radius: f64 },
    /// A straight shock from the apex, which bends towards the Mach angle after `length`.
    Attached { apex: f64, slope: f64, length: f64 },
}

/// A curve that every shock of a body stays below.
pub struct Envelope {
    bow: BowShock,
    /// How a spent shock's excess height grows with distance, as in a blast wave.
    decay: f64,
    reaches: Vec<Reach>,
    /// The x up to which a detached shock leaves subsonic gas behind it.
    pub subsonic_until: f64,
}

impl Envelope {
    /// `wall` runs from the nose, in short steps.
    pub fn new(geometry: Geometry, stream: Stream, wall: &[Point]) -> Self {
        let nose = wall[0][0];
        let body_angle = |shock| stream.body_angle(geometry, shock);
        let steepest_shock = bisect([stream.mach_angle(), 1.25], |shock| body_angle(shock + 1e-4) > body_angle(shock));
        let detachment = body_angle(steepest_shock);
        let bow = BowShock::new(geometry, stream);
        let (mut reaches, mut subsonic_until) = (Vec::new(), nose);
        for pair in wall.windows(2).filter(|pair| pair[1][1] > 0.0) {
            let [[x0, y0], [x, y]] = [pair[0], pair[1]];
            let slope_angle = (y - y0).atan2(x - x0);
            let angle = slope_angle.max(y.atan2(x - nose));
            if angle > 0.95 * detachment {
                let radius = y / detachment.cos();
                let centre = x + radius * detachment.sin();
                reaches.push(Reach::Detached { centre, radius });
                if slope_angle > 0.95 * detachment {
                    // The expansion round the shoulder needs room too, and more of it in a slow stream.
                    let past_shoulder = x + y * (0.3 + 1.5 / stream.mach.powi(2));
                    subsonic_until = subsonic_until.max(past_shoulder).max(centre + radius * bow.sonic_x());
                }
            } else {
                let shock = bisect([stream.mach_angle(), steepest_shock], |shock| body_angle(shock) < angle);
                let slope = angle.tan() + MARGIN * (shock.tan() - angle.tan());
                let run = y / angle.tan();
                reaches.push(Reach::Attached { apex: x - run, slope, length: 1.5 * run });
            }
        }
        let decay = if geometry == Geometry::Axisymmetric { 0.5 } else { 2.0 / 3.0 };
        Self { bow, decay, reaches, subsonic_until }
    }

    /// The bow shock of a circle of radius 1, moved out by the margin, is this much larger.
    fn swelling(&self) -> f64 {
        self.bow.outer_radius(0.0, MARGIN) / -self.bow.vertex
    }

    /// The x at which it leaves the axis, if that is ahead of the nose.
    pub fn front(&self, nose: f64) -> f64 {
        let swelling = self.swelling();
        self.reaches.iter().fold(nose, |front, reach| match *reach {
            Reach::Detached { centre, radius } => front.min(centre + radius * swelling * self.bow.vertex),
            Reach::Attached { .. } => front,
        })
    }

    pub fn height(&self, x: f64) -> f64 {
        let (swelling, mach_slope) = (self.swelling(), self.bow.asymptote_slope);
        let height = |reach: &Reach| match *reach {
            Reach::Detached { centre, radius } => {
                radius * swelling * self.bow.height((x - centre) / (radius * swelling))
            }
            Reach::Attached { apex, slope, length } if x <= apex + length => slope * (x - apex),
            Reach::Attached { apex, slope, length } => {
                let spent = (1.0 + ((x - apex) / length - 1.0) / self.decay).powf(self.decay);
                mach_slope * (x - apex) + (slope - mach_slope) * length * spent
            }
        };
        self.reaches.iter().map(height).fold(0.0, f64::max)
    }
}
