//! Chooses what a sweep varies, and what it measures.

use egui::{DragValue, Ui};

use crate::app::widgets::{
    ALTITUDE, CFL, Control, DENSITY, MACH, PRESSURE, RATE_MULTIPLIER, RELAXATION_GAMMA, TEMPERATURE, VELOCITY, choice,
};
use crate::case::{Case, Motion, StateSpec, Thermo};
use crate::input::Dimension;
use crate::render::{Axis, Range};
use crate::study::{Outcome, spaced};
use crate::worker::Flow;

#[derive(Clone, PartialEq)]
pub struct SweepSpec {
    pub parameter: SweepParameter,
    pub count: usize,
    pub outcome: Outcome,
}

#[derive(Clone, PartialEq)]
pub struct SweepParameter {
    /// The key is written as `--set` takes it.
    pub key: String,
    name: String,
    dimension: Dimension,
    pub range: [f64; 2],
    pub log: bool,
}

impl SweepSpec {
    pub fn first(flow: &Flow) -> Self {
        let mut parameters = parameters(&flow.case);
        let of_stream =
            parameters.iter().position(|parameter| parameter.key.ends_with(".mach") && flow.scene().body.is_some());
        let outcome = Outcome::available(flow.problem()).first().copied().unwrap_or(Outcome::Steps);
        Self { parameter: parameters.swap_remove(of_stream.unwrap_or(0)), count: 8, outcome }
    }

    pub fn values(&self) -> Vec<f64> {
        let SweepParameter { range: [from, to], log, .. } = self.parameter;
        spaced(from, to, self.count, log && from > 0.0 && to > 0.0)
    }

    /// Labels the axis in words, and gives it the whole range from the start, so that the curve fills in.
    pub fn configure_axis(&self, axis: &mut Axis) {
        let SweepParameter { name, dimension, range, .. } = &self.parameter;
        axis.label = if dimension.unit().is_empty() { name.clone() } else { format!("{name} ({})", dimension.unit()) };
        let [from, to] = range.map(|end| if axis.log { end.log10() } else { end });
        let ends = [from - 0.04 * (to - from), to + 0.04 * (to - from)];
        axis.range = Range::of(ends.map(|end| if axis.log { 10f64.powf(end) } else { end }));
    }

    pub fn edit(&mut self, ui: &mut Ui, flow: &Flow) {
        // Finding the outcomes may solve an ODE, so the iterator is lazy and runs only when the list is opened.
        let outcomes = std::iter::once(flow.problem()).flat_map(Outcome::available);
        ui.horizontal_wrapped(|ui| {
            choice(ui, "Result of the sweep", &mut self.outcome, outcomes, |outcome| outcome.label().to_owned());
            ui.label("against");
            let options = parameters(&flow.case)
                .into_iter()
                .map(|option| if option.key == self.parameter.key { self.parameter.clone() } else { option });
            let options: Vec<SweepParameter> = options.collect();
            choice(ui, "Parameter of the sweep", &mut self.parameter, options, |parameter| parameter.name.clone());
            let SweepParameter { dimension, range, log, .. } = &mut self.parameter;
            for ((name, symbol), end) in
                [("Start of the sweep", "from"), ("End of the sweep", "to")].into_iter().zip(range)
            {
                Control { name, symbol, dimension: *dimension, tip: "It takes a unit.", ..CFL }.show_field(ui, end);
            }
            ui.add(DragValue::new(&mut self.count).range(2..=200).suffix(" points"))
                .accessible_name("Points of the sweep");
            ui.checkbox(log, "Log");
        });
    }
}

/// Returns the parameters that this case can vary, each with a range over which it has a visible effect.
fn parameters(case: &Case) -> Vec<SweepParameter> {
    let parameter = |key: String, name: String, control: Control| SweepParameter {
        key,
        name,
        dimension: control.dimension,
        range: control.range,
        log: control.log,
    };
    let general = |key: &str, control: Control| parameter(key.to_owned(), control.name.to_owned(), control);
    // The scheme does nothing in a heat bath, and a gas that moves is no longer one.
    let (is_heat_bath, mut all) = (case.is_heat_bath(), Vec::new());
    if !is_heat_bath {
        all.extend([
            general("solver.gamma", RELAXATION_GAMMA.over([1.7, 5.0])),
            general("solver.cfl", CFL.over([0.1, 0.9])),
        ]);
    }
    if case.gas.model.has_finite_rates() {
        all.push(general("gas.rate_multiplier", RATE_MULTIPLIER.over([1e-4, 1e3])));
    }
    for (name, state) in &case.states {
        let StateSpec::Given(given) = state else { continue };
        let around =
            |control: Control<'static>, value: f64, factor: f64| control.over([value / factor, value * factor]);
        let pressure = |p| ("p", around(PRESSURE, p, 10.0));
        let (density, temperature) =
            (|rho| ("rho", around(DENSITY, rho, 10.0)), |t| ("T", around(TEMPERATURE, t, 2.0)));
        let thermo = match given.thermo {
            Thermo::PressureTemperature { p, t } => vec![pressure(p), temperature(t)],
            Thermo::DensityTemperature { rho, t } => vec![density(rho), temperature(t)],
            Thermo::DensityPressure { rho, p } => vec![pressure(p), density(rho)],
            Thermo::Altitude(_) => vec![("altitude", ALTITUDE.over([30e3, 80e3]))],
        };
        let motion = match given.motion {
            Motion::Mach(_) => ("mach", MACH.over([3.0, 20.0])),
            Motion::Velocity([0.0, _]) => ("u", VELOCITY.over([-500.0, 500.0])),
            Motion::Velocity([u, _]) => ("u", around(VELOCITY, u, 1.5)),
        };
        for (key, control) in (!is_heat_bath).then_some(motion).into_iter().chain(thermo) {
            let table = toml_edit::Key::new(&name.0);
            all.push(parameter(format!("states.{table}.{key}"), format!("{} of {}", control.name, name.0), control));
        }
    }
    all
}
