//! Supersonic flow of a perfect gas past a sharp cone at zero incidence.
//!
//! The equation is Taylor and Maccoll's (1933), in the form of J. D. Anderson, *Modern Compressible Flow*, chapter 10.

use super::SupersonicFlow;
use crate::numerics::rk4_step;

/// Returns the pressure on a cone over the freestream's, or none if the shock detaches.
pub fn cone_pressure_ratio(flow: SupersonicFlow, half_angle: f64) -> Option<f64> {
    let beta = flow.weak_shock_angle(half_angle, |beta| Cone::under_shock(flow, beta).half_angle)?;
    Some(Cone::under_shock(flow, beta).pressure_ratio)
}

struct Cone {
    half_angle: f64,
    /// The surface pressure over the freestream's.
    pressure_ratio: f64,
}

impl Cone {
    /// Integrates from a conical shock at the angle β to the surface, where the polar velocity v_θ is 0.
    /// Velocities are divided by the limiting speed √(2h₀), so that
    ///
    /// ```text
    /// dv_r/dθ = v_θ
    /// dv_θ/dθ = (v_θ² v_r − c² (2 v_r + v_θ cot θ)) / (c² − v_θ²),    c² = ½ (γ − 1) (1 − v_r² − v_θ²)
    /// ```
    ///
    /// The flow behind the shock is isentropic, so p goes as T^(γ/(γ − 1)), and T as 1 − v_r² − v_θ².
    fn under_shock(flow: SupersonicFlow, beta: f64) -> Self {
        const STEPS: u32 = 64;
        let SupersonicFlow { gamma, mach } = flow;
        let half_gamma_minus_1 = 0.5 * (gamma - 1.0);
        let v_freestream = (1.0 + 1.0 / (half_gamma_minus_1 * mach * mach)).sqrt().recip();
        let (v_r, v_theta) = (v_freestream * beta.cos(), -v_freestream * beta.sin() / flow.density_ratio(beta));
        // The variable of integration is v_θ, because it rises monotonically to a known end point.
        let derivatives = |v_theta: f64, [theta, v_r]: [f64; 2]| {
            let c2 = half_gamma_minus_1 * (1.0 - v_r * v_r - v_theta * v_theta);
            let dv_theta =
                (v_theta * v_theta * v_r - c2 * (2.0 * v_r + v_theta / theta.tan())) / (c2 - v_theta * v_theta);
            [dv_theta.recip(), v_theta / dv_theta]
        };
        let h = -v_theta / f64::from(STEPS);
        let [half_angle, v_surface] =
            (0..STEPS).fold([beta, v_r], |y, k| rk4_step(derivatives, v_theta + f64::from(k) * h, y, h));
        let temperature_ratio = (1.0 - v_surface * v_surface) / (1.0 - v_r * v_r - v_theta * v_theta);
        Self { half_angle, pressure_ratio: flow.pressure_ratio(beta) * temperature_ratio.powf(gamma / (gamma - 1.0)) }
    }
}
