//! The claims of the lessons in two dimensions.

use super::walkthrough::{Walkthrough, density_error, extremes};
use crate::analysis::Body;
use crate::analysis::Quantity::{Density, Pressure, Temperature, VelocityY};
use crate::render::Range;
use crate::solver::Solution;

/// Splits the field of a box into its rows.
fn rows(field: Vec<f64>, solution: &Solution) -> Vec<Vec<f64>> {
    let mesh = solution.mesh();
    let mut rows = vec![Vec::new(); mesh.bounds()[1][1].round() as usize];
    mesh.cell_ids().zip(field).for_each(|(cell, value)| rows[mesh.centroid(cell)[1] as usize].push(value));
    rows
}

/// Returns how many cells the foremost row of the shock is ahead of the hindmost.
fn bulge(solution: &Solution) -> f64 {
    let fronts = rows(Pressure.field(solution), solution).into_iter().map(|row| row.iter().rposition(|&p| p > 1.5));
    Range::of(fronts.map(|front| front.unwrap() as f64)).unwrap().span()
}

#[test]
fn the_carbuncle() {
    // The gas ahead of the shock has a speed of sound of 1.
    let sideways = |solution: &Solution| extremes(VelocityY, solution).map(f64::abs).into_iter().fold(0.0, f64::max);
    let mut lesson = Walkthrough::through(6);
    let (bulges, speeds) = (lesson.step("Quirk's test").each(bulge), lesson.each(sideways));
    lesson.claims("a bulge grows ahead of the front", bulges, |cells| cells[0].min(cells[2]) >= 2.0 && cells[1] == 0.0);
    lesson.above("over half the speed of sound", &[speeds[0], speeds[2]], 0.5);
    lesson.below("below 1%", &[speeds[1]], 0.01);

    lesson.step("Take the seed away");
    lesson.below("all three fronts stay straight", &lesson.each(bulge), 1.0);
    lesson.below("the sideways speed is below a millionth", &lesson.each(sideways), 1e-6);

    lesson.step("A weaker shock");
    lesson.below("all three fronts stay straight", &lesson.each(bulge), 1.0);
    lesson.below("below 1%", &lesson.each(sideways), 0.01);

    // A trail is the dense row's excess over the wall row, behind the shock, as a fraction of the seed's 30%.
    let trails = lesson.step("What HLL does sideways").each(|run| {
        let rows = rows(Density.field(run), run);
        (rows[20][75] / rows[0][75] - 1.0).abs() / 0.3
    });
    lesson.claims("REL keeps it; HLL all but wipes it out.", trails, |trails| trails[0] < 0.1 && trails[1] > 0.5);

    lesson.step("Does second order help?");
    lesson.above("over half the speed of sound", &lesson.each(sideways), 0.5);
    lesson.end();
}

#[test]
fn curing_the_carbuncle() {
    let mut lesson = Walkthrough::through(8);
    let bulges = lesson.step("The textbook's fluxes").each(bulge);
    lesson.above("HLLC breaks it", &bulges[..1], 1.5);
    lesson.below("the other two keep it straight", &bulges[1..], 1.0);
    let bulges = lesson.step("Smear only in the shock").each(bulge);
    lesson.below("its front stays straight", &bulges[1..], 1.0);
    lesson.above("REL grows a bulge", &bulges[..1], 1.5);
    let errors = lesson.step("What the cure costs").each(density_error);
    lesson.below("REL's, to round-off", &[(errors[2] - errors[1]).abs()], 1e-12);
    let misses = lesson.step("On a body").each(|run| {
        let body = Body::of(&run.problem).unwrap();
        (body.stagnation_pressure(run) / body.pitot_pressure() - 1.0).abs()
    });
    lesson.below("within 0.5%", &misses[2..], misses[0].min(misses[1]).min(0.005));
    lesson.end();
}

#[test]
fn lobbs_sphere() {
    const MEASURED: f64 = 0.0935;
    let body = |solution: &Solution| Body::of(&solution.problem).unwrap();
    let standoff = |solution: &Solution| body(solution).standoff(solution).unwrap() / body(solution).radius.unwrap();
    let hottest = |solution: &Solution| extremes(Temperature, solution)[1];
    let mut lesson = Walkthrough::through(15);
    lesson.step("The paper's computation");
    lesson.between("Δ/R between 0.39 and 0.42", &lesson.each(standoff), [0.39, 0.42]);
    let fractions = lesson.each(|run| body(run).standoff(run).unwrap() / body(run).billig().unwrap());
    lesson.between("within 5% of Billig's correlation", &fractions, [0.95, 1.05]);

    let sphere = lesson.step("A real sphere").each(standoff);
    lesson.between("Δ/R between 0.12 and 0.13", &sphere, [0.12, 0.13]);
    lesson.quotes("14000 K", &lesson.each(hottest));

    let faster = lesson.step("Faster").each(standoff);
    lesson.between("less than 4%", &[faster[0] / sphere[0]], [0.96, 1.01]);
    lesson.above("over 35000 K", &lesson.each(hottest), 35_000.0);

    let fractions = lesson.step("Lobb's shot").each(|run| standoff(run) / MEASURED);
    lesson.falls("the shock moves in at each step", &fractions);
    lesson.above("over 30% too far out", &fractions[..1], 1.3);
    lesson.above("over 10%", &fractions[1..2], 1.1);
    lesson.falls("comes nearest", &fractions.iter().map(|fraction| (fraction - 1.0).abs()).collect::<Vec<_>>());
    lesson.between("5% to 12% too close", &fractions[2..], [0.88, 0.95]);

    let (peaks, standoffs) = (lesson.step("Is it the mesh?").each(hottest), lesson.each(standoff));
    lesson.below("lowers the peak of temperature", &[peaks[0] / peaks[1]], 0.98);
    lesson.below("brings the shock closer", &[standoffs[0] / standoffs[1]], 0.98);

    let scaled = lesson.step("Binary scaling").each(standoff);
    lesson.quotes("0.087", &[scaled[0], standoffs[1]]);
    let sets = lesson.step("Two sets of rates").each(standoff);
    lesson.quotes("0.087 and 0.096", &sets);
    lesson.end();
}
