//! Each task has a thread of its own, so none has to give way to the window.

use std::time::Duration;

/// A task works for at most this long before it calls [`give_way`].
pub const MAX_SLICE: Duration = Duration::from_secs(3600);

pub fn spawn(name: &str, work: impl AsyncFnOnce() + Send + 'static) {
    let thread = std::thread::Builder::new().name(name.to_owned());
    thread.spawn(|| futures_lite::future::block_on(work())).expect("the system can start a thread");
}

pub async fn sleep(duration: Duration) {
    futures_timer::Delay::new(duration).await;
}

pub async fn give_way() {}
