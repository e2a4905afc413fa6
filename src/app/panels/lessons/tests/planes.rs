//! The claims of the lessons in two dimensions.

use super::walk::{Walk, extremes};
use crate::analysis::Body;
use crate::analysis::Quantity::{Density, Pressure, Temperature, VelocityY};
use crate::render::Range;
use crate::solver::Solution;

/// The field of a box, row by row.
fn rows(field: Vec<f64>, solution: &Solution) -> Vec<Vec<f64>> {
    let mesh = solution.mesh();
    let mut rows = vec![Vec::new(); mesh.bounds()[1][1].round() as usize];
    mesh.cell_ids().zip(field).for_each(|(cell, value)| rows[mesh.centroid(cell)[1] as usize].push(value));
    rows
}

/// How many cells the foremost row of the shock is ahead of the hindmost.
fn bulge(solution: &Solution) -> f64 {
    let fronts = rows(Pressure.field(solution), solution).into_iter().map(|row| row.iter().rposition(|&p| p > 1.5));
    Range::of(fronts.map(|front| front.unwrap() as f64)).unwrap().span()
}

#[test]
fn the_carbuncle() {
    // The gas ahead of the shock has a speed of sound of 1.
    let sideways = |solution: &Solution| extremes(VelocityY, solution).map(f64::abs).into_iter().fold(0.0, f64::max);
    let mut walk = Walk::through(6);
    let (bulges, speeds) = (walk.step("Quirk's test").each(bulge), walk.each(sideways));
    walk.claims("a bulge grows ahead of the front", bulges, |cells| cells[0].min(cells[2]) >= 2.0 && cells[1] == 0.0);
    walk.above("over half the speed of sound", &[speeds[0], speeds[2]], 0.5);
    walk.below("below 1%", &[speeds[1]], 0.01);

    walk.step("Take the seed away");
    walk.below("all three fronts stay straight", &walk.each(bulge), 1.0);
    walk.below("the sideways speed is below a millionth", &walk.each(sideways), 1e-6);

    walk.step("A weaker shock");
    walk.below("all three fronts stay straight", &walk.each(bulge), 1.0);
    walk.below("below 1%", &walk.each(sideways), 0.01);

    // The dense row's excess over the row at the wall, behind the shock, as a share of the seed's 30%.
    let trails = walk.step("What HLL does sideways").each(|run| {
        let rows = rows(Density.field(run), run);
        (rows[20][75] / rows[0][75] - 1.0).abs() / 0.3
    });
    walk.claims("REL keeps it; HLL all but wipes it out.", trails, |trails| trails[0] < 0.1 && trails[1] > 0.5);

    walk.step("Does second order help?");
    walk.above("over half the speed of sound", &walk.each(sideways), 0.5);
    walk.end();
}

#[test]
fn lobbs_sphere() {
    const MEASURED: f64 = 0.0935;
    let body = |solution: &Solution| Body::of(&solution.problem).unwrap();
    let standoff = |solution: &Solution| body(solution).standoff(solution).unwrap() / body(solution).radius.unwrap();
    let hottest = |solution: &Solution| extremes(Temperature, solution)[1];
    let mut walk = Walk::through(8);
    walk.step("The paper's computation");
    walk.between("Δ/R between 0.39 and 0.42", &walk.each(standoff), [0.39, 0.42]);
    let shares = walk.each(|run| body(run).standoff(run).unwrap() / body(run).billig().unwrap());
    walk.between("within 5% of Billig's correlation", &shares, [0.95, 1.05]);

    let sphere = walk.step("A real sphere").each(standoff);
    walk.between("Δ/R between 0.12 and 0.13", &sphere, [0.12, 0.13]);
    walk.quotes("14000 K", &walk.each(hottest));

    let faster = walk.step("Faster").each(standoff);
    walk.between("less than 4%", &[faster[0] / sphere[0]], [0.96, 1.01]);
    walk.above("over 35000 K", &walk.each(hottest), 35_000.0);

    let shares = walk.step("Lobb's shot").each(|run| standoff(run) / MEASURED);
    walk.falls("the shock moves in at each step", &shares);
    walk.above("over 30% too far out", &shares[..1], 1.3);
    walk.above("over 10%", &shares[1..2], 1.1);
    walk.falls("comes nearest", &shares.iter().map(|share| (share - 1.0).abs()).collect::<Vec<_>>());
    walk.between("5% to 12% too close", &shares[2..], [0.88, 0.95]);

    let (peaks, standoffs) = (walk.step("Is it the mesh?").each(hottest), walk.each(standoff));
    walk.below("lowers the peak of temperature", &[peaks[0] / peaks[1]], 0.98);
    walk.below("brings the shock closer", &[standoffs[0] / standoffs[1]], 0.98);
    walk.end();
}
