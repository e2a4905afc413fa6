//! The part of the view that a link holds beside its case. The case's own `[view]` has the rest.

use serde_json::{Value, json};

use super::comparison::Comparison;
use super::plot_field::PlotField;
use super::view::{Layers, MapLayout, View};
use super::view_kind::{Tab, ViewKind};
use crate::case::Case;
use crate::flux::Flux;
use crate::gas::{BuiltInSet, GasModel};
use crate::input::excerpt;
use crate::render::ColorMap;
use crate::solver::{Limiter, Order};
use crate::worker::Start;

/// Links outlive releases, so these names must stay.
const KINDS: [(&str, ViewKind); 6] = [
    ("x-t", ViewKind::SpaceTime),
    ("explorer", ViewKind::Explorer),
    ("grid-study", ViewKind::GridStudy),
    ("sweep", ViewKind::Sweep),
    ("relaxation", ViewKind::Relaxation),
    ("calculator", ViewKind::Calculator),
];
const LAYOUTS: [(&str, MapLayout); 3] =
    [("overlaid", MapLayout::Overlaid), ("split", MapLayout::Split), ("difference", MapLayout::Difference)];
const COLORS: [(&str, ColorMap); 5] = [
    ("viridis", ColorMap::Viridis),
    ("inferno", ColorMap::Inferno),
    ("cividis", ColorMap::Cividis),
    ("grey", ColorMap::Grey),
    ("diverging", ColorMap::Diverging),
];
const ORDERS: [(&str, Order); 2] = [("first", Order::First), ("second", Order::Second)];

fn fluxes() -> [(&'static str, Flux); Flux::ALL.len()] {
    Flux::ALL.map(|flux| (flux.name(), flux))
}

fn limiters() -> [(&'static str, Limiter); Limiter::ALL.len()] {
    Limiter::ALL.map(|limiter| (limiter.name(), limiter))
}

fn models() -> [(&'static str, GasModel); GasModel::ALL.len()] {
    GasModel::ALL.map(|model| (model.name(), model))
}

fn sets() -> Vec<(&'static str, Option<BuiltInSet>)> {
    BuiltInSet::all().map(|set| (set.name(), Some(set))).chain([("own", None)]).collect()
}

fn switches(layers: &mut Layers) -> [(&'static str, &mut bool); 8] {
    let Layers { fill, contours, mesh, mirror, streamlines, sonic_line, boundaries, freestream } = layers;
    [
        ("fill", fill),
        ("contours", contours),
        ("mesh", mesh),
        ("mirror", mirror),
        ("streamlines", streamlines),
        ("sonic-line", sonic_line),
        ("boundaries", boundaries),
        ("freestream", freestream),
    ]
}

/// `paused_at` is the time shown, if the run stands still there.
pub fn write_view(view: &View, paused_at: Option<f64>) -> Value {
    let (compared, runs) = match &view.comparison {
        Comparison::Fluxes(runs) => ("fluxes", names_of(runs, &fluxes())),
        Comparison::Orders(runs) => ("orders", names_of(runs, &ORDERS)),
        Comparison::Limiters(runs) => ("limiters", names_of(runs, &limiters())),
        Comparison::Models(runs) => ("models", names_of(runs, &models())),
        Comparison::Sets(runs) => ("sets", names_of(runs, &sets())),
    };
    let mut layers = view.layers;
    let layers: Vec<_> = switches(&mut layers).into_iter().filter(|(_, is_on)| **is_on).map(|(name, _)| name).collect();
    json!({
        compared: runs,
        "show": name_of(&view.kind, &KINDS),
        "tab": view.tab.and_then(|tab| name_of(&tab, &Tab::NAMES)),
        "layout": name_of(&view.map_layout, &LAYOUTS),
        "layers": layers,
        "colours": view.colors.and_then(|colors| name_of(&colors, &COLORS)),
        "entropy-production": view.fields.contains(&PlotField::EntropyProduction),
        "epsilon": view.epsilon,
        "explored": view.explored.as_ref().map(|explored| names_of(explored, &fluxes())),
        "time": paused_at,
    })
}

/// What `written` leaves out stays as when the case is opened.
pub fn read_view(written: &Value, case: &Case) -> Result<(View, Start), String> {
    let mut view = View::for_case(case);
    let comparisons = [
        list(&written["fluxes"], &fluxes())?.map(Comparison::Fluxes),
        list(&written["orders"], &ORDERS)?.map(Comparison::Orders),
        list(&written["limiters"], &limiters())?.map(Comparison::Limiters),
        list(&written["models"], &models())?.map(Comparison::Models),
        list(&written["sets"], &sets())?.map(Comparison::Sets),
    ];
    view.comparison = comparisons.into_iter().flatten().next().unwrap_or(view.comparison);
    view.kind = choice(&written["show"], &KINDS)?.unwrap_or(view.kind);
    view.tab = choice(&written["tab"], &Tab::NAMES)?;
    view.map_layout = choice(&written["layout"], &LAYOUTS)?.unwrap_or(view.map_layout);
    view.colors = choice(&written["colours"], &COLORS)?;
    view.explored = list(&written["explored"], &fluxes())?;
    if let Some(shown) = written["layers"].as_array() {
        switches(&mut view.layers).into_iter().for_each(|(name, is_on)| *is_on = shown.iter().any(|one| one == name));
    }
    if written["entropy-production"] == true {
        view.fields = vec![PlotField::EntropyProduction];
    }
    view.epsilon = positive(&written["epsilon"])?.unwrap_or(view.epsilon);
    Ok((view, positive(&written["time"])?.map_or(Start::Play, Start::At)))
}

fn name_of<T: PartialEq>(item: &T, known: &[(&'static str, T)]) -> Option<&'static str> {
    known.iter().find(|(_, one)| one == item).map(|(name, _)| *name)
}

fn names_of<T: PartialEq>(items: &[T], known: &[(&'static str, T)]) -> Vec<&'static str> {
    items.iter().filter_map(|item| name_of(item, known)).collect()
}

fn refusal(value: &Value) -> String {
    format!(
        "cannot open the link: its view asks for {}, which is unknown; update Bowshock",
        excerpt(&value.to_string())
    )
}

fn choice<T: Copy>(value: &Value, known: &[(&str, T)]) -> Result<Option<T>, String> {
    let found = known.iter().find(|(name, _)| value == name).map(|&(_, item)| item);
    if found.is_some() || value.is_null() { Ok(found) } else { Err(refusal(value)) }
}

/// The items come in the order of `known`, each once.
fn list<T: Copy>(value: &Value, known: &[(&str, T)]) -> Result<Option<Vec<T>>, String> {
    let names = value.as_array().map_or(&[][..], Vec::as_slice);
    let found: Vec<T> = known.iter().filter(|(name, _)| names.iter().any(|one| one == name)).map(|one| one.1).collect();
    match found.len() {
        0 if value.is_null() => Ok(None),
        count if count > 0 && count == names.len() => Ok(Some(found)),
        _ => Err(refusal(value)),
    }
}

fn positive(value: &Value) -> Result<Option<f64>, String> {
    let number = value.as_f64().filter(|&number| number > 0.0);
    if number.is_some() || value.is_null() { Ok(number) } else { Err(refusal(value)) }
}
