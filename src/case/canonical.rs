//! The canonical form of a case: TOML values in SI units, with every default written out.

use toml_edit::{Item, Value};

use super::data::{DataSet, DataTarget};
use super::gas_spec::SetSpec;
use super::model::*;
use super::schema::STATELESS_CONDITIONS;
use super::view::ViewSpec;
use crate::analysis::{Along, Gauge};
use crate::gas::GasSet;
use crate::input::format_shortest;
use crate::input::toml::entry::value_text;
use crate::solver::{Condition, End, Order, Region, Settings, Shape};

type Members = Vec<(&'static str, Option<Value>)>;

pub fn of(case: &Case) -> Item {
    let states = case.states.iter().map(|(name, spec)| (&name.0, state(spec))).collect();
    let boundaries = case.boundaries.iter().map(|(name, kind)| (name, condition(kind))).collect();
    let regions = (!case.initial.regions.is_empty()).then(|| case.initial.regions.iter().map(region).collect());
    let measurement = case.measurement.as_ref().map(|measured| {
        table(vec![
            ("label", text(&measured.label)),
            ("standoff", number(measured.standoff)),
            ("uncertainty", number(measured.uncertainty)),
        ])
    });
    let gauge = |Gauge { name, at }: &Gauge| {
        table(vec![("name", text(name)), ("at", if case.is_line() { number(at[0]) } else { pair(*at) })])
    };
    Item::Value(table(vec![
        ("title", text(&case.title)),
        ("description", text(&case.description)),
        ("topic", text(&case.topic)),
        ("gas", Some(gas(case))),
        ("states", Some(states)),
        ("mesh", Some(mesh(&case.mesh))),
        ("initial", Some(table(vec![("state", text(&case.initial.state.0)), ("region", regions)]))),
        ("boundary", Some(boundaries)),
        ("solver", Some(solver(&case.solver))),
        ("view", Some(view(&case.view, &case.gauges))),
        ("measurement", measurement),
        ("gauge", Some(case.gauges.iter().map(gauge).collect())),
        ("data", Some(case.data.iter().map(|set| data_set(set, &case.gauges)).collect())),
    ]))
}

fn table(members: Members) -> Value {
    members.into_iter().filter_map(|(key, value)| Some((key, value?))).collect()
}

fn text(words: &str) -> Option<Value> {
    Some(words.into())
}

fn real(value: f64) -> Value {
    format_shortest(value).parse().unwrap_or_else(|_| value.into())
}

fn number(value: f64) -> Option<Value> {
    Some(real(value))
}

fn whole(count: usize) -> Value {
    i64::try_from(count).unwrap_or(i64::MAX).into()
}

fn pair(values: [f64; 2]) -> Option<Value> {
    Some(values.into_iter().map(real).collect())
}

fn polyline(points: &[[f64; 2]]) -> Option<Value> {
    Some(points.iter().filter_map(|point| pair(*point)).collect())
}

fn by_species(values: &[(String, f64)]) -> Option<Value> {
    Some(values.iter().map(|(name, value)| (name, real(*value))).collect())
}

/// The points stand in place of the table that they may have come from.
pub fn data_set(set: &DataSet, gauges: &[Gauge]) -> Value {
    let mut members = vec![("label", text(&set.label))];
    match &set.target {
        DataTarget::Field { field, along: line, from_shock } => members.extend([
            ("field", text(field)),
            ("along", along(*line, gauges)),
            ("from_shock", from_shock.then(|| true.into())),
        ]),
        DataTarget::Axes(labels) => members.push(("axes", Some(labels.iter().collect()))),
    }
    let with_errors: Vec<usize> =
        (0..2).filter(|&axis| set.points.iter().any(|point| point.error[axis] > 0.0)).collect();
    for (&axis, column) in with_errors.iter().zip(3..) {
        members.push((["x", "y"][axis], Some(table(vec![("error_column", Some(whole(column)))]))));
    }
    let rows = set.points.iter().map(|point| {
        let errors = with_errors.iter().map(|&axis| point.error[axis]);
        point.at.into_iter().chain(errors).map(real).collect::<Value>()
    });
    members.push(("points", Some(rows.collect())));
    table(members)
}

fn view(view: &ViewSpec, gauges: &[Gauge]) -> Value {
    let names = |names: &[String]| (!names.is_empty()).then(|| names.iter().collect());
    table(vec![
        ("show", text(view.show.name())),
        ("fields", names(&view.fields)),
        ("below", view.below.as_deref().and_then(text)),
        ("along", view.along.and_then(|line| along(line, gauges))),
        ("profiles", names(&view.profiles)),
        ("axis", text(view.axis.name())),
        ("sliders", names(&view.sliders)),
    ])
}

fn along(line: Along, gauges: &[Gauge]) -> Option<Value> {
    match line {
        Along::Gauge(id) => text(&gauges.get(id.0)?.name),
        Along::Streamline(seed) => Some(table(vec![("through", pair(seed))])),
        Along::Probe([from, to]) => Some(table(vec![("from", pair(from)), ("to", pair(to))])),
        _ => text(Along::NAMED.iter().find(|(_, known)| *known == line)?.0),
    }
}

pub fn set_text(set: &GasSet) -> Value {
    table(vec![("text", text(&set.text))])
}

fn gas(case: &Case) -> Value {
    let gas = &case.gas;
    let set = gas.set.as_ref().map(|set| match set {
        SetSpec::BuiltIn(set) => set.name().into(),
        SetSpec::File(path, _) => (*path.to_string_lossy()).into(),
        SetSpec::Text(set) => set_text(set),
    });
    let is_implied = set.is_some() && gas.species == gas.whole_set_and(case.species_in_states());
    let custom = gas.custom.iter().map(|one| {
        let constants =
            [("gas_constant", Some(one.gas_constant)), ("gamma", Some(one.gamma)), ("theta_v", one.theta_v)];
        (&one.name, table(constants.map(|(key, value)| (key, value.map(real))).into()))
    });
    table(vec![
        ("set", set),
        ("species", (!is_implied).then(|| gas.species.iter().collect())),
        ("model", text(gas.model.name())),
        ("formation_enthalpy", Some(gas.formation_enthalpy.into())),
        ("rate_multiplier", number(gas.rate_multiplier)),
        ("custom", (!gas.custom.is_empty()).then(|| custom.collect())),
    ])
}

fn state(spec: &StateSpec) -> Value {
    let given = match spec {
        StateSpec::Given(given) => given,
        StateSpec::BehindShock { ahead, speed, equilibrium } => {
            let speed = match *speed {
                ShockSpeed::Standing => ("mach", None),
                ShockSpeed::Mach(mach) => ("mach", number(mach)),
                ShockSpeed::Speed(speed) => ("speed", number(speed)),
            };
            let shock = table(vec![("ahead", text(&ahead.0)), speed]);
            return table(vec![("behind_shock", Some(shock)), ("equilibrium", equilibrium.then(|| true.into()))]);
        }
    };
    let mut members: Members = given.thermo.values().into_iter().map(|(key, value)| (key, number(value))).collect();
    members.push(("equilibrium", given.equilibrium.then(|| true.into())));
    match given.motion {
        Motion::Velocity([u, v]) => members.extend([("u", number(u)), ("v", number(v))]),
        Motion::Mach(mach) => members.push(("mach", number(mach))),
    }
    members.push((given.composition.basis.key(), by_species(&given.composition.fractions)));
    match &given.vibration {
        Vibration::Equilibrium => {}
        Vibration::Temperature(temperature) => members.push(("Tv", number(*temperature))),
        Vibration::Temperatures(temperatures) => members.push(("Tv", by_species(temperatures))),
        Vibration::Energies(energies) => members.push(("ev", by_species(energies))),
    }
    let mut state = table(members);
    for (value, formula) in &given.formulas {
        let slot = given
            .keys_of(value)
            .into_iter()
            .try_fold(&mut state, |table, key| table.as_inline_table_mut()?.get_mut(key));
        slot.into_iter().for_each(|slot| *slot = formula.text().into());
    }
    state
}

fn mesh(mesh: &MeshSpec) -> Value {
    let counts = |cells: [usize; 2]| ("cells", Some(cells.into_iter().map(whole).collect()));
    let mut members = match &mesh.kind {
        MeshKind::Line { x, cells } => vec![("kind", text("line")), ("x", pair(*x)), ("cells", Some(whole(*cells)))],
        MeshKind::Box { x, y, cells } => vec![("kind", text("box")), ("x", pair(*x)), ("y", pair(*y)), counts(*cells)],
        MeshKind::Sphere { radius, cells } => {
            vec![("kind", text("sphere")), ("radius", number(*radius)), counts(*cells)]
        }
        MeshKind::Body { points, cells } => {
            vec![("kind", text("body")), ("points", polyline(points)), ("cells", Some(whole(*cells)))]
        }
        MeshKind::Channel { walls, cells } => vec![
            ("kind", text("channel")),
            ("bottom", polyline(&walls.bottom)),
            ("top", polyline(&walls.top)),
            ("cells", Some(whole(*cells))),
        ],
        MeshKind::File { path, scale, .. } => {
            vec![("kind", text("file")), ("path", text(&path.to_string_lossy())), ("scale", number(*scale))]
        }
    };
    let area = mesh.area.as_ref().and_then(|area| match area {
        Area::Formula(formula) => text(formula.text()),
        Area::Points(points) => polyline(points),
    });
    members.extend([("area", area), ("axisymmetric", Some(mesh.axisymmetric.into()))]);
    table(members)
}

fn region(region: &Region<StateName>) -> Value {
    let round = |center, size: &'static str, value| Some(table(vec![("center", pair(center)), (size, number(value))]));
    let shape = match region.shape {
        Shape::Band { x, y } => vec![("x", x.and_then(pair)), ("y", y.and_then(pair))],
        Shape::Circle { center, radius } => vec![("circle", round(center, "radius", radius))],
        Shape::Pulse { center, width } => vec![("pulse", round(center, "width", width))],
        Shape::Wave { per_metre } => vec![("wave", Some(table(vec![("per_metre", pair(per_metre))])))],
        Shape::Where(ref condition) => vec![("where", text(condition.text()))],
    };
    table(
        [vec![("state", text(&region.state.0))], shape, vec![("average", region.average.then(|| true.into()))]]
            .concat(),
    )
}

impl Case {
    /// Returns the condition of a boundary, as a case file spells it.
    pub(crate) fn condition_text(&self, boundary: &str) -> Option<String> {
        let value = condition(self.condition(boundary)?);
        Some(value.as_str().map_or_else(|| value_text(&value), str::to_owned))
    }
}

fn condition(condition: &Condition<StateName>) -> Value {
    match condition {
        Condition::Inflow(state) => table(vec![("inflow", text(&state.0))]),
        Condition::Drain(state) => table(vec![("drain", text(&state.0))]),
        Condition::Reservoir(state) => table(vec![("reservoir", text(&state.0))]),
        Condition::Pressure(pressure) => table(vec![("pressure", number(*pressure))]),
        _ => STATELESS_CONDITIONS.iter().find(|(_, known)| known == condition).map_or("", |(name, _)| name).into(),
    }
}

fn solver(settings: &Settings) -> Value {
    let mut members = vec![
        ("flux", text(settings.flux.name())),
        ("order", Some(whole(if settings.order == Order::First { 1 } else { 2 }))),
        ("integrator", text(settings.integrator.name())),
        ("cfl", number(settings.cfl)),
        ("gamma", number(settings.gamma)),
    ];
    match settings.end {
        End::Time(time) => members.push(("end_time", number(time))),
        End::Steady { residual_drop } => {
            members.extend([("steady", Some(true.into())), ("residual_drop", number(residual_drop))]);
        }
    }
    members.extend([
        ("limiter", settings.limiter.map(|limiter| limiter.name().into())),
        ("max_steps", settings.max_steps.map(|steps| whole(steps as usize))),
        ("time_step", settings.time_step.map(real)),
        ("accelerate", Some(settings.accelerate.into())),
    ]);
    table(members)
}
