//! Reading `[elements]` and `[species]` of a set file.

use std::sync::Arc;

use super::equation::THIRD_BODY;
use crate::gas::elements::MAX_ELEMENTS;
use crate::gas::excitation::Term;
use crate::gas::species::{Rotation, Structure};
use crate::gas::{Excitation, GAS_CONSTANT, Species};
use crate::input::toml::Result;
use crate::input::toml::bounds::{check_name, within};
use crate::input::toml::entry::TomlEntry;
use crate::input::{Dimension, same_name, unknown};

const MAX_SPECIES: usize = 32;
const MAX_ATOMS: usize = 50;
const MAX_MODES: usize = 30;
const MAX_LEVELS: usize = 100;
/// kg/mol.
const ELECTRON_MOLAR_MASS: f64 = 5.485_799_03e-7;

pub const TEMPERATURES: [f64; 2] = [1e-3, 1e7];
pub const CROSS_SECTIONS: [f64; 2] = [1e-30, 1e-15];

const KEYS: &[&str] =
    &["atoms", "charge", "formation_enthalpy", "rotation", "modes", "degeneracy", "levels", "cross_section"];

/// `cross_section` is that of the set.
pub fn species(elements: &TomlEntry, listed: &TomlEntry, cross_section: Option<f64>) -> Result<Vec<Species>> {
    let mass = |(name, entry): &(&str, TomlEntry)| {
        let mass = entry.molar_mass()?;
        within(&entry.path, mass, [1e-4, 1.0]).map(|()| ((*name).to_owned(), mass))
    };
    let masses: Vec<(String, f64)> = elements.named()?.iter().map(mass).collect::<Result<_>>()?;
    if masses.len() > MAX_ELEMENTS {
        return Err(elements.error(format!("the limit is {MAX_ELEMENTS} elements")));
    }
    let entries = listed.named()?;
    if !(1..=MAX_SPECIES).contains(&entries.len()) {
        return Err(listed.error(format!("a set needs at least 1 species, and the limit is {MAX_SPECIES}")));
    }
    let species: Vec<Species> =
        entries.iter().map(|(name, entry)| one_species(name, entry, &masses, cross_section)).collect::<Result<_>>()?;
    let mut electrons = species.iter().zip(&entries).filter(|(one, _)| one.is_electron());
    match (electrons.next(), electrons.next(), species.iter().position(|one| one.charge() > 0)) {
        (_, Some((_, (_, second))), _) => Err(second.error("is a second electron; keep one")),
        (None, _, Some(ion)) => {
            Err(entries[ion].1.error("an ion needs electrons; add a species with charge = -1 and no atoms"))
        }
        _ => Ok(species),
    }
}

fn one_species(
    name: &str,
    entry: &TomlEntry,
    masses: &[(String, f64)],
    set_cross_section: Option<f64>,
) -> Result<Species> {
    check_name(&entry.path, name, std::iter::empty())?;
    let stem = name.trim_end_matches('+');
    let is_plain = stem.chars().all(|letter| letter.is_alphanumeric() || "()-_*".contains(letter));
    if !stem.starts_with(char::is_alphabetic) || !is_plain || same_name(name, THIRD_BODY) {
        return Err(entry.error(format!(
            "cannot stand in an equation; a name starts with a letter, has no space or comma, has + only at its end, \
             and is not {THIRD_BODY}"
        )));
    }
    let section = entry.section(KEYS)?;
    let mut atoms = section.optional("atoms", |entry| atoms(entry, masses))?.unwrap_or_default();
    atoms.sort_by(|a, b| a.0.cmp(&b.0));
    let count: u32 = atoms.iter().map(|(_, count)| count).sum();
    let charge = section.optional("charge", |entry| match entry.number()? {
        -1.0 if count == 0 => Ok(-1),
        charge if count > 0 && (0.0..=10.0).contains(&charge) && charge.fract() == 0.0 => Ok(charge as i32),
        _ => Err(entry.error("must be a whole number from 0 to 10, or -1 for the electron, which has no atoms")),
    })?;
    if count == 0 && charge.is_none() {
        return Err(entry.error("has no atoms; add them, as in atoms = { A = 2 }"));
    }
    for key in ["rotation", "modes"] {
        section
            .optional(key, |entry| if count > 1 { Ok(()) } else { Err(entry.error("is for a molecule; remove it")) })?;
    }
    let example = "rotation = { shape = \"linear\", theta = 2.9, symmetry = 2 }";
    let rotation = (count > 1).then(|| rotation(section.required("rotation", example)?)).transpose()?;
    let degeneracy =
        section.optional("degeneracy", |entry| entry.bounded(Dimension::Number, [1.0, 1e6]))?.unwrap_or(1.0);
    let modes = section.optional("modes", |entry| terms(entry, MAX_MODES, |entry| whole(entry, 20).map(f64::from)))?;
    let relative = |entry: &TomlEntry| Ok(entry.bounded(Dimension::Number, [1.0, 1e6])? / degeneracy);
    let levels = section.optional("levels", |entry| terms(entry, MAX_LEVELS, relative))?;
    let excitation = Excitation::new(modes.unwrap_or_default(), levels.unwrap_or_default());
    let cross_section = section.optional("cross_section", |entry| entry.bounded(Dimension::Number, CROSS_SECTIONS))?;
    if excitation.as_ref().is_some_and(|own| own.lowest_mode().is_none())
        && cross_section.or(set_cross_section).is_none()
    {
        return Err(entry.error("levels without a mode relax by collisions alone; add a cross_section, such as 3e-21"));
    }

    let charge = charge.unwrap_or(0);
    let mass_of = |element: &str| masses.iter().find(|(name, _)| name == element).map_or(0.0, |(_, mass)| *mass);
    let molar_mass = atoms.iter().map(|(element, count)| f64::from(*count) * mass_of(element)).sum::<f64>()
        - f64::from(charge) * ELECTRON_MOLAR_MASS;
    let formation =
        section.optional("formation_enthalpy", |entry| entry.bounded(Dimension::MolarEnergy, [-1e8, 1e8]))?;
    let gas_constant = GAS_CONSTANT / molar_mass;
    Ok(Species {
        name: name.to_owned(),
        gas_constant,
        heat_capacity: (1.5 + rotation.map_or(0.0, Rotation::heat_capacity)) * gas_constant,
        formation_enthalpy: formation.unwrap_or(0.0) / molar_mass,
        excitation: excitation.map(Arc::new),
        structure: Some(Structure { atoms, charge, rotation, degeneracy, cross_section }),
    })
}

fn whole(entry: &TomlEntry, max: usize) -> Result<u32> {
    let count = entry.count()?;
    within(&entry.path, count as f64, [1.0, max as f64]).map(|()| count as u32)
}

fn atoms(entry: &TomlEntry, masses: &[(String, f64)]) -> Result<Vec<(String, u32)>> {
    let names: Vec<_> = masses.iter().map(|(name, _)| name).collect();
    let element = |(name, entry): &(&str, TomlEntry)| match names.iter().find(|known| same_name(known, name)) {
        Some(&known) => Ok((known.clone(), whole(entry, MAX_ATOMS)?)),
        None => Err(entry.error(unknown("element", name, &names) + ", or one added under [elements]")),
    };
    entry.named()?.iter().map(element).collect()
}

fn rotation(entry: &TomlEntry) -> Result<Rotation> {
    let section = entry.section(&["shape", "theta", "symmetry"])?;
    let shape = |is_linear| if is_linear { "linear" } else { "nonlinear" };
    Ok(Rotation {
        is_linear: section.required("shape", "shape = \"linear\" or \"nonlinear\"")?.choice(
            "shape",
            &[true, false],
            shape,
        )?,
        theta: section.required("theta", "theta, in K")?.bounded(Dimension::Temperature, TEMPERATURES)?,
        symmetry: section.optional("symmetry", |entry| whole(entry, 120))?.map_or(1.0, f64::from),
    })
}

fn terms(entry: &TomlEntry, max: usize, degeneracy: impl Fn(&TomlEntry) -> Result<f64>) -> Result<Vec<Term>> {
    let listed = entry.list();
    if listed.len() > max {
        return Err(entry.error(format!("has {} entries; the limit is {max}", listed.len())));
    }
    let term = |pair: &TomlEntry| match &pair.list()[..] {
        [first, second] => {
            Ok(Term { degeneracy: degeneracy(first)?, theta: second.bounded(Dimension::Temperature, [1.0, 1e7])? })
        }
        _ => Err(pair.expected("a list of [degeneracy, θ in K], as in [[1, 3395]]")),
    };
    listed.iter().map(term).collect()
}

/// Reads a table whose keys are species of the set, or of `others`.
pub fn by_species<'a, 'e, T>(
    entry: &TomlEntry<'e>,
    own: &'a [Species],
    others: &'a [Species],
    read: impl Fn(&TomlEntry<'e>) -> Result<T>,
) -> Result<Vec<(&'a Species, T)>> {
    let member =
        |(name, entry): &(&str, TomlEntry<'e>)| match own.iter().chain(others).find(|one| same_name(&one.name, name)) {
            Some(found) => Ok((found, read(entry)?)),
            None => Err(entry.error(unknown("species", name, &own.iter().map(|one| &one.name).collect::<Vec<_>>()))),
        };
    entry.named()?.iter().map(member).collect()
}
