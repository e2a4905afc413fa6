//! The figures of the two 1D problems.

use super::{Grids, Lab, Subject};
use crate::analysis::{Quantity, number};
use crate::flux::Flux;
use crate::render::{Figure, Panel, Plot, Run, Scene};
use crate::solver::Solution;
use crate::study::StudyError;

pub fn material_interface(lab: &mut Lab, _: &Grids) -> Result<Figure, StudyError> {
    let quantities = [Quantity::Gamma, Quantity::Density, Quantity::VelocityX, Quantity::Pressure];
    let without_units = |plot: &mut Plot, quantity: Quantity, solution: &Solution| {
        (plot.x.label, plot.y.label) = ("x".to_owned(), quantity.symbol(solution.gas()));
    };
    two_grids(lab, Subject::Interface, &Flux::RELAXED, quantities, without_units)
}

pub fn air_shock_tube(lab: &mut Lab, _: &Grids) -> Result<Figure, StudyError> {
    let quantities = [Quantity::Density, Quantity::VelocityX, Quantity::Pressure, Quantity::Temperature];
    let over_right_state = |plot: &mut Plot, quantity: Quantity, solution: &Solution| {
        let ahead = solution.cells().last().and_then(|parcel| quantity.of(parcel));
        if let Some(ahead) = ahead.filter(|_| matches!(quantity, Quantity::Pressure | Quantity::Temperature)) {
            plot.series.iter_mut().flat_map(|series| &mut series.points).for_each(|point| point[1] /= ahead);
            plot.y.label = format!("{0} / {0} on the right", quantity.symbol(solution.gas()));
        }
    };
    two_grids(lab, Subject::Tube, &[Flux::God, Flux::Hll, Flux::Rel, Flux::RoePg], quantities, over_right_state)
}

/// A row of plots for each of the paper's grids.
fn two_grids(
    lab: &mut Lab,
    subject: Subject,
    fluxes: &[Flux],
    quantities: [Quantity; 4],
    restyle: impl Fn(&mut Plot, Quantity, &Solution),
) -> Result<Figure, StudyError> {
    let mut figure = Figure { columns: quantities.len(), ..Figure::default() };
    for cells in [100, 800] {
        let solutions = fluxes.iter().map(|&flux| lab.solve(subject, cells, flux)).collect::<Result<Vec<_>, _>>()?;
        let runs: Vec<Run> = solutions.iter().map(|solution| Run::of(solution)).collect();
        let scene = Scene::new(&subject.case(cells)?, &solutions[0].problem);
        for quantity in quantities {
            let mut plot = Plot { title: format!("N = {cells}"), ..scene.profile(quantity, &runs) };
            restyle(&mut plot, quantity, &solutions[0]);
            figure.panels.push(Panel::Plot(plot));
        }
        (figure.title, figure.subtitle) = (scene.title, format!("t = {}", number(solutions[0].time, 3)));
    }
    Ok(figure)
}
