//! What the command line takes. The comments here are its help text.

use std::path::PathBuf;
use std::str::FromStr;

use clap::{Args, Parser, Subcommand};

use super::calculator_arguments::{GasArguments, ShockArguments};
use crate::flux::Flux;
use crate::input::{Dimension, InputError, parse_quantity, same_name, unknown};
use crate::simd::Isa;

const EXAMPLES: &str = "\
Examples:
  bowshock lobb-sphere
  bowshock run air-shock-tube --flux hll --out tube.csv --out tube.png
  bowshock run lobb-sphere --set states.freestream.mach=6 --json
  bowshock converge sod --cells 100,200,400
  bowshock shock --gas air11 --altitude \"60 km\" --speed \"8 km/s\"

Exit status: 0 done, 1 the run failed or did not converge, 2 bad input.";

/// A live simulator for teaching nonequilibrium gas dynamics. With no command, it opens the window.
#[derive(Parser)]
#[command(name = "bowshock", version, after_help = EXAMPLES)]
#[command(override_usage = "bowshock [CASE]\n       bowshock <COMMAND> [OPTIONS]")]
pub struct Arguments {
    /// A preset's name, a case file, a saved run, a mesh, a lesson or a link, to open in the window
    pub case: Option<String>,
    #[command(subcommand)]
    pub command: Option<CliCommand>,
    /// How many threads to use; the result does not depend on it [default: all cores]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
    /// The vector instructions to use: portable, avx2, avx512 or neon [default: the widest]
    #[arg(long, global = true, value_name = "NAME", value_parser = instructions)]
    pub instructions: Option<Isa>,
}

#[derive(Subcommand)]
pub enum CliCommand {
    /// List the presets, or print one as a case file
    Presets {
        /// The preset to print
        name: Option<String>,
    },
    /// List the gas sets, or print one as a file to edit
    Gases {
        /// The set to print
        name: Option<PathBuf>,
    },
    /// Give the composition and the properties of a gas in equilibrium
    Equilibrium(GasArguments),
    /// Give the frozen, vibrating and equilibrium states behind a shock, and behind its reflection
    Shock(ShockArguments),
    /// Solve a case, or continue a saved run, with no window
    Run(RunArguments),
    /// Validate a case, and describe its gas, states and mesh; also takes a mesh, a table, a gas set or a lesson
    Check(OneCase),
    /// Print a link that opens a case in a browser; BOWSHOCK_SITE gives the address of the site
    Link(OneCase),
    /// Solve on several grids, and give the errors or stand-offs with their observed order
    Converge(ConvergeArguments),
    /// Solve for several values of one key, and give a result for each as CSV
    Sweep(SweepArguments),
    /// Write a lesson, with the figure of each step, as one page to print
    Handout {
        /// A lesson's number or name, such as 13 or nozzle, or a lesson file
        lesson: PathBuf,
        /// The page to write
        #[arg(long, value_name = "FILE.html")]
        out: PathBuf,
        /// Leave room for the explanations, in place of them
        #[arg(long)]
        no_answers: bool,
    },
    /// Redraw the figures of the paper by Marmignon, Naddei and Renac
    Figures {
        /// The folder for the PNG, SVG and CSV files; it is made if need be
        dir: PathBuf,
        /// Use the coarse grids only
        #[arg(long)]
        quick: bool,
    },
}

#[derive(Args)]
pub struct CaseArguments {
    /// A preset's name, a file's path or a link
    pub case: PathBuf,
    /// Override any key of the case, as TOML: mesh.cells=[40,40]; KEY=none removes it; repeatable
    #[arg(long = "set", value_name = "KEY=VALUE")]
    overrides: Vec<String>,
    /// Print one JSON object on standard output, and nothing else there
    #[arg(long)]
    pub json: bool,
}

impl CaseArguments {
    pub fn overrides(&self) -> Vec<&str> {
        self.overrides.iter().map(String::as_str).collect()
    }
}

#[derive(Args)]
pub struct OneCase {
    #[command(flatten)]
    pub common: CaseArguments,
    /// Short for --set solver.flux=F: god, hll, rel, rel-hll, hllc, rusanov, van-leer, ausm+, roe-pg or hll-pg
    #[arg(long, value_name = "F", value_parser = flux)]
    flux: Option<Flux>,
}

impl OneCase {
    /// Calls `open` with every override, the flux included.
    pub fn with_overrides<T>(&self, open: impl FnOnce(&[&str]) -> T) -> T {
        let flux = self.flux.map(|flux| format!("solver.flux={}", flux.name()));
        open(&self.common.overrides().into_iter().chain(flux.as_deref()).collect::<Vec<_>>())
    }
}

#[derive(Args)]
pub struct RunArguments {
    #[command(flatten)]
    pub case: OneCase,
    /// Write the result, by extension: .csv, .vtu, .png, .svg, .gif or .bowshock; repeatable
    #[arg(long = "out", value_name = "FILE")]
    pub outputs: Vec<PathBuf>,
    /// Write the state at each gauge of the case, at every step
    #[arg(long, value_name = "FILE.csv")]
    pub history: Option<PathBuf>,
}

#[derive(Args)]
pub struct StudyArguments {
    #[command(flatten)]
    pub common: CaseArguments,
    /// The fluxes to compare [default: the case's own]
    #[arg(long = "flux", value_name = "F,F", value_delimiter = ',', value_parser = flux)]
    pub fluxes: Vec<Flux>,
    /// Write the results, by extension: .csv, .png or .svg; repeatable
    #[arg(long = "out", value_name = "FILE")]
    pub outputs: Vec<PathBuf>,
}

#[derive(Args)]
pub struct ConvergeArguments {
    #[command(flatten)]
    pub study: StudyArguments,
    /// The grids: cells of a line or a body, or the first count of a box or a sphere [default: around the case's own]
    #[arg(long, value_name = "A,B,C", value_delimiter = ',', value_parser = count)]
    pub cells: Vec<usize>,
}

#[derive(Args)]
pub struct SweepArguments {
    #[command(flatten)]
    pub study: StudyArguments,
    /// The key to vary, as --set spells it: states.freestream.mach
    #[arg(long, value_name = "KEY")]
    pub vary: String,
    /// Its values, in SI units
    #[arg(long, value_name = "A,B,C", value_delimiter = ',', value_parser = number, allow_hyphen_values = true)]
    #[arg(required_unless_present = "from", conflicts_with_all = ["from", "to", "count", "log"])]
    pub values: Vec<f64>,
    /// The first value of a range
    #[arg(long, value_name = "A", value_parser = number, allow_hyphen_values = true, requires = "to")]
    pub from: Option<f64>,
    /// The last value of the range
    #[arg(long, value_name = "B", value_parser = number, allow_hyphen_values = true)]
    pub to: Option<f64>,
    /// How many values the range has
    #[arg(long, value_name = "N", default_value_t = 9, value_parser = clap::value_parser!(u32).range(2..=10_000))]
    pub count: u32,
    /// Space the range by equal factors
    #[arg(long)]
    pub log: bool,
    /// What to measure: error, standoff, stagnation-pressure, wall-pressure, peak-temperature or steps [default: the first that applies]
    #[arg(long, value_name = "NAME")]
    pub result: Option<String>,
    /// Solve only the I-th of N parts of the values, counted from 1, to spread a sweep over machines
    #[arg(long, value_name = "I/N", default_value = "1/1")]
    pub part: SweepPart,
}

#[derive(Clone, Copy)]
pub struct SweepPart {
    pub number: usize,
    pub of: usize,
}

impl FromStr for SweepPart {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let part = text
            .split_once('/')
            .and_then(|(number, of)| Some(Self { number: number.parse().ok()?, of: of.parse().ok()? }));
        part.filter(|part| (1..=part.of).contains(&part.number)).ok_or("expected I/N with I from 1 to N, as in 2/8")
    }
}

fn flux(name: &str) -> Result<Flux, String> {
    let found = Flux::ALL.into_iter().find(|flux| same_name(flux.name(), name));
    found.ok_or_else(|| unknown("flux", name, &Flux::ALL.map(Flux::name)))
}

fn number(text: &str) -> Result<f64, InputError> {
    parse_quantity(text, Dimension::Number)
}

fn count(text: &str) -> Result<usize, &'static str> {
    let whole = number(text).ok().filter(|count| *count >= 1.0 && count.fract() == 0.0);
    whole.map(|count| count as usize).ok_or("expected a positive whole number")
}

fn instructions(name: &str) -> Result<Isa, String> {
    let names: Vec<_> = Isa::available().map(Isa::name).collect();
    Isa::available().find(|isa| same_name(isa.name(), name)).ok_or(format!("this machine has {}", names.join(", ")))
}
