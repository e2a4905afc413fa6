//! A step's set-up: a case, its overrides, and what to show of it.

use std::path::Path;

use super::line::{Line, LineError};
use crate::case::{Case, CaseError, PictureKind, Preset};
use crate::flux::Flux;
use crate::gas::{BuiltInSet, GasModel};
use crate::input::{Dimension, excerpt, parse_quantity, same_name, to_halfwidth, unknown};
use crate::platform::files;
use crate::solver::{Limiter, Order};

#[derive(Clone, Debug, PartialEq)]
pub struct Setup {
    pub case: Case,
    /// The preset's name or the file's path.
    pub source: String,
    /// The overrides are spelled as `--set` takes them.
    pub overrides: Vec<String>,
    pub compare: Option<Compare>,
    pub show: Show,
    pub tab: Option<Tab>,
    /// The relaxation time, over the end time.
    pub epsilon: Option<f64>,
}

/// The runs to show side by side.
#[derive(Clone, Debug, PartialEq)]
pub enum Compare {
    Fluxes(Vec<Flux>),
    Orders(Vec<Order>),
    Limiters(Vec<Limiter>),
    Models(Vec<GasModel>),
    Sets(Vec<BuiltInSet>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Show {
    Picture(PictureKind),
    SpaceTime,
    Explorer,
    GridStudy,
    Relaxation,
    Calculator,
}

/// The panel to show under the picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tab {
    Results,
    StagnationLine,
    Wall,
    Streamline,
    Probe,
    Gauges,
    Residual,
    Guarantees,
}

const KEYS: [&str; 5] = ["case", "compare", "show", "tab", "epsilon"];
const fn picture(kind: PictureKind) -> (&'static str, Show) {
    (kind.name(), Show::Picture(kind))
}

const SHOWS: [(&str, Show); 11] = [
    picture(PictureKind::Flow),
    picture(PictureKind::Waves),
    picture(PictureKind::Error),
    picture(PictureKind::Difference),
    picture(PictureKind::Nose),
    picture(PictureKind::Unrolled),
    ("x-t", Show::SpaceTime),
    ("explorer", Show::Explorer),
    ("grid-study", Show::GridStudy),
    ("relaxation", Show::Relaxation),
    ("calculator", Show::Calculator),
];
const ORDERS: [(&str, Order); 2] = [("first-order", Order::First), ("second-order", Order::Second)];

/// One `KEY = VALUE` line of a set-up.
#[derive(Clone, Copy)]
struct SetupEntry<'a> {
    line: usize,
    key: &'a str,
    value: &'a str,
}

impl Setup {
    /// Tests whether a code block names a case, as a set-up does.
    pub(super) fn resembles(lines: &[Line]) -> bool {
        lines.iter().any(|&line| SetupEntry::read(line).is_ok_and(|entry| same_name(entry.key, KEYS[0])))
    }

    pub(super) fn read(opening: usize, lines: &[Line], folder: &Path) -> Result<Self, LineError> {
        let mut own = [None; KEYS.len()];
        let mut overrides = Vec::new();
        for &line in lines.iter().filter(|(_, line)| !line.trim().is_empty() && !line.trim().starts_with('#')) {
            let entry = SetupEntry::read(line)?;
            match KEYS.iter().position(|key| same_name(key, entry.key)) {
                Some(index) if own[index].replace(entry).is_some() => {
                    return Err(entry.error("is given twice; remove one"));
                }
                Some(_) => {}
                None if entry.key.contains('.') || same_name(entry.key, "title") => overrides.push(entry),
                None => {
                    let message = unknown("key", entry.key, &KEYS) + ", title, and a case's keys, such as solver.cfl";
                    return Err(LineError::new(entry.line, message));
                }
            }
        }
        let [case, compare, show, tab, epsilon] = own;
        let named =
            case.ok_or_else(|| LineError::new(opening, "the set-up has no case; add a line such as `case = sod`"))?;
        let source = locate(named.word(), folder);
        let assignments: Vec<_> = overrides.iter().map(|entry| format!("{}={}", entry.key, entry.value)).collect();
        let case = Case::load_with(&source, &assignments).map_err(|error| {
            let is_at_fault = |assignment: &String| error.place == Some(format!("--set {}", excerpt(assignment)));
            match assignments.iter().rposition(is_at_fault) {
                Some(index) => LineError::new(overrides[index].line, CaseError { place: None, ..error }),
                None => LineError::new(named.line, error),
            }
        })?;
        Ok(Self {
            compare: compare.map(SetupEntry::runs).transpose()?,
            show: show.map_or(Ok(Show::Picture(case.view.show)), |entry| {
                entry.choice_for_case(&SHOWS, |show| show.unmet_requirement(&case))
            })?,
            tab: tab.map(|entry| entry.choice_for_case(&Tab::NAMES, |tab| tab.unmet_requirement(&case))).transpose()?,
            epsilon: epsilon.map(SetupEntry::positive).transpose()?,
            overrides: assignments,
            source,
            case,
        })
    }

    pub(super) fn outline(&self) -> Vec<String> {
        let compare = self.compare.as_ref().map(|compare| match compare {
            Compare::Fluxes(fluxes) => fluxes.iter().map(|flux| flux.name()).collect::<Vec<_>>(),
            Compare::Orders(orders) => orders.iter().map(|order| name_of(order, &ORDERS)).collect(),
            Compare::Limiters(limiters) => limiters.iter().map(|limiter| limiter.name()).collect(),
            Compare::Models(models) => models.iter().map(|model| model.name()).collect(),
            Compare::Sets(sets) => sets.iter().map(|set| set.name()).collect(),
        });
        let values = [
            Some(self.source.clone()),
            compare.map(|names| names.join(", ")),
            Some(name_of(&self.show, &SHOWS).to_owned()),
            self.tab.map(|tab| name_of(&tab, &Tab::NAMES).to_owned()),
            self.epsilon.map(|epsilon| epsilon.to_string()),
        ];
        let own = KEYS.iter().zip(values).filter_map(|(key, value)| Some(format!("{key} = {}", value?)));
        own.chain(self.overrides.iter().map(|assignment| format!("--set {assignment}"))).collect()
    }
}

impl Show {
    /// Returns what this view needs of a case, if the case does not have it.
    fn unmet_requirement(self, case: &Case) -> Option<&'static str> {
        match self {
            Self::Picture(kind) => kind.unmet_requirement(case.is_line()),
            Self::SpaceTime | Self::Relaxation if !case.is_line() || case.solver.is_steady() => {
                Some("a line mesh and an end time")
            }
            Self::GridStudy if case.resolution().is_none() => Some("a generated mesh"),
            _ => None,
        }
    }
}

impl Tab {
    /// Lessons and links outlive releases, so these names must stay.
    pub const NAMES: [(&str, Self); 8] = [
        ("results", Self::Results),
        ("stagnation-line", Self::StagnationLine),
        ("wall", Self::Wall),
        ("streamline", Self::Streamline),
        ("probe", Self::Probe),
        ("gauges", Self::Gauges),
        ("residual", Self::Residual),
        ("guarantees", Self::Guarantees),
    ];

    /// Returns what this panel needs of a case, if the case does not have it.
    fn unmet_requirement(self, case: &Case) -> Option<&'static str> {
        match self {
            Self::StagnationLine | Self::Wall | Self::Probe if case.is_line() => Some("a 2D mesh"),
            Self::Gauges if case.gauges.is_empty() || case.solver.is_steady() => Some("a gauge and an end time"),
            Self::Residual | Self::Streamline if !case.solver.is_steady() => Some("a steady run"),
            _ => None,
        }
    }
}

impl<'a> SetupEntry<'a> {
    fn read((line, text): Line<'a>) -> Result<Self, LineError> {
        let (key, value) = text.split_once(|letter| to_halfwidth(letter) == '=').ok_or_else(|| {
            LineError::new(
                line,
                format!("expected KEY = VALUE on one line, as in `case = sod`, not `{}`", excerpt(text)),
            )
        })?;
        Ok(Self { line, key: key.trim(), value: value.trim() })
    }

    fn error(self, message: impl std::fmt::Display) -> LineError {
        LineError::new(self.line, format!("{}: {message}", self.key))
    }

    /// Returns the value without the comment and the quotes that TOML would allow it.
    fn word(self) -> &'a str {
        unquoted(self.value.split(" # ").next().unwrap_or_default())
    }

    fn choice_for_case<T: Copy>(
        self,
        names: &[(&str, T)],
        unmet_requirement: impl Fn(T) -> Option<&'static str>,
    ) -> Result<T, LineError> {
        let known: Vec<_> = names.iter().map(|(name, _)| name).collect();
        let word = self.word();
        let choice = named(word, names).ok_or_else(|| self.error(unknown("name", word, &known)))?;
        unmet_requirement(choice)
            .map_or(Ok(choice), |needed| Err(self.error(format!("{word} needs a case with {needed}"))))
    }

    fn positive(self) -> Result<f64, LineError> {
        let value = parse_quantity(self.word(), Dimension::Number).map_err(|error| self.error(error))?;
        if value > 0.0 { Ok(value) } else { Err(self.error("must be above 0")) }
    }

    fn runs(self) -> Result<Compare, LineError> {
        fn all<T: Copy + Ord>(words: &[&str], names: &[(&str, T)]) -> Option<Vec<T>> {
            let mut chosen = words.iter().map(|word| named(word, names)).collect::<Option<Vec<T>>>()?;
            chosen.sort();
            chosen.dedup();
            Some(chosen)
        }
        let words: Vec<_> = self.word().trim_end_matches(',').split([',', ';']).map(unquoted).collect();
        let fluxes = Flux::ALL.map(|flux| (flux.name(), flux));
        let limiters = Limiter::ALL.map(|limiter| (limiter.name(), limiter));
        let models = GasModel::ALL.map(|model| (model.name(), model));
        let sets: Vec<_> = BuiltInSet::all().map(|set| (set.name(), set)).collect();
        let known = [
            &fluxes.map(|one| one.0)[..],
            &ORDERS.map(|one| one.0),
            &limiters.map(|one| one.0),
            &models.map(|one| one.0),
            &BuiltInSet::names(),
        ]
        .concat();
        if let Some(unknown_word) = words.iter().find(|word| !known.iter().any(|name| same_name(name, word))) {
            return Err(self.error(unknown("name", unknown_word, &known)));
        }
        (all(&words, &fluxes).map(Compare::Fluxes))
            .or_else(|| all(&words, &ORDERS).map(Compare::Orders))
            .or_else(|| all(&words, &limiters).map(Compare::Limiters))
            .or_else(|| all(&words, &models).map(Compare::Models))
            .or_else(|| all(&words, &sets).map(Compare::Sets))
            .ok_or_else(|| {
                self.error(
                    "takes fluxes, or orders, or limiters, or gas models, or gas sets; set the others in the case",
                )
            })
    }
}

fn unquoted(text: &str) -> &str {
    text.trim_matches(|letter: char| letter.is_whitespace() || "\"'“”„‘’[]".contains(letter))
}

fn named<T: Copy>(word: &str, names: &[(&str, T)]) -> Option<T> {
    names.iter().find(|(name, _)| same_name(name, word)).map(|&(_, item)| item)
}

fn name_of<T: PartialEq>(item: &T, names: &[(&'static str, T)]) -> &'static str {
    names.iter().find(|(_, known)| known == item).map_or("", |(name, _)| name)
}

/// Returns a preset's name, or a path from the lesson's folder. A bare word that is no file stays as it is, so that the
/// error can suggest a preset.
fn locate(name: &str, folder: &Path) -> String {
    let beside = folder.join(name.replace('\\', "/"));
    match Preset::named(name) {
        Some(preset) => preset.name.to_owned(),
        None if files::is_file(&beside) || name.contains(['.', '/', '\\']) => beside.display().to_string(),
        None => name.to_owned(),
    }
}
