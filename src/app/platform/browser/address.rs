//! The page's address, whose fragment is a link to what is on screen.

use std::cell::RefCell;

use wasm_bindgen::JsValue;

thread_local! {
    /// The fragment as the window last saw it or set it.
    static KNOWN: RefCell<String> = const { RefCell::new(String::new()) };
}

fn address() -> String {
    web_sys::window().and_then(|window| window.location().href().ok()).unwrap_or_default()
}

pub fn site_address() -> String {
    address().split('#').next().unwrap_or_default().to_owned()
}

/// Returns the fragment, with its `#`, if the user has brought a new one.
pub fn followed_link() -> Option<String> {
    let fragment = web_sys::window()?.location().hash().ok()?;
    (KNOWN.replace(fragment.clone()) != fragment && !fragment.is_empty()).then_some(fragment)
}

/// Replaces the fragment, and adds nothing to the browser's history.
pub fn show_in_address(fragment: &str) {
    if KNOWN.with_borrow(|known| known != fragment)
        && let Some(history) = web_sys::window().and_then(|window| window.history().ok())
        && history.replace_state_with_url(&JsValue::NULL, "", Some(&(site_address() + fragment))).is_ok()
    {
        KNOWN.set(fragment.to_owned());
    }
}
