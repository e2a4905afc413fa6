//! The calculator's plots and table, which are worked out off the window's thread.

use super::inputs::Inputs;
use crate::analysis::{Curve, Properties, PropertyRow, Quantity, heat_warning_at, with_unit};
use crate::case::{StillGas, Thermo};
use crate::gas::{Equilibrium, Gas, State};
use crate::render::{Axis, Figure, KeyEntry, Mark, Panel, Plot, Range, Series, Style};
use crate::theory::{Relaxed, ShockJump};

const TEMPERATURES: u32 = 120;
const SPEEDS: u32 = 70;
/// The plots reach this far, in K and m/s, or further if the chosen state lies beyond.
const HOTTEST: f64 = 15_000.0;
const FASTEST: f64 = 12_000.0;
/// A mole fraction below this is off the logarithmic axis.
const LEAST_FRACTION: f64 = 1e-6;

pub struct Results {
    pub figure: Figure,
    /// The name and the style of each state in the table.
    pub states: Vec<(&'static str, Style)>,
    pub properties: Vec<PropertyRow>,
    pub composition: Vec<PropertyRow>,
    /// p and T in equilibrium behind the shock.
    pub behind_shock: Option<[f64; 2]>,
    pub warning: Option<String>,
}

fn label(relaxed: Relaxed) -> (&'static str, Style) {
    match relaxed {
        Relaxed::Nothing => ("Frozen", Style::nth(0)),
        Relaxed::Vibration => ("Vibration", Style::nth(1)),
        Relaxed::Everything => ("Equilibrium", Style::nth(2)),
    }
}

impl Results {
    pub fn of(inputs: &Inputs) -> Result<Self, String> {
        let (gas, ahead) = inputs.ahead.resolve(false).map_err(|error| error.to_string())?;
        let (jumps, sound_speed) = (Relaxed::ALL.map(|relaxed| ShockJump::new(&gas, relaxed)), gas.sound_speed(&ahead));
        let shocks = jumps.each_ref().map(|jump| jump.normal(&ahead, inputs.speed));
        let Some(relaxed) = &shocks[2] else {
            return Err(format!(
                "There is no shock at this speed. It must be well above that of sound, {}.",
                with_unit(sound_speed, "m/s")
            ));
        };
        let behind_shock = [relaxed.behind.pressure, gas.temperature(&relaxed.behind)];
        let [pressure, temperature] = inputs.equilibrium.unwrap_or(behind_shock);
        let own = inputs.equilibrium.map(|_| {
            let thermo = Thermo::PressureTemperature { p: pressure, t: temperature };
            StillGas { thermo, ..inputs.ahead.clone() }.resolve(true).map_err(|error| error.to_string())
        });
        let own = own.transpose()?.map(|(_, state)| state);
        let marked = own.as_ref().unwrap_or(&relaxed.behind);

        let mut plots = vec![composition_plot(&gas, marked)];
        let curves = jumps
            .each_ref()
            .map(|jump| behind_each_speed(jump, &ahead, [sound_speed, FASTEST.max(1.1 * inputs.speed)]));
        let chosen = shocks.each_ref().map(|shock| shock.as_ref().map(|shock| (inputs.speed, shock.behind.clone())));
        let temperatures = Axis {
            range: Some(Range { low: 0.0, high: (2.0 * HOTTEST).max(1.2 * behind_shock[1]) }),
            ..Axis::linear("Temperature T₂ (K)")
        };
        plots.push(jump_plot(temperatures, &curves, &chosen, |state| gas.temperature(state)));
        plots.push(jump_plot(Axis::linear("Density ratio ρ₂/ρ₁"), &curves, &chosen, |state| {
            state.density / ahead.density
        }));

        let mut states = vec![(("Ahead", Style::REFERENCE), Some(Properties::new(&gas, ahead.clone(), false)))];
        for (relaxed, shock) in Relaxed::ALL.into_iter().zip(&shocks) {
            let properties =
                shock.as_ref().map(|shock| Properties::new(&gas, shock.behind.clone(), relaxed == Relaxed::Everything));
            states.push((label(relaxed), properties));
        }
        states.push((
            ("Reflected", Style::REFERENCE),
            jumps[2].reflected(relaxed).map(|shock| Properties::new(&gas, shock.behind, true)),
        ));
        states.extend(
            own.clone().map(|state| (("At p and T", Style::REFERENCE), Some(Properties::new(&gas, state, true)))),
        );
        let columns: Vec<_> = states.iter().map(|(_, properties)| properties.as_ref()).collect();
        let (name, speed) = (&gas.set().name, with_unit(inputs.speed, "m/s"));
        Ok(Self {
            figure: Figure {
                title: format!("Equilibrium and shocks in {name}"),
                subtitle: format!(
                    "{speed} into {} and {}",
                    with_unit(ahead.pressure, "Pa"),
                    with_unit(gas.temperature(&ahead), "K")
                ),
                columns: plots.len(),
                panels: plots.into_iter().map(Panel::Plot).collect(),
            },
            properties: Properties::table(&columns),
            composition: Properties::composition(&gas, &columns),
            states: states.iter().map(|(label, _)| *label).collect(),
            behind_shock: Some(behind_shock),
            warning: heat_warning_at(&gas, temperature.max(behind_shock[1])).map(|warning| warning.text),
        })
    }
}

/// Plots each mole fraction in equilibrium at the pressure of the `marked` state.
fn composition_plot(gas: &Gas, marked: &State) -> Plot {
    let (equilibrium, at) = (Equilibrium::chemical(gas), gas.temperature(marked));
    let hottest = gas.set().max_temperature.unwrap_or(HOTTEST).max(1.1 * at);
    let temperatures = (1..=TEMPERATURES).map(|k| hottest * f64::from(k) / f64::from(TEMPERATURES));
    // Each state starts from the composition of the one before.
    let states = temperatures.scan(marked.mass_fractions.clone(), |fractions, temperature| {
        *fractions = equilibrium.at_pressure(marked.pressure, temperature, fractions).mass_fractions;
        Some((temperature, fractions.clone()))
    });
    let states: Vec<_> = states.collect();
    let mut plot = Plot {
        x: Axis { range: Some(Range { low: 0.0, high: hottest }), ..Axis::linear("Temperature (K)") },
        y: Axis {
            range: Some(Range { low: LEAST_FRACTION, high: 1.0 }),
            ..Axis::log(format!("Mole fractions at {}", with_unit(marked.pressure, "Pa")))
        },
        ..Plot::default()
    };
    plot.series.push(Series::line("", vec![[at, LEAST_FRACTION], [at, 1.0]], Style::BACKGROUND));
    for id in gas.species_ids() {
        let curve: Curve =
            states.iter().map(|(temperature, fractions)| [*temperature, gas.mole_fraction(fractions, id)]).collect();
        if curve.iter().any(|[_, fraction]| *fraction > LEAST_FRACTION) {
            let (name, style) = (gas.species()[id.0].formula(), Style::of_quantity(Quantity::MoleFraction(id)));
            plot.series.push(Series::line(&name, curve, style).keyed());
            plot.key.push(KeyEntry { text: name, sample: Some((style, Mark::Line)) });
        }
    }
    plot
}

/// Returns speeds between these two, each with the state behind its shock.
fn behind_each_speed(jump: &ShockJump, ahead: &State, [slowest, fastest]: [f64; 2]) -> Vec<(f64, State)> {
    let speeds = (0..=SPEEDS).map(|k| 1.001 * slowest + (fastest - slowest) * f64::from(k) / f64::from(SPEEDS));
    speeds.filter_map(|speed| Some((speed, jump.normal(ahead, speed)?.behind))).collect()
}

fn jump_plot(
    y: Axis,
    curves: &[Vec<(f64, State)>; 3],
    chosen: &[Option<(f64, State)>; 3],
    value: impl Fn(&State) -> f64,
) -> Plot {
    let point = |(speed, state): &(f64, State)| [*speed, value(state)];
    let range = curves[0].last().map(|(fastest, _)| Range { low: 0.0, high: *fastest });
    let mut plot = Plot { x: Axis { range, ..Axis::linear("Shock speed (m/s)") }, y, ..Plot::default() };
    for ((curve, chosen), (name, style)) in curves.iter().zip(chosen).zip(Relaxed::ALL.map(label)) {
        plot.series.push(Series::line(name, curve.iter().map(point).collect(), style).keyed());
        plot.series.push(Series::points("", chosen.iter().map(point).collect(), style));
        plot.key.push(KeyEntry { text: name.to_owned(), sample: Some((style, Mark::Line)) });
    }
    plot
}
