//! The keys that each table of a case file may hold.

use super::model::StateName;
use crate::solver::Condition;

pub const TOP_KEYS: &[&str] = &[
    "format",
    "title",
    "description",
    "topic",
    "gas",
    "states",
    "mesh",
    "initial",
    "boundary",
    "solver",
    "view",
    "measurement",
    "gauge",
    "data",
];
pub const GAS_KEYS: &[&str] = &["set", "species", "model", "formation_enthalpy", "rate_multiplier", "custom"];
pub const STATE_KEYS: &[&str] =
    &["rho", "p", "T", "altitude", "u", "v", "mach", "Y", "X", "Tv", "ev", "behind_shock", "equilibrium"];
pub const MESH_KEYS: &[&str] =
    &["kind", "x", "y", "radius", "points", "area", "bottom", "top", "cells", "path", "scale", "axisymmetric"];
pub const SOLVER_KEYS: &[&str] = &[
    "flux",
    "order",
    "limiter",
    "integrator",
    "cfl",
    "end_time",
    "steady",
    "residual_drop",
    "gamma",
    "max_steps",
    "time_step",
    "accelerate",
];
/// Each kind of mesh, with its keys.
pub const MESH_KINDS: [(&str, &[&str]); 6] = [
    ("line", &["kind", "x", "area", "cells", "axisymmetric"]),
    ("box", &["kind", "x", "y", "cells", "axisymmetric"]),
    ("sphere", &["kind", "radius", "cells", "axisymmetric"]),
    ("body", &["kind", "points", "cells", "axisymmetric"]),
    ("channel", &["kind", "bottom", "top", "cells", "axisymmetric"]),
    ("file", &["kind", "path", "scale", "axisymmetric"]),
];
pub const CONDITION_KEYS: &[&str] = &["inflow", "drain", "reservoir", "pressure"];
pub const STATELESS_CONDITIONS: [(&str, Condition<StateName>); 4] = [
    ("wall", Condition::Wall),
    ("symmetry", Condition::Symmetry),
    ("outflow", Condition::Outflow),
    ("periodic", Condition::Periodic),
];

/// Says where a key belongs that was put in the wrong table.
pub fn misplaced_key_hint(key: &str, here: &[&str]) -> String {
    let homes = [("solver", SOLVER_KEYS), ("mesh", MESH_KEYS), ("gas", GAS_KEYS), ("states.NAME", STATE_KEYS)];
    (homes.iter().filter(|(_, keys)| here != *keys && !(here.contains(&"kind") && keys.contains(&"kind"))))
        .find_map(|(home, keys)| Some((home, keys.iter().find(|known| *known == &key)?)))
        .map_or(String::new(), |(home, key)| format!(". There is a key {home}.{key}"))
}
