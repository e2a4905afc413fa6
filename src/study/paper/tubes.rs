//! The figures of the two 1D problems.

use super::{Grids, PaperCase, SolutionCache};
use crate::analysis::{Along, FieldGroup, Quantity, number};
use crate::flux::Flux;
use crate::render::{Figure, LabelledSolution, Panel, Plot, Plotter, Scene};
use crate::solver::Solution;
use crate::study::StudyError;

pub fn material_interface(cache: &mut SolutionCache, _: &Grids) -> Result<Figure, StudyError> {
    let quantities = [Quantity::Gamma, Quantity::Density, Quantity::VelocityX, Quantity::Pressure];
    let without_units = |plot: &mut Plot, quantity: Quantity, solution: &Solution| {
        (plot.x.label, plot.y.label) = ("x".to_owned(), quantity.symbol(solution.gas()));
    };
    two_grids(cache, PaperCase::Interface, &Flux::PAPER, quantities, without_units)
}

pub fn air_shock_tube(cache: &mut SolutionCache, _: &Grids) -> Result<Figure, StudyError> {
    let quantities = [Quantity::Density, Quantity::VelocityX, Quantity::Pressure, Quantity::Temperature];
    let over_right_state = |plot: &mut Plot, quantity: Quantity, solution: &Solution| {
        let ahead = solution.cells().last().and_then(|state| quantity.of(state));
        if let Some(ahead) = ahead.filter(|_| matches!(quantity, Quantity::Pressure | Quantity::Temperature)) {
            plot.series.iter_mut().flat_map(|series| &mut series.points).for_each(|point| point[1] /= ahead);
            plot.y.label = format!("{0} / {0} on the right", quantity.symbol(solution.gas()));
        }
    };
    two_grids(cache, PaperCase::Tube, &[Flux::God, Flux::Hll, Flux::Rel, Flux::RoePg], quantities, over_right_state)
}

/// Draws a row of plots for each of the paper's grids.
fn two_grids(
    cache: &mut SolutionCache,
    paper_case: PaperCase,
    fluxes: &[Flux],
    quantities: [Quantity; 4],
    restyle: impl Fn(&mut Plot, Quantity, &Solution),
) -> Result<Figure, StudyError> {
    let mut figure = Figure { columns: quantities.len(), ..Figure::default() };
    for cells in [100, 800] {
        let solutions =
            fluxes.iter().map(|&flux| cache.solve(paper_case, cells, flux)).collect::<Result<Vec<_>, _>>()?;
        let runs: Vec<LabelledSolution> = solutions.iter().map(|solution| LabelledSolution::of(solution)).collect();
        let scene = Scene::new(&paper_case.case(cells)?, &solutions[0].problem);
        for quantity in quantities {
            let mut plot = Plot {
                title: format!("N = {cells}"),
                ..Plotter::new(&scene, &runs).plot(Along::X, FieldGroup::One(quantity))
            };
            restyle(&mut plot, quantity, &solutions[0]);
            figure.panels.push(Panel::Plot(plot));
        }
        (figure.title, figure.subtitle) = (scene.title, format!("t = {}", number(solutions[0].time, 3)));
    }
    Ok(figure)
}
