//! A channel that keeps only its newest message, so that stale frames and requests are dropped.

use crossbeam_channel::{Receiver, Sender, TrySendError, bounded};

/// This is the sending end of a channel of one message, in which a new message replaces an unread one.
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
        while let Err(TrySendError::Full(rejected)) = self.sender.try_send(message) {
            message = rejected;
            drop(self.unread.try_recv());
        }
    }
}
