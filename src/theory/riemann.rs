//! The exact solution of the Riemann problem for the frozen mixture, in which each side keeps its own γ.
//!
//! It follows E. F. Toro, *Riemann Solvers and Numerical Methods for Fluid Dynamics*, 3rd edition, chapter 4.
//! K is the left or the right side, c is the sound speed, and ± is − on the left and + on the right.

use crate::flux::{Fan, FanState, Wave, WaveKind};
use crate::gas::{Gas, State};
use crate::numerics::root_of_increasing;

/// The undisturbed gas on side K. Its methods describe the wave that runs into it.
#[derive(Clone, Copy, Debug)]
struct OuterState {
    state: FanState,
    gamma: f64,
    sound_speed: f64,
    /// The ± of the formulas is −1 on the left and 1 on the right.
    sign: f64,
}

impl OuterState {
    fn new(state: FanState, gamma: f64, sign: f64) -> Self {
        Self { state, gamma, sound_speed: (gamma * state.pressure / state.density).sqrt(), sign }
    }

    /// Returns the state behind the wave that brings this side to the pressure p (Toro, section 4.2).
    /// With r = p / p_K, and W from [`Self::relative_shock_speed`], u = u_K ± f_K and
    ///
    /// ```text
    /// shock, r > 1:  ρ / ρ_K = ((γ + 1) r + γ − 1) / ((γ − 1) r + γ + 1),  f_K = (p − p_K) / (ρ_K W)
    /// rarefaction:   ρ / ρ_K = r^(1/γ),                                    f_K = 2 c_K / (γ − 1) (r^((γ − 1)/2γ) − 1)
    /// ```
    fn behind_wave(&self, p: f64) -> FanState {
        let (gamma, c_k) = (self.gamma, self.sound_speed);
        let FanState { density: rho_k, velocity: u_k, pressure: p_k } = self.state;
        let r = p / p_k;
        let (density_ratio, f_k) = if r > 1.0 {
            let density_ratio = ((gamma + 1.0) * r + gamma - 1.0) / ((gamma - 1.0) * r + gamma + 1.0);
            (density_ratio, (p - p_k) / (rho_k * self.relative_shock_speed(r)))
        } else {
            (r.powf(gamma.recip()), 2.0 * c_k / (gamma - 1.0) * (0.5 * (gamma - 1.0) / gamma * r.ln()).exp_m1())
        };
        FanState { density: rho_k * density_ratio, velocity: u_k + self.sign * f_k, pressure: p }
    }

    /// Returns W = c_K √(1 + (γ + 1)/(2γ) (r − 1)), the speed of a shock of pressure ratio r relative to the gas ahead.
    fn relative_shock_speed(&self, r: f64) -> f64 {
        self.sound_speed * (1.0 + 0.5 * (self.gamma + 1.0) / self.gamma * (r - 1.0)).sqrt()
    }

    /// Returns the wave that leads to the star pressure (Toro, section 4.4). A shock runs at u_K ± W. A rarefaction
    /// has its head at u_K ± c_K and its tail at u* ± c*, with c* = c_K r^((γ − 1)/2γ).
    fn wave(&self, p_star: f64) -> Wave {
        let r = p_star / self.state.pressure;
        if r > 1.0 {
            let speed = self.state.velocity + self.sign * self.relative_shock_speed(r);
            return Wave { kind: WaveKind::Shock, speeds: [speed; 2] };
        }
        let head = self.state.velocity + self.sign * self.sound_speed;
        let c_star = self.sound_speed * r.powf(0.5 * (self.gamma - 1.0) / self.gamma);
        let tail = self.behind_wave(p_star).velocity + self.sign * c_star;
        Wave { kind: WaveKind::Rarefaction, speeds: [head.min(tail), head.max(tail)] }
    }

    /// Returns the state at ξ = x/t on this side of the contact (Toro, section 4.5). Inside a rarefaction,
    ///
    /// ```text
    /// c / c_K = (2 ± (γ − 1) (ξ − u_K) / c_K) / (γ + 1),    p = p_K (c / c_K)^(2γ/(γ − 1))
    /// ```
    fn sample(&self, p_star: f64, xi: f64) -> FanState {
        let [low, high] = self.wave(p_star).speeds;
        let (in_star_region, is_disturbed) =
            if self.sign < 0.0 { (xi >= high, xi > low) } else { (xi <= low, xi < high) };
        if in_star_region {
            return self.behind_wave(p_star);
        }
        if !is_disturbed {
            return self.state;
        }
        let gamma = self.gamma;
        let relative_mach = self.sign * (xi - self.state.velocity) / self.sound_speed;
        let c_ratio = ((2.0 + (gamma - 1.0) * relative_mach) / (gamma + 1.0)).clamp(0.0, 1.0);
        self.behind_wave(self.state.pressure * c_ratio.powf(2.0 * gamma / (gamma - 1.0)))
    }
}

#[derive(Clone, Copy, Debug)]
pub struct ExactRiemann {
    outer: [OuterState; 2],
    /// The pressure between the two waves is 0 where a vacuum opens.
    p_star: f64,
}

impl ExactRiemann {
    /// Solves f(p*) = f_L(p*) + f_R(p*) + u_R − u_L = 0 (Toro, section 4.2). The function f increases with p,
    /// so a vacuum opens if f(0) ≥ 0 (section 4.6).
    pub fn new(sides: [FanState; 2], gammas: [f64; 2]) -> Self {
        let outer = [OuterState::new(sides[0], gammas[0], -1.0), OuterState::new(sides[1], gammas[1], 1.0)];
        let f = |p| outer[1].behind_wave(p).velocity - outer[0].behind_wave(p).velocity;
        let p_left = sides[0].pressure;
        let p_star = if f(0.0) >= 0.0 {
            0.0
        } else if f(p_left) == 0.0 {
            p_left
        } else {
            // Bisection in ln(p / p_L) brackets every pressure that a float can hold.
            p_left * root_of_increasing(|ln_ratio| f(p_left * ln_ratio.exp()), -600.0, 600.0).exp()
        };
        Self { outer, p_star }
    }

    /// Solves the problem along x between two states of a mixture.
    pub fn between(gas: &Gas, left: &State, right: &State) -> Self {
        let side =
            |state: &State| FanState { density: state.density, velocity: state.velocity[0], pressure: state.pressure };
        Self::new([left, right].map(side), [left, right].map(|state| gas.gamma(&state.mass_fractions)))
    }

    /// Returns [u*, p*], or none if a vacuum opens.
    pub fn star(&self) -> Option<[f64; 2]> {
        (self.p_star > 0.0).then(|| [self.contact_speed(), self.p_star])
    }

    /// Returns u* = ½ (u_L − f_L(p*)) + ½ (u_R + f_R(p*)). If a vacuum opens, this is the speed of its middle.
    pub fn contact_speed(&self) -> f64 {
        self.outer.iter().map(|side| 0.5 * side.behind_wave(self.p_star).velocity).sum()
    }

    pub fn sample(&self, x_over_t: f64) -> FanState {
        self.outer[usize::from(x_over_t > self.contact_speed())].sample(self.p_star, x_over_t)
    }

    pub fn fan(&self) -> Fan {
        let [left, right] = self.outer;
        let u_star = self.contact_speed();
        let star = |side: OuterState| FanState { velocity: u_star, ..side.behind_wave(self.p_star) };
        let mut waves = vec![left.wave(self.p_star), right.wave(self.p_star)];
        let mut states = vec![left.state, star(left), right.state];
        if self.star().is_some() {
            waves.insert(1, Wave { kind: WaveKind::Contact, speeds: [u_star; 2] });
            states.insert(2, star(right));
        }
        Fan { waves, states }
    }

    /// Returns the two wave curves u = u_K ± f_K(p), as points [u, p]. They cross at the star state.
    pub fn wave_curves(&self) -> [Vec<[f64; 2]>; 2] {
        const SAMPLES: u32 = 200;
        let p_max = 1.3 * self.outer.iter().map(|side| side.state.pressure).fold(self.p_star, f64::max);
        self.outer.map(|side| {
            // The curves turn sharply towards the vacuum, so the samples are clustered there.
            let mut pressures: Vec<f64> =
                (0..=SAMPLES).map(|k| p_max * (f64::from(k) / f64::from(SAMPLES)).powi(4)).collect();
            pressures.extend([side.state.pressure, self.p_star]);
            pressures.sort_by(f64::total_cmp);
            pressures.into_iter().map(|p| [side.behind_wave(p).velocity, p]).collect()
        })
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn solve(sides: [[f64; 3]; 2], gammas: [f64; 2]) -> ExactRiemann {
        ExactRiemann::new(sides.map(|[density, velocity, pressure]| FanState { density, velocity, pressure }), gammas)
    }

    #[test]
    fn star_states_are_toros() {
        for (sides, velocity, pressure) in [
            ([[1.0, 0.0, 1.0], [0.125, 0.0, 0.1]], 0.927_453, 0.303_130),
            ([[1.0, -2.0, 0.4], [1.0, 2.0, 0.4]], 0.0, 0.001_893_87),
            ([[1.0, 0.0, 1000.0], [1.0, 0.0, 0.01]], 19.5975, 460.894),
        ] {
            let [u, p] = solve(sides, [1.4; 2]).star().unwrap();
            assert!((u - velocity).abs() <= 3e-6 * velocity.max(1.0) && (p / pressure - 1.0).abs() < 3e-6, "{u} {p}");
        }
    }

    #[test]
    fn a_vacuum_opens_at_the_escape_speed() {
        let riemann = solve([[1.0, -4.0, 0.4], [1.0, 4.0, 0.4]], [1.4; 2]);
        assert_eq!(riemann.star(), None);
        assert_eq!(riemann.sample(0.0).density, 0.0);
        let fan = riemann.fan();
        assert_eq!((fan.waves.len(), fan.states.len()), (2, 3));
        assert!((fan.waves[0].speeds[1] - (-4.0 + 5.0 * 0.56_f64.sqrt())).abs() < 1e-12);
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 48, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

        /// Over a span that holds all the waves, the totals change by the fluxes at its ends.
        #[test]
        fn unequal_gammas_conserve_mass_momentum_and_energy(
            sides in [[0.1..10.0, -8.0..8.0, 0.1..10.0_f64], [0.1..10.0, -8.0..8.0, 0.1..10.0]],
            gammas in [1.1..1.67, 1.1..1.67_f64],
        ) {
            let riemann = solve(sides, gammas);
            let conserved_of = |state: FanState, gamma: f64| {
                let momentum = state.density * state.velocity;
                [state.density, momentum, state.pressure / (gamma - 1.0) + 0.5 * momentum * state.velocity]
            };
            let edges: Vec<f64> = riemann.fan().waves.iter().flat_map(|wave| wave.speeds).collect();
            let mut balance = [0.0; 3];
            for span in edges.windows(2) {
                let width = (span[1] - span[0]) / 400.0;
                for speed in (0..400).map(|k| span[0] + (f64::from(k) + 0.5) * width) {
                    let gamma = gammas[usize::from(speed > riemann.contact_speed())];
                    let here = conserved_of(riemann.sample(speed), gamma);
                    balance = [0, 1, 2].map(|k| balance[k] + here[k] * width);
                }
            }
            let mut size = [0.0; 3];
            for (side, edge) in riemann.outer.iter().zip([edges[0], edges[edges.len() - 1]]) {
                let FanState { velocity, pressure, .. } = side.state;
                let conserved = conserved_of(side.state, side.gamma);
                let pressure_flux = [0.0, pressure, pressure * velocity];
                for k in 0..3 {
                    balance[k] += side.sign * (conserved[k] * (velocity - edge) + pressure_flux[k]);
                    size[k] += (conserved[k] * (velocity - edge)).abs() + pressure_flux[k].abs();
                }
            }
            prop_assert!((0..3).all(|k| balance[k].abs() < 3e-4 * size[k]), "{balance:?} of {size:?}");
        }
    }
}
