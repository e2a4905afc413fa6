use super::*;
use crate::gas::testing::{assert_near, whole_set};
use crate::gas::{Equilibrium, Gas, GasModel, Kinetics, Species};
use crate::input::mutation;

fn edited(set: &str, from: &str, to: &str) -> (String, usize) {
    let text = BuiltInSet::named(set).unwrap().text();
    let line = 1 + text[..text.find(from).unwrap()].matches('\n').count();
    (text.replacen(from, to, 1), line)
}

#[test]
fn every_set_says_what_it_is_and_agrees_with_the_inert_species() {
    for set in BuiltInSet::all() {
        let read = set.set();
        assert_eq!(read.name, set.name());
        assert!([&read.description, &read.source, &read.leaves_out].iter().all(|text| !text.is_empty()));
        for (own, inert) in inert_species().iter().filter_map(|inert| Some((read.find(&inert.name)?, inert))) {
            let constants = |one: &Species| (one.gas_constant, one.formation_enthalpy, one.theta_v());
            assert_eq!(constants(own), constants(inert), "{} in {}", own.name, read.name);
        }
    }
    assert!(BuiltInSet::named("air5-mmt").unwrap().set().caveat.is_some());
}

#[test]
fn a_mistake_is_refused_with_its_line() {
    for (set, from, to, reason) in [
        (
            "air5",
            "\"N2 + M = N + N + M\"",
            "\"N2 + M = N + O + M\"",
            "the element N has 2 on the left and 1 on the right",
        ),
        ("air5", "\"N2 + M = N + N + M\"", "\"N2 + M = N + N\"", "once on each side"),
        ("air5", "\"N2 + M = N + N + M\"", "\"N2 + M => 2 N + M\"", "runs both ways"),
        ("air5", "\"N2 + O = NO + N\"", "\"N2 + Q = NO + N\"", "unknown species \"Q\""),
        ("air5", "\"N2 + O = NO + N\"", "\"N2 + O = O + N2\"", "the same species on both sides"),
        ("air5", "\"N2 + O = NO + N\"", "\"2 N2 = 4 N\"", "from 1 to 3 particles"),
        ("air11", "\"N + O = NO+ + e-\"", "\"N + O = NO+\"", "the charge is 0 on the left and 1 on the right"),
        ("air5", "90767 J/mol", "90767 J/kg", "unknown unit \"J/kg\""),
        ("air5", "\"14.0067 g/mol\"", "14.0067", "a bare number is in kg/mol"),
        ("air5", "atoms = { N = 2 }", "atoms = { Xe = 2 }", "unknown element \"Xe\""),
        ("air5", "[[1, 3395]]", "[[1, -3395]]", "must be from 1"),
        ("air5", "[[1, 3395]]", "[1, 3395]", "a list of [degeneracy"),
        ("air5", "{ N = 3e22", "{ Z = 3e22", "unknown species \"Z\""),
        ("air5", "A = 7e21", "A = -7e21", "cannot be negative"),
        ("air5", "\ncontrol = \"park\"", "\ncontrol = \"parc\"", "did you mean \"park\""),
        ("air5", "format = 1", "format = 2", "needs an update"),
        ("air11", "charge = 1", "charge = -1", "for the electron"),
        ("air5-mmt", "U_star = 265482", "U_star = 0", "from zero"),
    ] {
        let (text, line) = edited(set, from, to);
        let error = GasSet::parse(&text, "mine.toml").unwrap_err().to_string();
        let place = format!("mine.toml, line {}:", line + usize::from(from.starts_with('\n')));
        assert!(error.starts_with(&place) && error.contains(reason), "{place} {error}");
    }
}

#[test]
fn a_set_is_read_as_people_type_it() {
    for (set, from, to) in [
        ("air5", "\"N2 + M = N + N + M\"", "“n2+M ⇌ 2N+m”"),
        ("air5", "\"90767 J/mol\"", "90.767 kJ/mol"),
        ("air5", "theta = 113200", "Theta = \"113200 K\""),
        ("air11", "\"N+ + N2 = N2+ + N\"", "\"N++N₂<=>N₂⁺+N\""),
        ("air11", "[species.\"N2+\"]", "[species.N2+]"),
        ("air11", "\"N+\" = 3e22", "N+ = 3e22"),
    ] {
        let (text, _) = edited(set, from, to);
        let read = GasSet::parse(&text.replace('\n', "\r\n"), "mine.toml").unwrap();
        let original = BuiltInSet::named(set).unwrap().set();
        assert!(read.species == original.species && read.reactions == original.reactions, "{to}");
    }
}

#[test]
fn a_damaged_set_is_refused_or_harmless() {
    for set in ["air11", "air5-mmt"] {
        mutation::fuzz(BuiltInSet::named(set).unwrap().text().as_bytes(), 300, |bytes| {
            let Ok(set) = GasSet::parse(&String::from_utf8_lossy(bytes), "mine.toml") else { return false };
            let gas = Gas::new(set.clone().into(), set.species, true);
            let mut fractions = vec![1.0 / gas.species().len() as f64; gas.species().len()];
            gas.neutralise(&mut fractions);
            let cell = gas.conserved(&gas.thermal_state(0.01, 8000.0, fractions));
            let rates =
                Kinetics::new(&gas, GasModel::Reacting, 1.0).map_or(cell.clone(), |kinetics| kinetics.rates(&cell));
            assert_eq!((rates.len(), Equilibrium::chemical(&gas).at_energy(&cell).len()), (cell.len(), cell.len()));
            true
        });
    }
}

#[test]
fn each_energy_gives_its_temperature_back() {
    for gas in [whole_set("air11"), whole_set("co2")] {
        for molecule in gas.molecules() {
            assert_eq!(molecule.temperature(0.0), 0.0);
            for temperature in (0..=60).map(|k| 100.0 * 10_f64.powf(f64::from(k) / 20.0)) {
                let energy = molecule.energy(temperature);
                assert_near(molecule.temperature(energy), temperature, 1e-11);
                let excitation = &molecule.excitation;
                if let Some(table) = excitation.lowest_mode().and_then(|_| excitation.inverse_table()) {
                    let u = (molecule.quantum() / energy).ln_1p();
                    assert_near(excitation.lowest() / (u * table.at(u.ln())[0]), temperature, 1e-7);
                }
            }
        }
    }
}
