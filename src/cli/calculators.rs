//! `bowshock equilibrium` and `bowshock shock`.

use serde_json::{Value, json};

use super::calculator_arguments::{Fractions, GasArguments, ShockArguments};
use super::terminal::{aligned, print, print_json, report};
use crate::analysis::{Properties, PropertyRow, heat_warning_at, number, with_unit};
use crate::case::{Basis, CaseError, Composition, SetSpec, StillGas, Thermo};
use crate::gas::{Gas, State};
use crate::run::Error;
use crate::theory::{Relaxed, ShockJump};

const DIGITS: usize = 5;
const MAX_MACH: f64 = 1000.0;

impl GasArguments {
    fn resolve(&self, equilibrium: bool) -> Result<(Gas, State), Error> {
        let thermo = match (self.density, self.pressure, self.temperature, self.altitude) {
            (.., Some(altitude)) => Thermo::Altitude(altitude),
            (None, Some(p), Some(t), _) => Thermo::PressureTemperature { p, t },
            (Some(rho), None, Some(t), _) => Thermo::DensityTemperature { rho, t },
            (Some(rho), Some(p), None, _) => Thermo::DensityPressure { rho, p },
            _ => return Err(Error::bad_input("give two of --temperature, --pressure and --density, or --altitude")),
        };
        let given = |basis, fractions: &Option<Fractions>| {
            fractions.clone().map(|list| Composition { basis, fractions: list.0 })
        };
        let composition = given(Basis::Mole, &self.mole_fractions).or(given(Basis::Mass, &self.mass_fractions));
        let set = SetSpec::load(&self.gas).map_err(Error::bad_input)?;
        set.set().caveat.iter().for_each(|caveat| report("note", caveat));
        StillGas { set, thermo, composition }.resolve(equilibrium).map_err(|error| {
            let flag = match error.key.split('.').next().unwrap_or_default() {
                "T" => "--temperature",
                "p" => "--pressure",
                "rho" => "--density",
                "altitude" => "--altitude",
                "X" => "--mole-fractions",
                "Y" => "--mass-fractions",
                _ => "the gas",
            };
            Error::bad_input(CaseError { key: flag.to_owned(), ..error })
        })
    }
}

fn warn_of_heat<'a>(gas: &Gas, states: impl IntoIterator<Item = &'a Properties<'a>>) {
    let hottest = states.into_iter().map(|one| gas.temperature(&one.state)).fold(0.0, f64::max);
    heat_warning_at(gas, hottest).iter().for_each(|warning| report("note", &warning.text));
}

fn table(heading: &[&str], rows: &[PropertyRow]) -> String {
    let heading = (!heading.is_empty()).then(|| heading.iter().map(|&word| word.to_owned()).collect());
    let lines = rows.iter().map(|row| {
        [row.name.clone()].into_iter().chain((0..row.values.len()).map(|state| row.text(state, DIGITS))).collect()
    });
    aligned("", &heading.into_iter().chain(lines).collect::<Vec<_>>())
}

pub fn equilibrium(arguments: &GasArguments) -> Result<(), Error> {
    let (gas, state) = arguments.resolve(true)?;
    let properties = Properties::new(&gas, state, true);
    warn_of_heat(&gas, [&properties]);
    if arguments.json {
        return print_json(&properties.json());
    }
    let rows = Properties::table(&[Some(&properties)]);
    let fractions = gas.species_ids().map(|id| PropertyRow {
        name: gas.species()[id.0].formula(),
        values: vec![
            Some(gas.mole_fraction(&properties.state.mass_fractions, id)),
            Some(properties.state.mass_fractions[id.0]),
        ],
    });
    print(&format!(
        "{}\n{}",
        table(&[], &rows),
        table(&["", "mole fraction", "mass fraction"], &fractions.collect::<Vec<_>>())
    ))
}

/// The shocks in one limit of the gas.
struct Shocks<'a> {
    incident: Properties<'a>,
    /// The state and the speed of the reflected shock, or the angle of an oblique one in degrees.
    reflected: Option<(Properties<'a>, f64)>,
    angle: Option<f64>,
}

impl<'a> Shocks<'a> {
    fn of(gas: &'a Gas, relaxed: Relaxed, ahead: &State, speed: f64, deflection: Option<f64>) -> Option<Self> {
        let (jump, properties) =
            (ShockJump::new(gas, relaxed), |state| Properties::new(gas, state, relaxed == Relaxed::Everything));
        if let Some(deflection) = deflection {
            let (beta, behind) = jump.oblique(ahead, speed, deflection.to_radians())?;
            return Some(Self { incident: properties(behind), reflected: None, angle: Some(beta.to_degrees()) });
        }
        let incident = jump.normal(ahead, speed)?;
        let reflected = jump.reflected(&incident).map(|shock| (properties(shock.behind), shock.speed));
        Some(Self { incident: properties(incident.behind), reflected, angle: None })
    }

    fn json(&self) -> Value {
        let mut object = json!({ "incident": self.incident.json() });
        if let Some((state, speed)) = &self.reflected {
            (object["reflected"], object["reflected_speed"]) = (state.json(), (*speed).into());
        }
        self.angle.into_iter().for_each(|angle| object["angle"] = angle.into());
        object
    }
}

pub fn shock(arguments: &ShockArguments) -> Result<(), Error> {
    let (gas, ahead) = arguments.ahead.resolve(false)?;
    let sound_speed = gas.sound_speed(&ahead);
    let speed = arguments.speed.unwrap_or(arguments.mach.unwrap_or_default() * sound_speed);
    let (mach, deflection) = (speed / sound_speed, arguments.deflection);
    if !(mach > 1.0 && mach <= MAX_MACH) {
        return Err(Error::BadInput(format!(
            "a shock must be faster than sound, {}, and at most at Mach {MAX_MACH}, but this is at Mach {}; change \
             --speed or --mach",
            with_unit(sound_speed, "m/s"),
            number(mach, 4)
        )));
    }
    if deflection.is_some_and(|angle| !(angle > 0.0 && angle < 90.0)) {
        return Err(Error::bad_input("--deflection must be between 0 and 90 degrees; leave it out for a normal shock"));
    }
    let limits = Relaxed::ALL.map(|relaxed| Shocks::of(&gas, relaxed, &ahead, speed, deflection));
    let reason = if deflection.is_some() {
        "the shock detaches; lower --deflection"
    } else {
        "the heat release chokes the shock; raise its speed"
    };
    if limits.iter().all(Option::is_none) {
        return Err(Error::bad_input(reason));
    }
    for (relaxed, _) in Relaxed::ALL.iter().zip(&limits).filter(|(_, shocks)| shocks.is_none()) {
        report("note", &format!("in the {} limit {reason}", relaxed.name()));
    }
    warn_of_heat(
        &gas,
        limits[2].iter().flat_map(|shocks| shocks.reflected.iter().map(|(state, _)| state).chain([&shocks.incident])),
    );
    let velocity = [if deflection.is_some() { speed } else { 0.0 }, 0.0];
    let ahead = Properties::new(&gas, State { velocity, ..ahead }, false);
    if arguments.ahead.json {
        let mut object = json!({ "speed": speed, "mach": mach, "ahead": ahead.json() });
        for (relaxed, shocks) in Relaxed::ALL.iter().zip(&limits) {
            object[relaxed.name()] = shocks.as_ref().map_or(Value::Null, Shocks::json);
        }
        return print_json(&object);
    }
    print(&format!(
        "A shock at {}, Mach {}\n\n{}",
        with_unit(speed, "m/s"),
        number(mach, 4),
        shock_tables(&gas, &ahead, &limits)
    ))
}

fn shock_tables(gas: &Gas, ahead: &Properties, limits: &[Option<Shocks>; 3]) -> String {
    let names = Relaxed::ALL.map(Relaxed::name);
    let row = |name: &str, first: &[Option<f64>], value: &dyn Fn(&Shocks) -> Option<f64>| PropertyRow {
        name: name.to_owned(),
        values: first.iter().copied().chain(limits.iter().map(|shocks| shocks.as_ref().and_then(value))).collect(),
    };
    let all_rows = |states: &[Option<&Properties>]| {
        Properties::table(states).into_iter().chain(Properties::composition(gas, states)).collect::<Vec<_>>()
    };
    let incident = limits.iter().map(|shocks| shocks.as_ref().map(|shocks| &shocks.incident));
    let mut rows = all_rows(&[Some(ahead)].into_iter().chain(incident).collect::<Vec<_>>());
    rows.insert(3, row("ρ₂/ρ₁", &[None], &|shocks| Some(shocks.incident.state.density / ahead.state.density)));
    let angles = row("shock angle (°)", &[None], &|shocks| shocks.angle);
    if angles.values.iter().any(Option::is_some) {
        rows.insert(0, angles);
        return table(&[&["oblique", "ahead"], &names[..]].concat(), &rows);
    }
    let reflected = limits.each_ref().map(|shocks| Some(&shocks.as_ref()?.reflected.as_ref()?.0));
    let mut behind = all_rows(&reflected);
    behind.insert(0, row("shock speed (m/s)", &[], &|shocks| Some(shocks.reflected.as_ref()?.1)));
    format!(
        "{}\n{}",
        table(&[&["incident", "ahead"], &names[..]].concat(), &rows),
        table(&[&["reflected"], &names[..]].concat(), &behind)
    )
}
