//! `bowshock link`, which prints the address that opens a case.

use serde_json::{Value, json};

use super::arguments::OneCase;
use super::terminal::{print, print_json};
use crate::case::Preset;
use crate::link::{Link, LinkedCase, site_address};
use crate::run::{Error, open_case};

pub fn print_link(arguments: &OneCase) -> Result<(), Error> {
    let name = &arguments.common.case;
    let case = arguments.with_overrides(|overrides| open_case(name, overrides))?;
    let link = match name.to_str().and_then(Preset::named) {
        Some(preset) if preset.case() == case => Link::Preset(preset),
        preset => Link::Case(Box::new(LinkedCase { case, preset, window: Value::Null })),
    };
    let address = site_address() + &link.fragment().map_err(Error::bad_input)?;
    if arguments.common.json { print_json(&json!({ "link": address })) } else { print(&(address + "\n")) }
}
