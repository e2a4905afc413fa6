//! Long-lived threads that work on their newest input and drop the older ones.

use std::sync::Arc;

use crossbeam_channel::{Receiver, select};
use egui::Context;

use crate::worker::{EngineThread, Frame, Mailbox, catch_panic, spawn};

/// Asks the window to repaint, because a thread has something new for it.
pub type Wake = Arc<dyn Fn() + Send + Sync>;

pub fn repaint_waker(ctx: &Context) -> Wake {
    let ctx = ctx.clone();
    Arc::new(move || ctx.request_repaint())
}

/// Starts the thread that owns the solvers.
pub fn spawn_engine(frames: Mailbox<Frame>) -> EngineThread {
    EngineThread::spawn(frames)
}

/// Starts a thread that calls `combine` on the newest of two inputs whenever either changes. The thread ends when
/// either mailbox is dropped.
pub fn spawn_combiner<A: Send + 'static, B: Send + 'static, Output: Send + 'static>(
    name: &str,
    wake: Wake,
    mut combine: impl FnMut(&A, &B) -> Option<Output> + Send + 'static,
) -> (Mailbox<A>, Mailbox<B>, Receiver<Output>) {
    let ((a_mailbox, a_incoming), (b_mailbox, b_incoming)) = (Mailbox::<A>::new(), Mailbox::<B>::new());
    let (outgoing, outputs) = Mailbox::new();
    spawn(name, move || {
        let (mut a, mut b) = (None, None);
        loop {
            let received = select! {
                recv(a_incoming) -> next => next.map(|next| a = Some(next)),
                recv(b_incoming) -> next => next.map(|next| b = Some(next)),
            };
            if received.is_err() {
                return;
            }
            (a, b) = (a_incoming.try_recv().ok().or(a), b_incoming.try_recv().ok().or(b));
            if let Some(output) = a.as_ref().zip(b.as_ref()).and_then(|(a, b)| combine(a, b)) {
                outgoing.post(output);
                wake();
            }
        }
    });
    (a_mailbox, b_mailbox, outputs)
}

/// The window's handle to a thread that serves the newest request. The thread ends when the handle is dropped.
pub struct WorkerHandle<Request, Reply> {
    requests: Mailbox<Request>,
    replies: Receiver<Result<Reply, String>>,
}

/// The context is the thread's side of a [`WorkerHandle`].
pub struct WorkerContext<Request, Reply> {
    requests: Receiver<Request>,
    replies: Mailbox<Result<Reply, String>>,
    next: Option<Request>,
    wake: Wake,
}

impl<Request: Send + 'static, Reply: Send + 'static> WorkerHandle<Request, Reply> {
    pub fn new(
        name: &str,
        wake: Wake,
        mut serve: impl FnMut(Request, &mut WorkerContext<Request, Reply>) -> Result<(), String> + Send + 'static,
    ) -> Self {
        let (requests, incoming) = Mailbox::new();
        let (outgoing, replies) = Mailbox::new();
        spawn(name, move || {
            let mut context = WorkerContext { requests: incoming, replies: outgoing, next: None, wake };
            while let Some(request) = context.next.take().or_else(|| context.requests.recv().ok()) {
                let outcome = catch_panic(|| serve(request, &mut context)).unwrap_or_else(|bug| Err(bug.to_string()));
                if let Err(message) = outcome {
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

    /// Returns false once a newer request has arrived, or the handle has been dropped.
    pub fn is_current(&mut self) -> bool {
        match self.requests.try_recv() {
            Ok(request) => self.next = Some(request),
            Err(error) if error.is_disconnected() => return false,
            Err(_) => {}
        }
        self.next.is_none()
    }
}
