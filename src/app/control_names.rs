//! The solver's messages name the keys of a case file. In the window they name its controls instead.

const CONTROLS: [(&str, &str); 10] = [
    ("solver.limiter", "Solver > Limiter"),
    ("solver.accelerate", "Solver > Accelerate"),
    ("solver.cfl", "Solver > CFL"),
    ("solver.end_time", "Solver > End"),
    ("solver.time_step", "Solver > Step"),
    ("solver.residual_drop", "Solver > Drop"),
    ("solver.gamma", "Solver > γ"),
    ("solver.order", "the order under Solver"),
    ("gas.rate_multiplier", "Gas > Rates"),
    ("mesh.cells", "Mesh > Cells"),
];

pub fn with_control_names(message: &str) -> String {
    CONTROLS.iter().fold(message.to_owned(), |text, (key, control)| text.replace(key, control))
}
