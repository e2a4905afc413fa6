//! Generous estimates of where a shock stands, to place the outer boundary beyond it.

use super::{Geometry, Point};

/// The outer boundary is this many times as far from the wall as the estimated shock.
pub const MARGIN: f64 = 1.35;

/// The oncoming flow, as far as the shock's shape depends on it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DesignFreestream {
    pub mach: f64,
    pub gamma: f64,
}

impl DesignFreestream {
    /// Rounds 1/M² and γ up, which both move the shock outwards. Closer to Mach 1 than 1.2 the correlations grow
    /// without bound, and so the Mach number is held there.
    pub fn rounded(self, step: f64) -> Self {
        let up = |value: f64| (value / step - 1e-9).ceil().max(1.0) * step;
        Self { mach: up(self.mach.powi(-2).min(0.7)).powf(-0.5), gamma: up(self.gamma) }
    }

    fn mach_angle(self) -> f64 {
        self.mach.recip().asin()
    }

    /// Returns the Mach number at which a normal shock in air has the same ε = ρ₁/ρ₂ = (γ − 1 + 2/M²)/(γ + 1). This
    /// extends the correlations for air to gases that are harder to compress.
    fn equivalent_air_mach(self) -> f64 {
        let epsilon = (self.gamma - 1.0 + 2.0 / self.mach.powi(2)) / (self.gamma + 1.0);
        (1.2 * epsilon - 0.2).max(1e-4).powf(-0.5)
    }

    /// Returns the half-angle θ of the wedge or cone whose shock has the angle β. With ε = ρ₁/ρ₂, a wedge has tan(β −
    /// θ) = ε tan β. For a cone the density between shock and wall is taken to be constant.
    fn body_angle(self, geometry: Geometry, shock: f64) -> f64 {
        let epsilon = (self.gamma - 1.0 + 2.0 / (self.mach * shock.sin()).powi(2)) / (self.gamma + 1.0);
        let wedge_layer = (epsilon * shock.tan()).atan();
        if geometry != Geometry::Axisymmetric {
            return shock - wedge_layer;
        }
        // Mass that crosses the shock leaves through the layer: sin²θ = sin²β (1 - ε).
        (shock.sin() * (1.0 - epsilon).max(0.0).sqrt()).asin().min(0.5 * (shock + (shock - wedge_layer)))
    }
}

/// Billig's (1967) shock shape for a sphere or a cylinder of radius 1 at the origin. It is the hyperbola y² = 2 R_c s +
/// (s tan μ)², where s is the distance behind the vertex, R_c the radius of curvature and μ the Mach angle.
#[derive(Clone, Copy, Debug)]
pub struct BowShock {
    vertex: f64,
    curvature_radius: f64,
    asymptote_slope: f64,
}

impl BowShock {
    pub fn new(geometry: Geometry, freestream: DesignFreestream) -> Self {
        let mach = freestream.equivalent_air_mach();
        let (standoff, curvature_radius) = match geometry {
            Geometry::Axisymmetric => {
                (0.143 * (3.24 / mach.powi(2)).exp(), 1.143 * (0.54 / (mach - 1.0).powf(1.2)).exp())
            }
            _ => (0.386 * (4.67 / mach.powi(2)).exp(), 1.386 * (1.8 / (mach - 1.0).powf(0.75)).exp()),
        };
        Self { vertex: -1.0 - standoff, curvature_radius, asymptote_slope: freestream.mach_angle().tan() }
    }

    fn height(&self, x: f64) -> f64 {
        let behind = (x - self.vertex).max(0.0);
        (2.0 * self.curvature_radius * behind + (self.asymptote_slope * behind).powi(2)).sqrt()
    }

    /// Returns the x at which the shock has weakened to 60°, or towards the Mach angle if that is near, and so leaves
    /// the gas supersonic.
    fn sonic_x(&self) -> f64 {
        let asymptote = self.asymptote_slope.powi(2);
        let sonic = 3.0_f64.max(2.0 * asymptote);
        self.vertex + self.curvature_radius / asymptote * ((1.0 - asymptote / sonic).powf(-0.5) - 1.0)
    }

    /// Returns the distance from the centre to the outer boundary, at an angle from the nose of up to 90°.
    pub fn outer_radius(&self, angle: f64, margin: f64) -> f64 {
        let (sin, cos) = angle.sin_cos();
        let farthest = -self.vertex + self.height(0.0);
        let shock = lower_bracket([1.0, farthest], |radius| radius * sin < self.height(-radius * cos));
        1.0 + margin * (shock - 1.0)
    }
}

/// Returns the last value at which `below` holds.
fn lower_bracket(range: [f64; 2], below: impl Fn(f64) -> bool) -> f64 {
    crate::numerics::bisect(range, below)[0]
}

/// A bound on the shock that one point of a body can cause.
#[derive(Clone, Copy, Debug)]
enum ShockBound {
    /// The bow shock of the circle that touches the point at the angle of detachment, after Moeckel.
    Detached { centre: f64, radius: f64 },
    /// A straight shock from the apex, which bends towards the Mach angle after `length`.
    Attached { apex: f64, slope: f64, length: f64 },
}

/// A curve that every shock of a body stays below.
pub struct Envelope {
    bow: BowShock,
    /// Past the body, a shock's height above the Mach line grows as this power of the distance, as in the blast-wave
    /// analogy.
    decay: f64,
    bounds: Vec<ShockBound>,
    /// The x up to which a detached shock leaves subsonic gas behind it.
    pub subsonic_until: f64,
}

impl Envelope {
    /// `wall` runs from the nose, in short steps.
    pub fn new(geometry: Geometry, freestream: DesignFreestream, wall: &[Point]) -> Self {
        let nose = wall[0][0];
        let body_angle = |shock| freestream.body_angle(geometry, shock);
        let steepest_shock =
            lower_bracket([freestream.mach_angle(), 1.25], |shock| body_angle(shock + 1e-4) > body_angle(shock));
        let detachment = body_angle(steepest_shock);
        let bow = BowShock::new(geometry, freestream);
        let (mut bounds, mut subsonic_until) = (Vec::new(), nose);
        for pair in wall.windows(2).filter(|pair| pair[1][1] > 0.0) {
            let [[x0, y0], [x, y]] = [pair[0], pair[1]];
            let slope_angle = (y - y0).atan2(x - x0);
            let angle = slope_angle.max(y.atan2(x - nose));
            if angle > 0.95 * detachment {
                let radius = y / detachment.cos();
                let centre = x + radius * detachment.sin();
                bounds.push(ShockBound::Detached { centre, radius });
                if slope_angle > 0.95 * detachment {
                    // The expansion round the shoulder needs room too, and more of it in a slow stream.
                    let past_shoulder = x + y * (0.3 + 1.5 / freestream.mach.powi(2));
                    subsonic_until = subsonic_until.max(past_shoulder).max(centre + radius * bow.sonic_x());
                }
            } else {
                let shock = lower_bracket([freestream.mach_angle(), steepest_shock], |shock| body_angle(shock) < angle);
                let slope = angle.tan() + MARGIN * (shock.tan() - angle.tan());
                let from_apex = y / angle.tan();
                bounds.push(ShockBound::Attached { apex: x - from_apex, slope, length: 1.5 * from_apex });
            }
        }
        let decay = if geometry == Geometry::Axisymmetric { 0.5 } else { 2.0 / 3.0 };
        Self { bow, decay, bounds, subsonic_until }
    }

    /// The bow shock of a circle of radius 1, moved out by the margin, is this much larger.
    fn margin_scale(&self) -> f64 {
        self.bow.outer_radius(0.0, MARGIN) / -self.bow.vertex
    }

    /// Returns the x at which the envelope leaves the axis, if that is ahead of the nose.
    pub fn front(&self, nose: f64) -> f64 {
        let margin_scale = self.margin_scale();
        self.bounds.iter().fold(nose, |front, bound| match *bound {
            ShockBound::Detached { centre, radius } => front.min(centre + radius * margin_scale * self.bow.vertex),
            ShockBound::Attached { .. } => front,
        })
    }

    pub fn height(&self, x: f64) -> f64 {
        let (margin_scale, mach_slope) = (self.margin_scale(), self.bow.asymptote_slope);
        let height = |bound: &ShockBound| match *bound {
            ShockBound::Detached { centre, radius } => {
                radius * margin_scale * self.bow.height((x - centre) / (radius * margin_scale))
            }
            ShockBound::Attached { apex, slope, length } if x <= apex + length => slope * (x - apex),
            ShockBound::Attached { apex, slope, length } => {
                let decayed = (1.0 + ((x - apex) / length - 1.0) / self.decay).powf(self.decay);
                mach_slope * (x - apex) + (slope - mach_slope) * length * decayed
            }
        };
        self.bounds.iter().map(height).fold(0.0, f64::max)
    }
}
