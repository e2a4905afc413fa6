//! The tasks share the page's one thread with the window. So they work in slices, and take turns between its frames.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::time::Duration;

use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::js_sys::{Function, Promise};
use web_time::Instant;

/// A task works for at most this long before it calls [`give_way`].
pub const MAX_SLICE: Duration = Duration::from_millis(18);
/// Another task gets a turn after the same frame if those before it took less than this.
const SHORT_TURNS: Duration = Duration::from_millis(6);

thread_local! {
    /// Each function resumes a task. There is no queue while nothing hands out turns.
    static WAITING: RefCell<Option<VecDeque<Function>>> = const { RefCell::new(None) };
}

pub fn spawn(_name: &str, work: impl AsyncFnOnce() + Send + 'static) {
    spawn_local(async { work().await });
}

pub async fn sleep(duration: Duration) {
    gloo_timers::future::sleep(duration).await;
}

/// Returns in this task's turn, after the window has drawn a frame. A hidden page draws none, so its tasks wait.
pub async fn give_way() {
    let turn = Promise::new(&mut |resume, _| {
        WAITING.with_borrow_mut(|waiting| {
            if waiting.is_none() {
                spawn_local(hand_out_turns());
            }
            waiting.get_or_insert_default().push_back(resume);
        });
    });
    JsFuture::from(turn).await.ok();
}

async fn hand_out_turns() {
    let count = || WAITING.with_borrow(|waiting| waiting.as_ref().map_or(0, VecDeque::len));
    while count() > 0 {
        let next_frame = Promise::new(&mut |resolve, _| {
            web_sys::window().map(|window| window.request_animation_frame(&resolve));
        });
        JsFuture::from(next_frame).await.ok();
        // Work that began at once would delay the frame that is about to be shown.
        sleep(Duration::ZERO).await;
        let started = Instant::now();
        for _ in (0..count()).take_while(|_| started.elapsed() < SHORT_TURNS) {
            let resume = WAITING.with_borrow_mut(|waiting| waiting.as_mut()?.pop_front());
            resume.map(|resume| resume.call0(&resume));
            // The task runs meanwhile.
            sleep(Duration::ZERO).await;
        }
    }
    WAITING.set(None);
}

/// Keeps a task that could work all the time, as the painter could, to a third of it.
pub async fn rest_after(work: Duration) {
    sleep(2 * work).await;
}

pub async fn in_pool<T>(work: impl Future<Output = T>) -> T {
    work.await
}
