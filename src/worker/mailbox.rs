//! Channels that keep only the newest message, and the threads that serve them.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use crossbeam_channel::{Receiver, Sender, TrySendError, bounded};

/// Tells the reader of a mailbox that there is something new.
pub type Wake = Arc<dyn Fn() + Send + Sync>;

/// The sending end of a channel of one message: a new one replaces an unread one.
pub struct Mailbox<T> {
    sender: Sender<T>,
    unread: Receiver<T>,
}

impl<T> Mailbox<T> {
    pub fn new() -> (Self, Receiver<T>) {
        let (sender, receiver) = bounded(1);
        (Self { sender, unread: receiver.clone() }, receiver)
    }

    pub fn post(&self, mut message: T) {
        while let Err(TrySendError::Full(refused)) = self.sender.try_send(message) {
            message = refused;
            drop(self.unread.try_recv());
        }
    }
}

pub fn spawn(name: &str, work: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().name(name.to_owned()).spawn(work).expect("the system can start a thread");
}

/// A panic that was caught, so that it costs one run and not the user's edits.
#[derive(Debug, thiserror::Error)]
#[error("Bowshock hit a bug ({0}). Your case is safe; any edit starts it again.")]
pub struct Bug(pub String);

pub fn attempt<T>(work: impl FnOnce() -> T) -> Result<T, Bug> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        Bug(text.unwrap_or("no message").to_owned())
    })
}

/// A thread that works on the newest order it was given, and ends when this is dropped.
pub struct Desk<Order, Answer> {
    orders: Mailbox<Order>,
    answers: Receiver<Result<Answer, String>>,
}

/// The thread's side of a [`Desk`].
pub struct Clerk<Order, Answer> {
    orders: Receiver<Order>,
    answers: Mailbox<Result<Answer, String>>,
    next: Option<Order>,
    wake: Wake,
}

impl<Order: Send + 'static, Answer: Send + 'static> Desk<Order, Answer> {
    pub fn new(
        name: &str,
        wake: Wake,
        mut serve: impl FnMut(Order, &mut Clerk<Order, Answer>) -> Result<(), String> + Send + 'static,
    ) -> Self {
        let (orders, incoming) = Mailbox::new();
        let (outgoing, answers) = Mailbox::new();
        spawn(name, move || {
            let mut clerk = Clerk { orders: incoming, answers: outgoing, next: None, wake };
            while let Some(order) = clerk.next.take().or_else(|| clerk.orders.recv().ok()) {
                if let Err(message) = attempt(|| serve(order, &mut clerk)).unwrap_or_else(|bug| Err(bug.to_string())) {
                    clerk.answers.post(Err(message));
                    (clerk.wake)();
                }
            }
        });
        Self { orders, answers }
    }

    pub fn order(&self, order: Order) {
        self.orders.post(order);
    }

    pub fn answer(&self) -> Option<Result<Answer, String>> {
        self.answers.try_recv().ok()
    }
}

impl<Order, Answer> Clerk<Order, Answer> {
    pub fn answer(&self, answer: Answer) {
        self.answers.post(Ok(answer));
        (self.wake)();
    }

    /// False once there is a newer order, or nobody left to answer.
    pub fn is_wanted(&mut self) -> bool {
        match self.orders.try_recv() {
            Ok(order) => self.next = Some(order),
            Err(error) if error.is_disconnected() => return false,
            Err(_) => {}
        }
        self.next.is_none()
    }
}
