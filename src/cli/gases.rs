//! `bowshock gases`, and the description of a set file that `bowshock check` gives.

use std::path::Path;

use super::description::{Description, group, value};
use super::terminal::print;
use crate::case::SetSpec;
use crate::gas::{BuiltInSet, GasSet, Species};
use crate::run::Error;

pub fn gases(name: Option<&Path>) -> Result<(), Error> {
    if let Some(name) = name {
        return print(&SetSpec::load(name).map_err(Error::bad_input)?.set().text);
    }
    let entry = |set: BuiltInSet| {
        let set = set.set();
        let caveat = set.caveat.as_ref().map_or(String::new(), |caveat| format!("  Caveat: {caveat}\n"));
        let GasSet { name, description, source, leaves_out, .. } = &**set;
        format!(
            "{name}  {description}\n  Species: {}\n  Source: {source}\n  Leaves out: {leaves_out}\n{caveat}",
            species(set)
        )
    };
    print(&BuiltInSet::all().map(entry).collect::<Vec<_>>().join("\n"))
}

fn species(set: &GasSet) -> String {
    set.species.iter().map(|one| one.name.as_str()).collect::<Vec<_>>().join(" ")
}

pub fn describe_set(set: &GasSet) -> Description {
    let molar_mass = |one: &Species| (one.name.clone(), group([("molar_mass", value(one.molar_mass()))]));
    group([
        ("name", value(set.name.as_str())),
        ("species", group(set.species.iter().map(molar_mass))),
        ("relaxation_pairs", value(set.relaxation.len())),
        ("reactions", value(set.reactions.len())),
    ])
}
