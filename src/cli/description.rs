//! A tree of named values, which prints as text or as JSON.

use serde_json::{Map, Value};

use crate::input::{excerpt, format_shortest};

/// The unit of each described quantity that has one.
const UNITS: [(&str, &str); 13] = [
    ("molar_mass", "kg/mol"),
    ("gas_constant", "J/(kg K)"),
    ("theta_v", "K"),
    ("rho", "kg/m³"),
    ("p", "Pa"),
    ("T", "K"),
    ("Tv", "K"),
    ("u", "m/s"),
    ("v", "m/s"),
    ("x", "m"),
    ("y", "m"),
    ("end_time", "s"),
    ("time_step", "s"),
];

/// Named values in order. The same tree is printed as text or as JSON.
pub enum Description {
    Value(Value),
    Group(Vec<(String, Description)>),
}

pub fn value(value: impl Into<Value>) -> Description {
    Description::Value(value.into())
}

pub fn group<N: Into<String>>(members: impl IntoIterator<Item = (N, Description)>) -> Description {
    let given = members.into_iter().filter(|(_, node)| !matches!(node, Description::Value(Value::Null)));
    Description::Group(given.map(|(name, node)| (name.into(), node)).collect())
}

impl Description {
    pub fn json(&self) -> Value {
        match self {
            Self::Value(value) => value.clone(),
            Self::Group(members) => {
                members.iter().map(|(name, node)| (name.clone(), node.json())).collect::<Map<_, _>>().into()
            }
        }
    }

    /// Formats the description as one line, unless it has groups inside.
    fn on_one_line(&self, name: &str) -> Option<String> {
        match self {
            Self::Value(value) => Some(format!("{} {}", readable(value), unit_of(name)).trim_end().to_owned()),
            Self::Group(members) => {
                let member = |(own, node): &(String, Self)| match node {
                    Self::Value(_) => {
                        Some(format!("{own} = {}", node.on_one_line(if name == "Tv" { name } else { own })?))
                    }
                    Self::Group(_) => None,
                };
                members.iter().map(member).collect::<Option<Vec<_>>>().map(|parts| parts.join(", "))
            }
        }
    }

    pub fn text(&self, depth: usize) -> String {
        let Self::Group(members) = self else { return String::new() };
        let indent = "  ".repeat(depth);
        let width = members.iter().map(|(name, _)| name.chars().count()).max().unwrap_or(0);
        let member = |(name, node): &(String, Self)| match node.on_one_line(name) {
            Some(line) if line.is_empty() => line,
            Some(line) => format!("{indent}{name:width$}  {line}\n"),
            None => format!("{indent}{name}\n{}", node.text(depth + 1)),
        };
        members.iter().map(member).collect()
    }
}

fn unit_of(name: &str) -> &'static str {
    UNITS.iter().find(|(known, _)| *known == name).map_or("", |(_, unit)| unit)
}

fn readable(value: &Value) -> String {
    match value {
        Value::String(text) => excerpt(text),
        Value::Array(ends) => ends.iter().map(readable).collect::<Vec<_>>().join(" to "),
        Value::Number(number) if let Some(real) = number.as_f64().filter(|_| number.is_f64()) => {
            format_shortest(format!("{real:.6e}").parse().unwrap_or(real))
        }
        other => other.to_string(),
    }
}
