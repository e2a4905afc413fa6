//! Reading `[relaxation]` and `[[reaction]]` of a set file.

use super::equation::{Equation, THIRD_BODY};
use super::model::{Control, PairTime, ReactionData, Relaxation};
use super::read_species::{TEMPERATURES, by_species};
use crate::gas::Species;
use crate::gas::arrhenius::Arrhenius;
use crate::input::Dimension;
use crate::input::toml::Result;
use crate::input::toml::entry::{Section, TomlEntry};

const FACTORS: [f64; 2] = [0.0, 1e60];
const REACTION_KEYS: &[&str] =
    &["equation", "A", "n", "theta", "control", "third_body_A", "a_U", "U_star", "constant_backward_below"];

/// The factors on the rate and on the energy of each Marrone–Treanor reaction.
#[derive(Clone, Copy)]
pub struct Depletion {
    rate: f64,
    energy: f64,
}

impl Depletion {
    pub const NONE: Self = Self { rate: 1.0, energy: 1.0 };

    pub fn read(entry: &TomlEntry) -> Result<Self> {
        let section = entry.section(&["rate", "energy"])?;
        let factor =
            |key| Ok(section.optional(key, |entry| entry.bounded(Dimension::Number, [0.0, 1.0]))?.unwrap_or(1.0));
        Ok(Self { rate: factor("rate")?, energy: factor("energy")? })
    }
}

pub fn relaxation(entry: &TomlEntry, own: &[Species], others: &[Species]) -> Result<Vec<Relaxation>> {
    let mut pairs = Vec::new();
    for (molecule, table) in by_species(entry, own, others, |table| Ok(table.clone()))? {
        if molecule.theta_v().is_none() {
            return Err(table.error("this species has no vibrational mode; remove its relaxation times"));
        }
        for (partner, (entry, time)) in by_species(&table, own, others, |entry| Ok((entry.clone(), pair_time(entry)?)))?
        {
            if partner.is_electron() {
                return Err(entry.error("electrons are no partners in relaxation; remove this entry"));
            }
            pairs.push(Relaxation { molecule: molecule.name.clone(), partner: partner.name.clone(), time });
        }
    }
    Ok(pairs)
}

fn pair_time(entry: &TomlEntry) -> Result<PairTime> {
    let section = entry.section(&["A", "B", "low", "high"])?;
    section.exclusive("low", &["A", "B"])?;
    section.exclusive("high", &["A", "B"])?;
    let number = |entry: &TomlEntry| entry.bounded(Dimension::Number, [-1e4, 1e4]);
    let fit = |entry: &TomlEntry| entry.pair("[221, -24.8]", number);
    if let Some(low) = section.optional("low", fit)? {
        return Ok(PairTime { low, high: section.optional("high", fit)? });
    }
    let b = section.required("B", "A and B, or low")?.bounded(Dimension::Number, [-1.0, 1.0])?;
    Ok(PairTime::millikan_white(number(section.required("A", "A and B, or low")?)?, b))
}

pub fn reaction(entry: &TomlEntry, own: &[Species], others: &[Species], depletion: Depletion) -> Result<ReactionData> {
    let section = entry.section(REACTION_KEYS)?;
    let written = section.required("equation", "equation = \"A2 + M = A + A + M\"")?;
    let equation = Equation::parse(&written.text()?, own).map_err(|reason| written.error(reason))?;
    let control = control(&section, &equation, depletion)?;
    // A is given in cm³/mol for each particle beyond the first.
    let order = equation.sides[0].len() + usize::from(equation.has_third_body);
    let scale = 1e-6_f64.powi(order as i32 - 1)
        * if matches!(control, Control::MarroneTreanor { .. }) { depletion.rate } else { 1.0 };
    let factor = |entry: &TomlEntry| Ok(scale * entry.bounded(Dimension::Number, FACTORS)?);
    let third_bodies = section.optional("third_body_A", |entry| {
        if !equation.has_third_body {
            return Err(entry.error(format!("needs a third body {THIRD_BODY} in the equation")));
        }
        Ok(by_species(entry, own, others, factor)?
            .into_iter()
            .map(|(one, factor)| (one.name.clone(), factor))
            .collect())
    })?;
    let or_zero =
        |key, dimension, range| Ok(section.optional(key, |entry| entry.bounded(dimension, range))?.unwrap_or(0.0));
    let [reactants, products] = equation.sides.each_ref().map(|side| side.iter().map(|one| one.name.clone()).collect());
    Ok(ReactionData {
        reactants,
        products,
        factor: factor(section.required("A", "A, in cm, mol and s")?)?,
        rate: Arrhenius {
            constant: 0.0,
            power: or_zero("n", Dimension::Number, [-10.0, 10.0])?,
            theta: or_zero("theta", Dimension::Temperature, [-1e4, TEMPERATURES[1]])?,
        },
        third_bodies: equation.has_third_body.then(|| third_bodies.unwrap_or_default()),
        constant_backward_below: section.optional("constant_backward_below", |entry| match control {
            Control::Translation => entry.bounded(Dimension::Temperature, [100.0, 1e5]),
            _ => Err(entry.error("is for control = \"T\"; remove it")),
        })?,
        control,
    })
}

#[derive(Clone, Copy, PartialEq)]
enum ControlKind {
    Translation,
    Park,
    MarroneTreanor,
}

fn control(section: &Section, equation: &Equation, depletion: Depletion) -> Result<Control> {
    use ControlKind::{MarroneTreanor, Park, Translation};
    let name = |kind| match kind {
        Translation => "T",
        Park => "park",
        MarroneTreanor => "mmt",
    };
    let kind =
        section.optional("control", |entry| entry.choice("control", &[Translation, Park, MarroneTreanor], name))?;
    if let Some(entry) = section.get("a_U").or(section.get("U_star")).filter(|_| kind != Some(MarroneTreanor)) {
        return Err(entry.error("is for control = \"mmt\"; remove it"));
    }
    let Some((kind, entry)) = kind.filter(|&kind| kind != Translation).zip(section.get("control")) else {
        return Ok(Control::Translation);
    };
    let molecule = equation.sides[0][0];
    let [before, after] =
        equation.sides.each_ref().map(|side| side.iter().filter(|one| one.name == molecule.name).count());
    let Some(theta_v) = molecule.theta_v().filter(|_| before == after + 1) else {
        return Err(entry.error("needs a vibrating molecule as the first reactant, of which the reaction uses up one"));
    };
    if kind == Park {
        return Ok(Control::Park);
    }
    if !molecule.excitation.as_ref().is_some_and(|excitation| excitation.is_harmonic()) {
        return Err(entry.error("needs a first reactant with one mode and no levels; use \"park\""));
    }
    // The model takes theta for the energy of dissociation.
    section.required("theta", "theta, in K")?.bounded(Dimension::Temperature, [2.0 * theta_v, TEMPERATURES[1]])?;
    let u_star = section.required("U_star", "U_star, in K")?;
    let inverse_u_star = match u_star.quantity(Dimension::Temperature)? {
        value if value.abs() < 100.0 => return Err(u_star.error("must be at least 100 K from zero")),
        value => value.recip(),
    };
    let a_u = section.required("a_U", "a_U, a number")?.bounded(Dimension::Number, [0.0, 10.0])?;
    Ok(Control::MarroneTreanor { a_u, inverse_u_star, energy_factor: depletion.energy })
}
