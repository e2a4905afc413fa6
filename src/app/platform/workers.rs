//! Long-lived tasks that work on their newest input and drop the older ones.

use std::sync::Arc;

use async_channel::Receiver;
use egui::Context;
use futures_lite::FutureExt;

use crate::platform::tasks::{give_way, rest_after, spawn};
use crate::platform::{Instant, TimeSlice};
use crate::worker::{Mailbox, catch_async_panic};

/// Asks the window to repaint, because a task has something new for it.
pub type Wake = Arc<dyn Fn() + Send + Sync>;

pub fn repaint_waker(ctx: &Context) -> Wake {
    let ctx = ctx.clone();
    Arc::new(move || ctx.request_repaint())
}

/// Starts a task that calls `combine` on the newest of two inputs whenever either changes. The task ends when
/// either mailbox is dropped.
pub fn spawn_combiner<A: Send + 'static, B: Send + 'static, Output: Send + 'static>(
    name: &str,
    wake: Wake,
    mut combine: impl FnMut(&A, &B) -> Option<Output> + Send + 'static,
) -> (Mailbox<A>, Mailbox<B>, Receiver<Output>) {
    let ((a_mailbox, a_incoming), (b_mailbox, b_incoming)) = (Mailbox::<A>::new(), Mailbox::<B>::new());
    let (outgoing, outputs) = Mailbox::new();
    spawn(name, async move || {
        let (mut a, mut b) = (None, None);
        loop {
            let next_a = async { a_incoming.recv().await.map(|next| a = Some(next)) };
            let next_b = async { b_incoming.recv().await.map(|next| b = Some(next)) };
            if next_a.or(next_b).await.is_err() {
                return;
            }
            give_way().await;
            let started = Instant::now();
            (a, b) = (a_incoming.try_recv().ok().or(a), b_incoming.try_recv().ok().or(b));
            if let Some(output) = a.as_ref().zip(b.as_ref()).and_then(|(a, b)| combine(a, b)) {
                outgoing.post(output);
                wake();
            }
            rest_after(started.elapsed()).await;
        }
    });
    (a_mailbox, b_mailbox, outputs)
}

/// The window's handle to a task that serves the newest request. The task ends when the handle is dropped.
pub struct WorkerHandle<Request, Reply> {
    requests: Mailbox<Request>,
    replies: Receiver<Result<Reply, String>>,
}

/// The context is the task's side of a [`WorkerHandle`].
pub struct WorkerContext<Request, Reply> {
    requests: Receiver<Request>,
    replies: Mailbox<Result<Reply, String>>,
    slice: TimeSlice,
    wake: Wake,
}

impl<Request: Send + 'static, Reply: Send + 'static> WorkerHandle<Request, Reply> {
    pub fn new(
        name: &str,
        wake: Wake,
        mut serve: impl AsyncFnMut(Request, &mut WorkerContext<Request, Reply>) -> Result<(), String> + Send + 'static,
    ) -> Self {
        let (requests, incoming) = Mailbox::new();
        let (outgoing, replies) = Mailbox::new();
        spawn(name, async move || {
            let mut context = WorkerContext { requests: incoming, replies: outgoing, slice: TimeSlice::new(), wake };
            while let Ok(request) = context.requests.recv().await {
                context.slice.give_way().await;
                let outcome = catch_async_panic(serve(request, &mut context)).await;
                if let Err(message) = outcome.unwrap_or_else(|bug| Err(bug.to_string())) {
                    context.replies.post(Err(message));
                    (context.wake)();
                }
            }
        });
        Self { requests, replies }
    }

    pub fn send(&self, request: Request) {
        self.requests.post(request);
    }

    pub fn try_receive(&self) -> Option<Result<Reply, String>> {
        self.replies.try_recv().ok()
    }
}

impl<Request, Reply> WorkerContext<Request, Reply> {
    pub fn reply(&self, reply: Reply) {
        self.replies.post(Ok(reply));
        (self.wake)();
    }

    /// Returns false once a newer request has arrived, or the handle has been dropped. Long work must ask this often,
    /// since in a browser the window runs only meanwhile.
    pub async fn is_current(&mut self) -> bool {
        self.slice.give_way_if_over().await;
        self.requests.is_empty() && !self.requests.is_closed()
    }
}
