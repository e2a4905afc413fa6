//! The files that the user has handed to the page are kept in memory, and a file that is written is downloaded.
//!
//! A browser tells no folders, so only the last part of a path counts.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io::{self, Cursor, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use wasm_bindgen::{JsCast, JsValue};
use web_sys::js_sys::{Array, Uint8Array};
use web_sys::{Blob, HtmlAnchorElement, Url};

/// This ends the advice on a file that a case names, and that is not there.
pub const TO_SUPPLY_A_FILE: &str = "choose it or drop it together with the case";

static FILES: Mutex<BTreeMap<OsString, Arc<[u8]>>> = Mutex::new(BTreeMap::new());

/// Makes a file readable by its name.
pub fn keep(path: &Path, bytes: Vec<u8>) {
    let name = path.file_name().unwrap_or_default().to_owned();
    FILES.lock().unwrap_or_else(PoisonError::into_inner).insert(name, bytes.into());
}

fn kept(path: &Path) -> Option<Arc<[u8]>> {
    FILES.lock().unwrap_or_else(PoisonError::into_inner).get(path.file_name()?).cloned()
}

pub fn absolute(path: &Path) -> PathBuf {
    path.components().filter(|part| part.as_os_str() != ".").collect()
}

pub fn exists(path: &Path) -> bool {
    kept(path).is_some()
}

pub fn is_file(path: &Path) -> bool {
    exists(path)
}

/// Returns a reader and the file's length.
pub fn open(path: &Path) -> io::Result<(impl Read, u64)> {
    let bytes = kept(path).ok_or_else(|| io::Error::other(format!("the page does not have it; {TO_SUPPLY_A_FILE}")))?;
    let length = bytes.len() as u64;
    Ok((Cursor::new(bytes), length))
}

pub fn check_writable(_: &Path) -> io::Result<()> {
    Ok(())
}

/// A case is kept too, since "copy as command" reads it again.
pub fn write_with(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut bytes = Vec::new();
    fill(&mut bytes)?;
    download(&path.file_name().unwrap_or_default().to_string_lossy(), &bytes)
        .map_err(|error| io::Error::other(format!("the browser refused the download ({error:?})")))?;
    if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml")) {
        keep(path, bytes);
    }
    Ok(())
}

fn download(name: &str, bytes: &[u8]) -> Result<(), JsValue> {
    let document = web_sys::window().and_then(|window| window.document()).ok_or(JsValue::NULL)?;
    let blob = Blob::new_with_u8_array_sequence(&Array::of1(&Uint8Array::from(bytes)))?;
    let (link, address) = (document.create_element("a")?, Url::create_object_url_with_blob(&blob)?);
    let link: HtmlAnchorElement = link.unchecked_into();
    link.set_href(&address);
    link.set_download(name);
    link.click();
    // Safari reads the address only once the user has allowed the download.
    gloo_timers::callback::Timeout::new(600_000, move || drop(Url::revoke_object_url(&address))).forget();
    Ok(())
}
