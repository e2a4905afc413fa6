//! The tasks share the page's one thread with the window, so each works in slices.

use std::time::Duration;

use wasm_bindgen_futures::JsFuture;
use web_sys::js_sys::Promise;

/// A task works for at most this long before it calls [`give_way`].
pub const MAX_SLICE: Duration = Duration::from_millis(12);

pub fn spawn(_name: &str, work: impl AsyncFnOnce() + Send + 'static) {
    wasm_bindgen_futures::spawn_local(async { work().await });
}

pub async fn sleep(duration: Duration) {
    gloo_timers::future::sleep(duration).await;
}

/// Returns once the window has drawn a frame. A hidden page draws none, so its tasks wait.
pub async fn give_way() {
    let next_frame = Promise::new(&mut |resolve, _| {
        web_sys::window().map(|window| window.request_animation_frame(&resolve));
    });
    JsFuture::from(next_frame).await.ok();
    // Work that went on at once would delay the frame that is about to be shown.
    sleep(Duration::ZERO).await;
}
