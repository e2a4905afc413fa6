//! What `bowshock equilibrium` and `bowshock shock` take. The comments here are their help text.

use std::path::PathBuf;

use clap::Args;

use crate::input::{Dimension, InputError, excerpt, parse_quantity, same_name};

#[derive(Args)]
pub struct GasArguments {
    /// A gas set's name, as `bowshock gases` lists them, or a set file
    #[arg(long, value_name = "SET", default_value = "air5")]
    pub gas: PathBuf,
    /// In K, or with a unit
    #[arg(long, short = 'T', value_name = "T", value_parser = quantity(Dimension::Temperature), allow_hyphen_values = true)]
    pub temperature: Option<f64>,
    /// In Pa, or with a unit: "1 atm"
    #[arg(long, short = 'p', value_name = "P", value_parser = quantity(Dimension::Pressure), allow_hyphen_values = true)]
    pub pressure: Option<f64>,
    /// In kg/m³, or with a unit; in place of the pressure or the temperature
    #[arg(long, value_name = "RHO", value_parser = quantity(Dimension::Density), allow_hyphen_values = true)]
    pub density: Option<f64>,
    /// Take the pressure and the temperature from the 1976 standard atmosphere: "60 km"
    #[arg(long, value_name = "Z", value_parser = quantity(Dimension::Length), allow_hyphen_values = true)]
    #[arg(conflicts_with_all = ["temperature", "pressure", "density"])]
    pub altitude: Option<f64>,
    /// Parts of any total: N2=79,O2=21 [default: the set's own]
    #[arg(long, value_name = "NAME=X,…", value_parser = fractions)]
    pub mole_fractions: Option<Fractions>,
    /// The same by mass
    #[arg(long, value_name = "NAME=Y,…", value_parser = fractions, conflicts_with = "mole_fractions")]
    pub mass_fractions: Option<Fractions>,
    /// Print one JSON object on standard output, and nothing else there
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct ShockArguments {
    #[command(flatten)]
    pub ahead: GasArguments,
    /// The speed of the shock into the gas at rest, or that of the stream that meets it: "8 km/s"
    #[arg(long, value_name = "W", value_parser = quantity(Dimension::Speed), allow_hyphen_values = true)]
    #[arg(required_unless_present = "mach", conflicts_with = "mach")]
    pub speed: Option<f64>,
    /// That speed over the frozen speed of sound ahead
    #[arg(long, value_name = "M", value_parser = quantity(Dimension::Number), allow_hyphen_values = true)]
    pub mach: Option<f64>,
    /// Give the weak oblique shock that turns the stream by this angle, in degrees
    #[arg(long, value_name = "ANGLE", value_parser = quantity(Dimension::Angle), allow_hyphen_values = true)]
    pub deflection: Option<f64>,
}

#[derive(Clone)]
pub struct Fractions(pub Vec<(String, f64)>);

fn quantity(dimension: Dimension) -> impl Fn(&str) -> Result<f64, InputError> + Clone {
    move |text| parse_quantity(text, dimension)
}

/// Takes `N2=79,O2=21`, `N2:0.79 O2:0.21` and a case file's `{ N2 = 0.79, O2 = 0.21 }`. A lone name is a pure gas.
fn fractions(text: &str) -> Result<Fractions, String> {
    let spaced = text.replace(['=', ':'], " = ").replace(['{', '}', ',', ';', '"', '\''], " ");
    let words: Vec<&str> = spaced.split_whitespace().collect();
    if let [name] = words[..] {
        return Ok(Fractions(vec![(name.to_owned(), 1.0)]));
    }
    let mut fractions: Vec<(String, f64)> = Vec::new();
    for entry in words.chunks(3) {
        let [name, "=", amount] = entry else {
            return Err("expected NAME=AMOUNT for each species, as in N2=79,O2=21".to_owned());
        };
        if fractions.iter().any(|(known, _)| same_name(known, name)) {
            return Err(format!("{} is given twice; keep one", excerpt(name)));
        }
        fractions
            .push(((*name).to_owned(), parse_quantity(amount, Dimension::Number).map_err(|error| error.to_string())?));
    }
    Ok(Fractions(fractions))
}
