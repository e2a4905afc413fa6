//! The figures of the sphere and the double cone.

use super::{Grids, PaperCase, SolutionCache};
use crate::analysis::{Body, Quantity, wall_profile};
use crate::flux::Flux;
use crate::render::{Axis, ColorMap, Figure, Fill, Map, Panel, Plot, Range, Series, Style, contours, mesh_lines};
use crate::solver::Solution;
use crate::study::StudyError;

/// The paper shows the fluxes in this order.
const FLUXES: [Flux; 3] = [Flux::Rel, Flux::Hll, Flux::God];
const CONTOURED: [Quantity; 2] = [Quantity::Mach, Quantity::Temperature];
const CONTOUR_LINES: usize = 24;
const SPHERE: &str = "Lobb's sphere, in the plane";
const CONE: &str = "Double cone, in the plane";

pub fn meshes(_: &mut SolutionCache, _: &Grids) -> Result<Figure, StudyError> {
    let mut panels = Vec::new();
    for (paper_case, resolution, name) in
        [(PaperCase::Sphere, 10, "Sphere"), (PaperCase::DoubleCone, 750, "Double cone")]
    {
        let problem = paper_case.case(resolution)?.problem()?;
        let mut map =
            Map { title: format!("{name}, N = {}", problem.mesh.cell_count()), ..Map::framing(&problem, false) };
        map.draw("cell edges", mesh_lines(&problem.mesh), Style::REFERENCE, 0.5);
        panels.push(Panel::Map(map));
    }
    Ok(Figure { title: "Meshes".to_owned(), subtitle: String::new(), columns: 2, panels })
}

pub fn sphere_contours(cache: &mut SolutionCache, grids: &Grids) -> Result<Figure, StudyError> {
    let mut maps = Vec::new();
    for flux in FLUXES {
        for (quantity, resolution) in sphere_columns(grids) {
            maps.push(filled(&*cache.solve(PaperCase::Sphere, resolution, flux)?, quantity));
        }
    }
    Ok(contour_figure(SPHERE, 4, maps))
}

pub fn cone_contours(cache: &mut SolutionCache, grids: &Grids) -> Result<Figure, StudyError> {
    let mut maps = Vec::new();
    for quantity in CONTOURED {
        for flux in FLUXES {
            maps.push(filled(&*cache.solve(PaperCase::DoubleCone, grids.contoured_cone, flux)?, quantity));
        }
    }
    Ok(contour_figure(CONE, 3, maps))
}

pub fn sphere_against_perfect_gas(cache: &mut SolutionCache, grids: &Grids) -> Result<Figure, StudyError> {
    against_perfect_gas(cache, PaperCase::Sphere, SPHERE, &sphere_columns(grids))
}

pub fn cone_against_perfect_gas(cache: &mut SolutionCache, grids: &Grids) -> Result<Figure, StudyError> {
    against_perfect_gas(cache, PaperCase::DoubleCone, CONE, &CONTOURED.map(|quantity| (quantity, grids.contoured_cone)))
}

pub fn shock_position(cache: &mut SolutionCache, grids: &Grids) -> Result<Figure, StudyError> {
    let mut standoff = |resolution: usize, flux: Flux| -> Result<f64, StudyError> {
        let solution = cache.solve(PaperCase::Sphere, resolution, flux)?;
        Ok(Body::of(&solution.problem)
            .and_then(|body| Some(body.standoff(&solution)? / body.radius?))
            .unwrap_or(f64::NAN))
    };
    let reference = standoff(grids.reference_sphere, Flux::God)?;
    let x = Axis::log("Cells across the layer");
    let mut values = Plot { x: x.clone(), y: Axis::linear("Stand-off Δ / R"), ..Plot::default() };
    let mut distances = Plot { x, y: Axis::log("|Δ − reference| / R"), ..Plot::default() };
    let level = grids.coarsest_and_finest_sphere().map(|resolution| [resolution as f64, reference]);
    values.series.push(Series::line(
        format!("GOD on {0} × {0}", grids.reference_sphere),
        level.to_vec(),
        Style::REFERENCE,
    ));
    for flux in Flux::PAPER {
        let points = grids.spheres.iter().map(|&resolution| Ok([resolution as f64, standoff(resolution, flux)?]));
        let points: Vec<[f64; 2]> = points.collect::<Result<_, StudyError>>()?;
        let apart = points.iter().map(|&[resolution, value]| [resolution, (value - reference).abs()]).collect();
        distances.series.push(Series::joined(flux.label(), apart, Style::of(flux)));
        values.series.push(Series::joined(flux.label(), points, Style::of(flux)));
    }
    let panels = vec![Panel::Plot(values), Panel::Plot(distances)];
    Ok(Figure { title: SPHERE.to_owned(), subtitle: "The shock's position on the axis".to_owned(), columns: 2, panels })
}

pub fn cone_wall_pressure(cache: &mut SolutionCache, grids: &Grids) -> Result<Figure, StudyError> {
    let mut plots = Vec::new();
    for flux in FLUXES {
        let mut plot = Plot {
            title: flux.label().to_owned(),
            x: Axis::linear("x (m)"),
            y: Axis::linear("p / p∞"),
            ..Plot::default()
        };
        for (index, &cells) in grids.cones.iter().enumerate() {
            let solution = cache.solve(PaperCase::DoubleCone, cells, flux)?;
            let freestream = solution.problem.initial.state.nominal.pressure;
            let points =
                wall_profile(Quantity::Pressure, &solution).into_iter().map(|[x, p]| [x, p / freestream]).collect();
            let style =
                if index + 1 == grids.cones.len() { Style::REFERENCE } else { Style::solid(Style::nth(index).color) };
            plot.series.push(Series::line(format!("N = {}", solution.mesh().cell_count()), points, style));
        }
        plots.push(plot);
    }
    let range = plots.iter().filter_map(|plot| plot.data_ranges()[1]).reduce(Range::union);
    let panels = plots.into_iter().map(|plot| Panel::Plot(Plot { y: Axis { range, ..plot.y }, ..plot })).collect();
    Ok(Figure { title: CONE.to_owned(), subtitle: "Wall pressure".to_owned(), columns: 3, panels })
}

/// Lists each quantity on the coarsest and on the finest grid.
fn sphere_columns(grids: &Grids) -> Vec<(Quantity, usize)> {
    let ends = grids.coarsest_and_finest_sphere();
    CONTOURED.into_iter().flat_map(|quantity| ends.map(|resolution| (quantity, resolution))).collect()
}

fn size_of_mesh(solution: &Solution) -> String {
    let mesh = solution.mesh();
    mesh.grid().map_or_else(|| format!("N = {}", mesh.cell_count()), |grid| format!("{} × {}", grid.columns, grid.rows))
}

fn filled(solution: &Solution, quantity: Quantity) -> Map {
    let fill = Fill::new(quantity.caption(solution.gas()), quantity.field(solution), ColorMap::of(quantity));
    let title = format!("{}, {}", solution.problem.settings.flux.label(), size_of_mesh(solution));
    Map { title, fill: Some(fill), ..Map::framing(&solution.problem, false) }
}

/// Maps of one quantity share their colours and their contour levels.
fn contour_figure(title: &str, columns: usize, mut maps: Vec<Map>) -> Figure {
    let ranges: Vec<(String, Range)> =
        maps.iter().flat_map(|map| &map.fill).map(|fill| (fill.caption.clone(), fill.range)).collect();
    for map in &mut maps {
        let Some(fill) = &mut map.fill else { continue };
        fill.range =
            ranges.iter().filter(|(caption, _)| *caption == fill.caption).fold(fill.range, |all, one| all.union(one.1));
        map.contour_fill();
    }
    Figure {
        title: title.to_owned(),
        subtitle: String::new(),
        columns,
        panels: maps.into_iter().map(Panel::Map).collect(),
    }
}

fn against_perfect_gas(
    cache: &mut SolutionCache,
    paper_case: PaperCase,
    title: &str,
    columns: &[(Quantity, usize)],
) -> Result<Figure, StudyError> {
    let mut panels = Vec::new();
    for &(quantity, resolution) in columns {
        let (mixture, perfect) =
            (cache.solve(paper_case, resolution, Flux::Hll)?, cache.solve(paper_case, resolution, Flux::HllPg)?);
        let fields = [&mixture, &perfect].map(|solution| quantity.field(solution));
        let levels = Range::of(fields.concat()).map(|range| range.nice().levels(CONTOUR_LINES)).unwrap_or_default();
        let title = format!("{}, {}", quantity.label(mixture.gas()), size_of_mesh(&mixture));
        let mut map = Map { title, ..Map::framing(&mixture.problem, false) };
        map.draw(
            Flux::Hll.label(),
            contours(&map.mesh, &fields[0], &levels),
            Style::solid(Style::of(Flux::Hll).color),
            1.3,
        );
        map.draw(Flux::HllPg.label(), contours(&map.mesh, &fields[1], &levels), Style::REFERENCE, 0.5);
        panels.push(Panel::Map(map));
    }
    let subtitle = "The mixture's HLL flux against HLL for the equivalent perfect gas".to_owned();
    Ok(Figure { title: title.to_owned(), subtitle, columns: columns.len(), panels })
}
