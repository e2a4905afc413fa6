//! Each task has a thread of its own, so none has to give way to the window.

use std::time::Duration;

use futures_lite::future::block_on;

/// A task works for at most this long before it calls [`give_way`]. It is longer than any run.
pub const MAX_SLICE: Duration = Duration::from_secs(1 << 28);

pub fn spawn(name: &str, work: impl AsyncFnOnce() + Send + 'static) {
    let thread = std::thread::Builder::new().name(name.to_owned());
    thread.spawn(|| block_on(work())).expect("the system can start a thread");
}

pub async fn sleep(duration: Duration) {
    futures_timer::Delay::new(duration).await;
}

pub async fn give_way() {}

pub async fn rest_after(_work: Duration) {}

/// Inside the thread pool, many short parallel loops need not each wake it.
pub async fn in_pool<T: Send>(work: impl Future<Output = T> + Send) -> T {
    rayon::scope(|_| block_on(work))
}
