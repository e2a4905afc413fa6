//! Finds the waves of a solution on a line mesh, and measures their widths.
//!
//! The jump at each face is split into the three characteristic fields (E. F. Toro, *Riemann Solvers and Numerical
//! Methods for Fluid Dynamics*, chapter 11), here without dimensions:
//!
//! ```text
//! α∓ = (Δp/(γp) ∓ Δu/c) / 2,    α₀ = Δρ/ρ − Δp/(γp)
//! ```
//!
//! A wave is a row of faces at which one field is the largest and keeps its sign.

use std::ops::RangeInclusive;

use super::Quantity;
use crate::flux::WaveKind;
use crate::gas::{ConservedState, GasModel};
use crate::mesh::CellId;
use crate::numerics::first_upward_crossing;
use crate::solver::Solution;
use crate::theory::ShockTube;

/// A jump below this is round-off.
const ROUND_OFF: f64 = 1e-9;
/// Waves weaker than this fraction of the strongest are the scheme's own errors.
const WEAKEST: f64 = 0.02;

/// The characteristic field, which travels at u − c, u or u + c.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Family {
    Left,
    Middle,
    Right,
}

#[derive(Clone, Debug)]
pub struct CapturedWave {
    pub kind: WaveKind,
    pub family: Family,
    /// The wave is measured on this quantity.
    pub quantity: Quantity,
    /// The quantity has these values on the left and on the right.
    pub levels: [f64; 2],
    /// The quantity is half-way between its levels at this x.
    pub centre: f64,
    /// The width is the number of cells from 10% to 90% of the jump, with linear interpolation between their centres.
    pub width: f64,
    /// The strength is Σ|α| over the wave's faces.
    pub strength: f64,
}

#[derive(Clone, Copy)]
struct Jump {
    /// The face lies to the right of this cell.
    cell: usize,
    /// The wave that the jump belongs to, with the sign of α₀ for a contact. A uniform gas has none.
    class: Option<(Family, WaveKind, i8)>,
    size: f64,
}

/// Returns the waves from left to right.
pub fn find_waves(solution: &Solution) -> Vec<CapturedWave> {
    let states: Vec<ConservedState> = solution.cells().collect();
    let jumps: Vec<Jump> = states.array_windows().enumerate().map(|(cell, &[a, b])| jump(cell, a, b)).collect();
    let rows: Vec<&[Jump]> = jumps.chunk_by(|a, b| a.class == b.class).collect();
    let strength = |row: &[Jump]| row.iter().map(|jump| jump.size).sum::<f64>();
    let least = WEAKEST * rows.iter().map(|row| strength(row)).fold(0.0, f64::max);
    let rows: Vec<&[Jump]> = rows.into_iter().filter(|row| strength(row) > least).collect();
    let may_have_contact = may_have_contact(solution);
    let relaxes = solution.problem.model != GasModel::Frozen;
    let wave = |row: &&[Jump]| {
        let (family, kind, _) = row[0].class?;
        if kind == WaveKind::Contact && (!may_have_contact || relaxes && is_relaxation_zone(row, &rows)) {
            return None;
        }
        measure(solution, row[0].cell..=row[row.len() - 1].cell + 1, family, kind, strength(row))
    };
    rows.iter().filter_map(wave).collect()
}

fn jump(cell: usize, left: ConservedState, right: ConservedState) -> Jump {
    let mean = |read: fn(&ConservedState) -> f64| 0.5 * (read(&left) + read(&right));
    let dp = (right.pressure() - left.pressure()) / mean(|state| state.gamma() * state.pressure());
    let du = (right.velocity()[0] - left.velocity()[0]) / mean(|state| state.sound_speed());
    let alpha_0 = (right.density() - left.density()) / mean(|state| state.density()) - dp;
    let dy: f64 = left.gas.species_ids().map(|id| 0.5 * (right.mass_fraction(id) - left.mass_fraction(id)).abs()).sum();
    let (middle, acoustic) = (alpha_0.abs() + dy, 0.5 * (dp.abs() + du.abs()));
    let class = if middle.max(acoustic) < ROUND_OFF {
        None
    } else if middle > acoustic {
        // Between two gases of one density the sign of α₀ is that of round-off.
        Some((Family::Middle, WaveKind::Contact, if alpha_0.abs() > 1e-3 * dy { alpha_0.signum() as i8 } else { 0 }))
    } else if du == 0.0 || dp == 0.0 {
        // A jump that is equally of both acoustic fields, as at a diaphragm, has not yet split into waves.
        None
    } else {
        let family = if dp * du < 0.0 { Family::Left } else { Family::Right };
        Some((family, if du < 0.0 { WaveKind::Shock } else { WaveKind::Rarefaction }, 0))
    };
    Jump { cell, class, size: middle.max(acoustic) }
}

/// A scheme leaves a dip in density at a diaphragm even where the exact solution has no contact.
fn may_have_contact(solution: &Solution) -> bool {
    let tube = ShockTube::of(&solution.problem).filter(|tube| solution.time <= tube.valid_until);
    tube.is_none_or(|tube| match &tube.star_states()[..] {
        [left, right] => {
            (left.density / right.density - 1.0).abs() > 1e-6 || left.mass_fractions != right.mass_fractions
        }
        _ => false,
    })
}

/// Relaxation changes the density at nearly constant pressure, as a contact does, but it is steepest at the shock.
fn is_relaxation_zone(row: &[Jump], rows: &[&[Jump]]) -> bool {
    let steepest = row.iter().max_by(|a, b| a.size.total_cmp(&b.size)).map_or(0, |jump| jump.cell);
    let shocks = rows.iter().filter(|other| matches!(other[0].class, Some((_, WaveKind::Shock, _))));
    let mut ends = shocks.flat_map(|shock| [shock[0].cell, shock[shock.len() - 1].cell]);
    ends.any(|end| end.abs_diff(steepest) <= 3 + row.len() / 5)
}

fn measure(
    solution: &Solution,
    cells: RangeInclusive<usize>,
    family: Family,
    kind: WaveKind,
    strength: f64,
) -> Option<CapturedWave> {
    let ends = [*cells.start(), *cells.end()].map(|cell| solution.cell(CellId::new(cell)));
    let change = |quantity: &Quantity| (quantity.plotted(ends[1]) - quantity.plotted(ends[0])).abs();
    let quantity = match kind {
        WaveKind::Shock | WaveKind::Jump => Quantity::Pressure,
        WaveKind::Rarefaction => Quantity::VelocityX,
        WaveKind::Contact if change(&Quantity::Density) > 1e-3 * strength * ends[0].density() => Quantity::Density,
        WaveKind::Contact => {
            solution.gas().species_ids().map(Quantity::MassFraction).max_by(|a, b| change(a).total_cmp(&change(b)))?
        }
    };
    let levels = ends.map(|state| quantity.plotted(state));
    let point = |cell: CellId| {
        [
            solution.mesh().centroid(cell)[0],
            (quantity.plotted(solution.cell(cell)) - levels[0]) / (levels[1] - levels[0]),
        ]
    };
    let spacing = solution.mesh().area(CellId::new(*cells.start()));
    let profile: Vec<_> = cells.map(CellId::new).map(point).collect();
    let [start, centre, end] = [0.1, 0.5, 0.9].map(|fraction| first_upward_crossing(&profile, fraction));
    Some(CapturedWave { kind, family, quantity, levels, centre: centre?, width: (end? - start?) / spacing, strength })
}
