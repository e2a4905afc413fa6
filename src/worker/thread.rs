//! Drives an [`Engine`] from a thread of its own.

use crossbeam_channel::{Receiver, RecvTimeoutError, Sender, unbounded};

use super::command::Command;
use super::engine::Engine;
use super::frame::Frame;
use super::mailbox::Mailbox;
use super::platform::spawn;

/// The window's handle to the engine's thread, which ends when the handle is dropped.
pub struct EngineThread {
    commands: Sender<Command>,
    commands_sent: u64,
}

impl EngineThread {
    pub fn spawn(frames: Mailbox<Frame>) -> Self {
        let (commands, incoming) = unbounded();
        spawn("solver", move || serve(&incoming, &frames));
        Self { commands, commands_sent: 0 }
    }

    pub fn send(&mut self, command: Command) {
        self.commands_sent += 1;
        // The engine catches its panics, so the thread outlives this sender.
        drop(self.commands.send(command));
    }

    /// A frame is up to date when its [`Frame::commands_applied`] has reached this count.
    pub fn commands_sent(&self) -> u64 {
        self.commands_sent
    }
}

/// Ticks the engine whenever a command arrives or work is due, and sleeps in between.
fn serve(commands: &Receiver<Command>, frames: &Mailbox<Frame>) {
    let mut engine = Engine::new();
    loop {
        let first = match engine.time_until_next_tick() {
            Some(wait) => commands.recv_timeout(wait),
            None => commands.recv().map_err(RecvTimeoutError::from),
        };
        if matches!(first, Err(RecvTimeoutError::Disconnected)) {
            return;
        }
        frames.post(engine.tick(first.into_iter().chain(commands.try_iter()).collect()));
    }
}
