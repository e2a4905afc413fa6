//! A channel that keeps only its newest message, so that stale frames and requests are dropped.

use async_channel::{Receiver, Sender, bounded};

/// This is the sending end of a channel of one message, in which a new message replaces an unread one.
pub struct Mailbox<T>(Sender<T>);

impl<T> Mailbox<T> {
    pub fn new() -> (Self, Receiver<T>) {
        let (sender, receiver) = bounded(1);
        (Self(sender), receiver)
    }

    pub fn post(&self, message: T) {
        drop(self.0.force_send(message));
    }
}
