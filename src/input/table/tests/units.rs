//! Units in names, in rows of their own and beside the numbers.

use super::{assert_read, assert_refused, read};
use crate::input::Dimension::{self, *};

/// Returns what 2 becomes under this name, and the table's notes.
fn convert(name: &str, dimension: Dimension) -> (f64, String) {
    let table = read(&format!("i;\"{name}\"\n1;2\n"));
    (table.columns[1].si(dimension)[0].unwrap(), table.notes.concat())
}

#[test]
fn a_unit_is_found_however_a_name_holds_it() {
    let long = format!("{} (kPa)", "very long ".repeat(30));
    let names = [
        ("p (kN/m²)", Pressure, 2e3),
        ("p [kN m^-2]", Pressure, 2e3),
        ("p (10^5 Pa)", Pressure, 2e5),
        ("p (kPa) at the wall", Pressure, 2e3),
        ("p (kPa) (mean)", Pressure, 2e3),
        ("p (static, kPa)", Pressure, 2e3),
        ("p(x), kPa", Pressure, 2e3),
        ("p_kN_m2", Pressure, 2e3),
        ("p.kPa.", Pressure, 2e3),
        (&long, Pressure, 2e3),
        ("kPa", Pressure, 2e3),
        ("g/cm3", Density, 2e3),
        ("km/s", Speed, 2e3),
        ("x/mm", Length, 2e-3),
        ("x in mm", Length, 2e-3),
        ("x_s_mm", Length, 2e-3),
        ("x_mm_", Length, 2e-3),
        ("x（mm）", Length, 2e-3),
        ("x_in", Length, 0.0508),
        ("u_km_per_s", Speed, 2e3),
        ("rho g cm-3", Density, 2e3),
        ("cp, kJ/(kg K)", GasConstant, 2e3),
        ("T / °C", Temperature, 275.15),
        ("T/C", Temperature, 275.15),
        ("Y %", Number, 0.02),
    ];
    for (name, dimension, value) in names {
        assert_eq!(convert(name, dimension), (value, String::new()), "{name}");
    }
}

#[test]
fn a_subscript_or_a_ratio_is_no_unit() {
    let names = [
        ("x_c (m)", Length),
        ("x_m m", Length),
        ("T_c", Temperature),
        ("p/p_atm", Pressure),
        ("x/C", Length),
        ("Y_N2", Number),
        ("p_in", Pressure),
        ("M (-)", Number),
    ];
    for (name, dimension) in names {
        assert_eq!(convert(name, dimension), (2.0, String::new()), "{name}");
        assert!(!read(&format!("i;{name}\n1;2\n")).columns[1].measures_other_than(dimension), "{name}");
    }
}

#[test]
fn a_unit_that_is_not_applied_gets_a_note() {
    let names = [
        ("p (stone/acre)", "\"stone/acre\""),
        ("p, psig", "\"psig\""),
        ("p_psig", "\"psig\""),
        ("p (mpa)", "\"mpa\""),
        ("T(r)", "\"r\""),
        ("T_C", "write (°C)"),
        ("p × 10⁻³ (Pa)", "factor"),
    ];
    for (name, phrase) in names {
        let (value, notes) = convert(name, if name.starts_with('T') { Temperature } else { Pressure });
        assert!(value == 2.0 && notes.contains(phrase), "{name}: {value} {notes}");
    }
    let speed = &read("t,u (km/s)\n1,2\n").columns[1];
    assert_eq!(speed.si(Time), [Some(2.0)]);
    assert!(speed.measures_other_than(Time));
    assert_read(&[
        ("# lengths are in mm\n# x y\n1 5\n", "x: 1 | y: 5", &["unit in line 1"]),
        ("# x (mm) p (bar) T (K)\n1 5\n", "column 1: 1 | column 2: 5", &["unit in line 1"]),
        ("x M p\nmm bar\n1 5 7\n", "x: 1 | M: 5 | p: 7", &["line 2"]),
        ("x,p\nmm,stone\n1,5\n", "x (mm): 1 | p (stone): 5", &["\"stone\""]),
        ("x,p\nfurlong,stone\n1,5\n", "furlong: 1 | stone: 5", &["line 1"]),
    ]);
}

#[test]
fn units_beside_the_numbers_go_to_the_name() {
    assert_read(&[
        ("x p\n1 mm 5 kPa\n2 mm 6 kPa\n", "x (mm): 1 2 | p (kPa): 5 6", &[]),
        ("x,unit,p,unit\n1,mm,5,kPa\n2,\",6,\"\n", "x (mm): 1 2 | p (kPa): 5 6", &[]),
        ("x (mm),Y\n1 mm,5%\n", "x (mm): 1 | Y (%): 5", &[]),
    ]);
    assert_refused(&[
        ("x p\n1 mm 5\n2 cm 6\n", "lines 2 and 3 give \"x\" in different units"),
        ("x (cm),p\n1 mm,5\n", "line 2 gives \"x (cm)\" in mm"),
    ]);
}
