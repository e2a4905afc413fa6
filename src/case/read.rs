//! From a TOML document to the model. Only shapes and types are checked here; values are checked
//! on the model, which the window edits too.

use std::path::PathBuf;
use std::sync::Arc;

use toml_edit::Item;

use super::entry::{Entry, Section};
use super::key::KeyPath;
use super::limits::MAX_SPECIES;
use super::model::*;
use super::{CaseError, Result};
use crate::flux::Flux;
use crate::gas::{BuiltIn, GAS_CONSTANT, GasModel};
use crate::input::{Dimension, InputError, plain, same_name};
use crate::mesh::{BODY_SIDES, Drawing};
use crate::solver::{Condition, End, Initial, Order, Region, Settings, Shape};

pub const FORMAT: usize = 1;
const DEFAULT_RESIDUAL_DROP: f64 = 1e-10;

const TOP_KEYS: &[&str] = &[
    "format",
    "title",
    "description",
    "gas",
    "states",
    "mesh",
    "initial",
    "boundary",
    "solver",
    "view",
    "measurement",
];
const GAS_KEYS: &[&str] = &["species", "model", "formation_enthalpy", "rate_multiplier", "custom"];
pub const STATE_KEYS: &[&str] = &["rho", "p", "T", "u", "v", "mach", "Y", "X", "Tv", "ev", "behind_shock"];
pub const MESH_KEYS: &[&str] = &["kind", "x", "y", "radius", "points", "cells", "path", "scale", "axisymmetric"];
const SOLVER_KEYS: &[&str] =
    &["flux", "order", "cfl", "end_time", "steady", "residual_drop", "gamma", "max_steps", "time_step", "accelerate"];
/// Each kind of mesh, with its keys.
pub const MESH_KINDS: [(&str, &[&str]); 5] = [
    ("line", &["kind", "x", "cells", "axisymmetric"]),
    ("box", &["kind", "x", "y", "cells", "axisymmetric"]),
    ("sphere", &["kind", "radius", "cells", "axisymmetric"]),
    ("body", &["kind", "points", "cells", "axisymmetric"]),
    ("file", &["kind", "path", "scale", "axisymmetric"]),
];
pub const PLAIN_CONDITIONS: [(&str, Condition<StateName>); 4] = [
    ("wall", Condition::Wall),
    ("symmetry", Condition::Symmetry),
    ("outflow", Condition::Outflow),
    ("periodic", Condition::Periodic),
];

/// Finds the mesh file that a case names.
pub type Import<'a> = &'a dyn Fn(&str) -> Result<(PathBuf, Arc<Drawing>), InputError>;

/// Says where a key belongs that was put in the wrong table.
pub fn home_of(key: &str, here: &[&str]) -> String {
    let homes = [("solver", SOLVER_KEYS), ("mesh", MESH_KEYS), ("gas", GAS_KEYS), ("states.NAME", STATE_KEYS)];
    (homes.iter().filter(|(_, keys)| here != *keys && !(here.contains(&"kind") && keys.contains(&"kind"))))
        .find_map(|(home, keys)| Some((home, keys.iter().find(|known| *known == &key)?)))
        .map_or(String::new(), |(home, key)| format!(". There is a key {home}.{key}"))
}

pub fn case(root: &Item, import: Import) -> Result<Case> {
    let root = Entry { path: KeyPath::default(), item: root };
    // A newer file may have keys that are unknown here, and its version is the better message.
    if let Some((_, format)) = root.named()?.iter().find(|(key, _)| same_name(key, "format"))
        && format.count()? != FORMAT
    {
        return Err(
            format.error(format!("this version of Bowshock reads format {FORMAT}; a later one needs an update"))
        );
    }
    let top = root.section(TOP_KEYS)?;
    let gas = gas(top.required("gas", "a [gas] table, with species = [\"N2\", \"O2\"]")?)?;
    let listed = top.required("states", "a [states.NAME] table, with two of rho, p and T")?.named()?;
    let names = Names { species: &gas.species, states: listed.iter().map(|(name, _)| (*name).to_owned()).collect() };
    let states = (listed.iter())
        .map(|(name, entry)| Ok((StateName((*name).to_owned()), names.state_spec(entry)?)))
        .collect::<Result<_>>()?;
    let mesh = mesh(top.required("mesh", "a [mesh] table, with kind = \"line\", x and cells")?, import)?;
    let has_body = matches!(mesh.kind, MeshKind::Sphere { .. } | MeshKind::Body { .. });
    let mut boundaries = top.optional("boundary", |entry| names.boundaries(entry))?.unwrap_or_default();
    let initial = names.initial(&top, &boundaries, has_body)?;
    if has_body {
        add_body_conditions(&mut boundaries, names.freestream().unwrap_or_else(|| initial.state.clone()));
    }
    Ok(Case {
        title: top.optional("title", Entry::text)?.unwrap_or_default(),
        description: top.optional("description", Entry::text)?.unwrap_or_default(),
        states,
        mesh,
        initial,
        boundaries,
        solver: solver(top.required("solver", "a [solver] table, with end_time or steady = true")?)?,
        view: top.optional("view", view)?.unwrap_or_default(),
        measurement: top.optional("measurement", measurement)?,
        gas,
        source: Arc::default(),
    })
}

/// The known name that this one is a spelling of; else itself, to be refused later.
fn respelled(name: &str, known: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let found = known.into_iter().find(|known| same_name(known.as_ref(), name));
    found.map_or_else(|| name.to_owned(), |known| known.as_ref().to_owned())
}

fn gas(entry: &Entry) -> Result<GasSpec> {
    let section = entry.section(GAS_KEYS)?;
    let custom = section.optional("custom", Entry::named)?.unwrap_or_default();
    let custom: Vec<_> = custom.iter().map(|(name, entry)| custom_species(name, entry)).collect::<Result<_>>()?;
    let known = || custom.iter().map(|one| one.name.as_str()).chain(BuiltIn::ALL.map(BuiltIn::name));
    let listed = section.required("species", "species = [\"N2\", \"O2\"]")?.list();
    // One more than the limit is enough to be refused.
    let species = listed.iter().take(MAX_SPECIES + 1).map(|entry| Ok(respelled(&entry.text()?, known())));
    let model = section.optional("model", |entry| entry.choice("gas model", &GasModel::ALL, GasModel::name))?;
    Ok(GasSpec {
        species: species.collect::<Result<_>>()?,
        model: model.unwrap_or_default(),
        formation_enthalpy: section.optional("formation_enthalpy", Entry::flag)?.unwrap_or(true),
        rate_multiplier: section.optional("rate_multiplier", Entry::number)?.unwrap_or(1.0),
        custom,
    })
}

fn custom_species(name: &str, entry: &Entry) -> Result<CustomSpecies> {
    let section = entry.section(&["molar_mass", "gas_constant", "gamma", "theta_v"])?;
    section.exclusive("molar_mass", &["gas_constant"])?;
    let gas_constant = match section.get("molar_mass") {
        Some(entry) => match entry.quantity(Dimension::MolarMass)? {
            mass if mass <= 0.0 => return Err(entry.error("must be positive")),
            mass if mass > 1.0 && !entry.item.is_str() => {
                let mass = plain(mass);
                return Err(
                    entry.error(format!("a bare number is in kg/mol; write \"{mass} g/mol\" or \"{mass} kg/mol\""))
                );
            }
            mass => GAS_CONSTANT / mass,
        },
        None => section.required("gas_constant", "molar_mass or gas_constant")?.quantity(Dimension::GasConstant)?,
    };
    Ok(CustomSpecies {
        name: name.to_owned(),
        gas_constant,
        gamma: section.required("gamma", "gamma = 1.4, or another value in (1, 5/3]")?.number()?,
        theta_v: section.quantity("theta_v", Dimension::Temperature)?,
    })
}

/// The names that other parts of the file refer to.
struct Names<'a> {
    species: &'a [String],
    states: Vec<String>,
}

impl Names<'_> {
    fn state(&self, entry: &Entry) -> Result<StateName> {
        Ok(StateName(respelled(&entry.text()?, &self.states)))
    }

    fn freestream(&self) -> Option<StateName> {
        self.states.iter().find(|name| same_name(name, "freestream")).cloned().map(StateName)
    }

    fn by_species(&self, entry: &Entry, dimension: Dimension) -> Result<Vec<(String, f64)>> {
        let read = |(name, entry): &(&str, Entry)| Ok((respelled(name, self.species), entry.quantity(dimension)?));
        entry.named()?.iter().map(read).collect()
    }

    fn state_spec(&self, entry: &Entry) -> Result<StateSpec> {
        let section = entry.section(STATE_KEYS)?;
        section.exclusive("behind_shock", &STATE_KEYS[..STATE_KEYS.len() - 1])?;
        if let Some(shock) = section.optional("behind_shock", |entry| entry.section(&["ahead", "mach"]))? {
            let ahead = self.state(shock.required("ahead", "ahead = \"STATE\"")?)?;
            return Ok(StateSpec::BehindShock { ahead, mach: shock.optional("mach", Entry::number)? });
        }
        section.exclusive("mach", &["u", "v"])?;
        let speed = |key| Ok(section.quantity(key, Dimension::Speed)?.unwrap_or(0.0));
        let motion = match section.optional("mach", Entry::number)? {
            Some(mach) => Motion::Mach(mach),
            None => Motion::Velocity([speed("u")?, speed("v")?]),
        };
        Ok(StateSpec::Given(GivenState {
            thermo: thermo(&section)?,
            motion,
            composition: self.composition(&section)?,
            vibration: self.vibration(&section)?,
        }))
    }

    fn composition(&self, state: &Section) -> Result<Composition> {
        state.exclusive("X", &["Y"])?;
        let (basis, entry) = match (state.get("X"), state.get("Y"), self.species) {
            (Some(entry), _, _) => (Basis::Mole, entry),
            (None, None, [only]) => {
                return Ok(Composition { basis: Basis::Mass, fractions: vec![(only.clone(), 1.0)] });
            }
            _ => (
                Basis::Mass,
                state.required("Y", "mass fractions, Y = { N2 = 0.767, O2 = 0.233 }, or mole fractions X")?,
            ),
        };
        Ok(Composition { basis, fractions: self.by_species(entry, Dimension::Number)? })
    }

    fn vibration(&self, state: &Section) -> Result<Vibration> {
        state.exclusive("ev", &["Tv"])?;
        Ok(match (state.get("Tv"), state.get("ev")) {
            (Some(entry), _) if entry.item.is_table_like() => {
                Vibration::Temperatures(self.by_species(entry, Dimension::Temperature)?)
            }
            (Some(entry), _) => Vibration::Temperature(entry.quantity(Dimension::Temperature)?),
            (None, Some(entry)) => Vibration::Energies(self.by_species(entry, Dimension::SpecificEnergy)?),
            (None, None) => Vibration::Equilibrium,
        })
    }

    fn boundaries(&self, entry: &Entry) -> Result<Vec<(String, Condition<StateName>)>> {
        entry.named()?.iter().map(|(name, entry)| Ok(((*name).to_owned(), self.condition(entry)?))).collect()
    }

    fn condition(&self, entry: &Entry) -> Result<Condition<StateName>> {
        const WITH_STATE: &str = "{ inflow = \"STATE\" } or { drain = \"STATE\" }";
        if !entry.item.is_table_like() {
            let chosen = entry.choice("condition", &[0, 1, 2, 3], |index: usize| PLAIN_CONDITIONS[index].0);
            return chosen
                .map(|index| PLAIN_CONDITIONS[index].1.clone())
                .map_err(|error| entry.error(format!("{}, {WITH_STATE}", error.message)));
        }
        let section = entry.section(&["inflow", "drain"])?;
        match (section.get("inflow"), section.get("drain")) {
            (Some(state), None) => Ok(Condition::Inflow(self.state(state)?)),
            (None, Some(state)) => Ok(Condition::Drain(self.state(state)?)),
            _ => Err(entry.expected(WITH_STATE)),
        }
    }

    fn initial(
        &self,
        top: &Section,
        boundaries: &[(String, Condition<StateName>)],
        has_body: bool,
    ) -> Result<Initial<StateName>> {
        let section = top.optional("initial", |entry| entry.section(&["state", "region"]))?;
        let get = |key| section.as_ref().and_then(|section| section.get(key));
        let inflow = boundaries.iter().find_map(|(_, condition)| match condition {
            Condition::Inflow(state) => Some(state.clone()),
            _ => None,
        });
        let obvious = match &self.states[..] {
            [only] => Some(StateName(only.clone())),
            _ => inflow.or_else(|| self.freestream()).filter(|_| has_body),
        };
        let missing = || CaseError::new("initial.state", "is missing; add [initial] with state = \"NAME\"");
        let state = get("state").map_or_else(|| obvious.ok_or_else(missing), |entry| self.state(entry))?;
        let regions = get("region").map(Entry::list).unwrap_or_default();
        Ok(Initial { state, regions: regions.iter().map(|entry| self.region(entry)).collect::<Result<_>>()? })
    }

    fn region(&self, entry: &Entry) -> Result<Region<StateName>> {
        let section = entry.section(&["state", "x", "y", "circle", "wave", "pulse"])?;
        section.exclusive("circle", &["x", "y", "wave", "pulse"])?;
        section.exclusive("wave", &["x", "y", "pulse"])?;
        section.exclusive("pulse", &["x", "y"])?;
        let round = |entry: &Entry, size: &str| -> Result<_> {
            let shape = entry.section(&["center", size])?;
            let center = vector(shape.required("center", "center = [0, 0]")?, Entry::length)?;
            Ok((center, shape.required(size, &format!("{size} = 0.1"))?.length()?))
        };
        let shape = if let Some((center, radius)) = section.optional("circle", |entry| round(entry, "radius"))? {
            Shape::Circle { center, radius }
        } else if let Some((center, width)) = section.optional("pulse", |entry| round(entry, "width"))? {
            Shape::Pulse { center, width }
        } else if let Some(wave) = section.optional("wave", |entry| entry.section(&["per_metre"]))? {
            Shape::Wave { per_metre: vector(wave.required("per_metre", "per_metre = [1, 0]")?, Entry::number)? }
        } else {
            Shape::Band { x: section.optional("x", range)?, y: section.optional("y", range)? }
        };
        Ok(Region { state: self.state(section.required("state", "state = \"NAME\"")?)?, shape })
    }
}

fn add_body_conditions(boundaries: &mut Vec<(String, Condition<StateName>)>, freestream: StateName) {
    let usual = [Condition::Inflow(freestream), Condition::Wall, Condition::Symmetry, Condition::Outflow];
    for (side, condition) in BODY_SIDES.into_iter().zip(usual) {
        if !boundaries.iter().any(|(name, _)| same_name(name, side) || same_name(name, DEFAULT_BOUNDARY)) {
            boundaries.push((side.to_owned(), condition));
        }
    }
}

fn thermo(state: &Section) -> Result<Thermo> {
    let rho = state.quantity("rho", Dimension::Density)?;
    let p = state.quantity("p", Dimension::Pressure)?;
    let refusal = |message| Err(CaseError::new(&state.path, message));
    match (rho, p, state.quantity("T", Dimension::Temperature)?) {
        (None, Some(p), Some(t)) => Ok(Thermo::PressureTemperature { p, t }),
        (Some(rho), None, Some(t)) => Ok(Thermo::DensityTemperature { rho, t }),
        (Some(rho), Some(p), None) => Ok(Thermo::DensityPressure { rho, p }),
        (Some(_), Some(_), Some(_)) => refusal(format!(
            "is over-determined: give two of rho, p and T, not all three. An override such as {}=none drops one",
            state.path.key("rho")
        )),
        _ => refusal("needs two of rho, p and T".to_owned()),
    }
}

fn range(entry: &Entry) -> Result<[f64; 2]> {
    entry.pair("[-0.5, 0.5]", Entry::length)
}

/// Two components; on a line the second may be left out.
fn vector<'a>(entry: &Entry<'a>, read: impl Fn(&Entry<'a>) -> Result<f64>) -> Result<[f64; 2]> {
    match &entry.list()[..] {
        [x] => Ok([read(x)?, 0.0]),
        _ => entry.pair("[1.5, 0]", read),
    }
}

fn mesh(entry: &Entry, import: Import) -> Result<MeshSpec> {
    let any_kind = entry.section(MESH_KEYS)?;
    let kind = any_kind.required("kind", "kind = \"line\", \"box\", \"sphere\", \"body\" or \"file\"")?;
    let (kind, keys) = kind.choice("kind of mesh", &MESH_KINDS, |(name, _)| name)?;
    let section = entry.section(keys)?;
    let extent = |key| range(section.required(key, &format!("{key} = [-0.5, 0.5]"))?);
    let count = || section.required("cells", "cells = 800")?.count();
    let counts = || section.required("cells", "cells = [40, 40]")?.pair("[40, 40]", Entry::count);
    let kind = match kind {
        "line" => MeshKind::Line { x: extent("x")?, cells: count()? },
        "box" => MeshKind::Box { x: extent("x")?, y: extent("y")?, cells: counts()? },
        "sphere" => {
            MeshKind::Sphere { radius: section.required("radius", "radius = 0.01")?.length()?, cells: counts()? }
        }
        "body" => {
            let points = section.required("points", "points = [[0, 0], [1, 0.2]]")?.list();
            let points = points.iter().map(|point| point.pair("[1, 0.2]", Entry::length)).collect::<Result<_>>()?;
            MeshKind::Body { points, cells: count()? }
        }
        _ => {
            let entry = section.required("path", "path = \"mesh.su2\"")?;
            let scale = section.optional("scale", Entry::length)?.unwrap_or(1.0);
            let (path, drawing) = import(&entry.text()?).map_err(|error| entry.error(error))?;
            MeshKind::File { path, scale, drawing }
        }
    };
    Ok(MeshSpec { kind, axisymmetric: section.optional("axisymmetric", Entry::flag)?.unwrap_or(false) })
}

fn solver(entry: &Entry) -> Result<Settings> {
    let section = entry.section(SOLVER_KEYS)?;
    let end = if section.optional("steady", Entry::flag)?.unwrap_or(false) {
        section.exclusive("end_time", &["steady"])?;
        End::Steady {
            residual_drop: section.optional("residual_drop", Entry::number)?.unwrap_or(DEFAULT_RESIDUAL_DROP),
        }
    } else {
        section.exclusive("residual_drop", &["end_time"])?;
        End::Time(section.required("end_time", "end_time = 1e-3, or steady = true")?.quantity(Dimension::Time)?)
    };
    let order = |entry: &Entry| match entry.count() {
        Ok(1) => Ok(Order::First),
        Ok(2) => Ok(Order::Second),
        _ => Err(entry.expected("1 or 2")),
    };
    let usual = Settings::new(end);
    Ok(Settings {
        flux: section.optional("flux", |entry| entry.choice("flux", &Flux::ALL, Flux::name))?.unwrap_or(usual.flux),
        order: section.optional("order", order)?.unwrap_or(usual.order),
        cfl: section.optional("cfl", Entry::number)?.unwrap_or(usual.cfl),
        gamma: section.optional("gamma", Entry::number)?.unwrap_or(usual.gamma),
        end,
        max_steps: section.optional("max_steps", Entry::count)?.map(|steps| steps as u64),
        time_step: section.quantity("time_step", Dimension::Time)?,
        accelerate: section.optional("accelerate", Entry::flag)?.unwrap_or(usual.accelerate),
    })
}

fn view(entry: &Entry) -> Result<ViewSpec> {
    let fields = entry.section(&["fields"])?.get("fields").map(Entry::list).unwrap_or_default();
    Ok(ViewSpec { fields: fields.iter().map(Entry::text).collect::<Result<_>>()? })
}

fn measurement(entry: &Entry) -> Result<Measurement> {
    let section = entry.section(&["label", "standoff", "uncertainty"])?;
    Ok(Measurement {
        label: section.optional("label", Entry::text)?.unwrap_or_else(|| "measured".to_owned()),
        standoff: section.required("standoff", "standoff = 0.1, in radii")?.number()?,
        uncertainty: section.optional("uncertainty", Entry::number)?.unwrap_or(0.0),
    })
}
