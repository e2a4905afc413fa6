//! The wave fans, the wave curves and the density profile.

use super::problem::SIDES;
use super::solutions::{RiemannSolution, RiemannSolutions};
use crate::analysis::Curve;
use crate::flux::{FanState, WaveKind};
use crate::render::{Axis, Dash, Figure, Note, Panel, Plot, Range, Series, Style};

const RAYS_IN_A_FAN: u32 = 6;
const SAMPLES_IN_A_FAN: u32 = 40;

/// Plots each solution's waves in the x–t plane, on the same axes.
pub fn fans(solutions: &RiemannSolutions) -> Figure {
    let speeds = speed_range(solutions);
    // The plots end at a round time in which the waves travel about a metre.
    let time = 10_f64.powf(-speeds.span().log10().floor());
    let ray = |speed: f64, style| Series::line("", vec![[0.0, 0.0], [speed * time, time]], style);
    let plot = |solution: &RiemannSolution| {
        let mut series = vec![ray(0.0, Style::BACKGROUND)];
        for (index, wave) in solution.fan.waves.iter().enumerate() {
            let style = |dash| Style { dash, ..solution.style };
            match wave.kind {
                _ if solutions.has_zero_strength(&solution.fan, index) => {
                    series.push(ray(wave.speeds[0], style(Dash::Dotted)))
                }
                WaveKind::Shock | WaveKind::Jump => series.push(ray(wave.speeds[0], style(Dash::Solid))),
                WaveKind::Contact => series.push(ray(wave.speeds[0], style(Dash::Dashed))),
                WaveKind::Rarefaction => {
                    // A narrow fan gets fewer rays, or they would merge.
                    let fraction = (wave.speeds[1] - wave.speeds[0]) / speeds.span();
                    let gaps = ((20.0 * fraction) as u32).clamp(1, RAYS_IN_A_FAN);
                    series.extend(spaced(wave.speeds, gaps).map(|speed| ray(speed, style(Dash::Solid))));
                }
            }
        }
        Panel::Plot(Plot {
            title: if solution.is_vacuum() { format!("{}: vacuum", solution.label) } else { solution.label.to_owned() },
            x: Axis {
                range: Some(Range { low: speeds.low * time, high: speeds.high * time }),
                ..Axis::linear("x (m)")
            },
            y: Axis::linear("t (s)"),
            series,
            ..Plot::default()
        })
    };
    row(solutions.all.iter().map(plot).collect())
}

pub fn curves(solutions: &RiemannSolutions) -> Figure {
    row(vec![Panel::Plot(wave_curves(solutions)), Panel::Plot(density(solutions))])
}

fn row(panels: Vec<Panel>) -> Figure {
    Figure { columns: panels.len(), panels, ..Figure::default() }
}

fn wave_curves(solutions: &RiemannSolutions) -> Plot {
    let point = |state: &FanState| [state.velocity, state.pressure];
    let exact = solutions.exact();
    let ends = [exact.fan.states[0], exact.fan.states[exact.fan.waves.len()]].each_ref().map(point);
    let mut series: Vec<_> = exact.riemann.wave_curves().map(|curve| Series::line("", curve, Style::BACKGROUND)).into();
    series.push(Series::points("", ends.to_vec(), Style::BACKGROUND));
    for solution in solutions.all.iter().filter(|solution| !solution.is_vacuum()) {
        series.push(Series::points("", vec![point(&solution.star_states()[0])], solution.style));
    }
    // The curves run on to the escape speeds, far from where they cross.
    let marked = || series[2..].iter().flat_map(|series| &series.points);
    let range = |axis: usize| Range::of(marked().map(|point| point[axis]));
    let across = range(0).map(|range| widened(range, 0.25 * range.span() + 0.5 * solutions.problem.sound_speed()));
    let up = range(1).map(|range| Range { low: range.low.min(0.0), high: 1.2 * range.high });
    // A label stands beside its point, which it would otherwise hide.
    let shift = across.map_or(0.0, |range| 0.03 * range.span());
    let note = |[u, p]: [f64; 2], text: &str| Note::Text { at: [u + shift, p], text: text.to_owned() };
    let notes = if ends[0] == ends[1] {
        vec![note(ends[0], "Left and right")]
    } else {
        ends.into_iter().zip(SIDES).map(|(at, side)| note(at, side)).collect()
    };
    Plot {
        title: "Wave curves and star states".to_owned(),
        x: Axis { range: across, ..Axis::linear("u (m/s)") },
        y: Axis { range: up, ..Axis::linear("p (Pa)") },
        series,
        notes,
        ..Plot::default()
    }
}

fn density(solutions: &RiemannSolutions) -> Plot {
    let speeds = speed_range(solutions);
    let series =
        solutions.all.iter().map(|solution| Series::line(solution.label, profile(solution, speeds), solution.style));
    let mut plot = Plot {
        title: "Density".to_owned(),
        x: Axis::linear("x/t (m/s)"),
        y: Axis::linear("ρ (kg/m³)"),
        series: series.collect(),
        ..Plot::default()
    };
    plot.y.range = plot.data_ranges()[1].map(Range::nice);
    plot
}

fn profile(RiemannSolution { fan, riemann, .. }: &RiemannSolution, speeds: Range) -> Curve {
    let mut curve = vec![[speeds.low, fan.states[0].density]];
    for (wave, states) in fan.waves.iter().zip(fan.states.windows(2)) {
        curve.push([wave.speeds[0], states[0].density]);
        if wave.kind == WaveKind::Rarefaction {
            let inside = spaced(wave.speeds, SAMPLES_IN_A_FAN).skip(1).take(SAMPLES_IN_A_FAN as usize - 1);
            curve.extend(inside.map(|speed| [speed, riemann.sample(speed).density]));
        }
        curve.push([wave.speeds[1], states[1].density]);
    }
    curve.push([speeds.high, fan.states[fan.waves.len()].density]);
    curve
}

/// Returns a range of speeds that holds the face and every wave of every solution.
fn speed_range(solutions: &RiemannSolutions) -> Range {
    let speeds = solutions.all.iter().flat_map(|solution| &solution.fan.waves).flat_map(|wave| wave.speeds);
    let range = Range::of(speeds.chain([0.0])).expect("0 is finite");
    widened(range, 0.08 * range.span())
}

fn widened(range: Range, margin: f64) -> Range {
    Range { low: range.low - margin, high: range.high + margin }
}

fn spaced([from, to]: [f64; 2], gaps: u32) -> impl Iterator<Item = f64> {
    (0..=gaps).map(move |index| from + (to - from) * f64::from(index) / f64::from(gaps))
}
