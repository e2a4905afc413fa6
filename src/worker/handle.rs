//! Drives an [`Engine`] from a task of its own.

use async_channel::{Receiver, Sender, unbounded};
use futures_lite::FutureExt;

use super::command::Command;
use super::engine::Engine;
use super::frame::Frame;
use super::mailbox::Mailbox;
use crate::platform::TimeSlice;
use crate::platform::tasks::{sleep, spawn};

/// The window's handle to the engine's task, which ends when the handle is dropped.
pub struct EngineHandle {
    commands: Sender<Command>,
    commands_sent: u64,
}

impl EngineHandle {
    pub fn spawn(frames: Mailbox<Frame>) -> Self {
        let (commands, incoming) = unbounded();
        spawn("solver", async move || serve(&incoming, &frames).await);
        Self { commands, commands_sent: 0 }
    }

    pub fn send(&mut self, command: Command) {
        self.commands_sent += 1;
        // The engine catches its panics, so the task outlives this sender.
        drop(self.commands.try_send(command));
    }

    /// A frame is up to date when its [`Frame::commands_applied`] has reached this count.
    pub fn commands_sent(&self) -> u64 {
        self.commands_sent
    }
}

/// Ticks the engine whenever a command arrives or work is due, and sleeps in between.
async fn serve(commands: &Receiver<Command>, frames: &Mailbox<Frame>) {
    let (mut engine, mut slice) = (Engine::new(), TimeSlice::new());
    while !commands.is_closed() {
        let command = async { commands.recv().await.ok() };
        let first = match engine.time_until_next_tick() {
            Some(wait) if wait.is_zero() => None,
            Some(wait) => {
                let due = async {
                    sleep(wait).await;
                    None
                };
                command.or(due).await
            }
            None => command.await,
        };
        let waiting = first.into_iter().chain(std::iter::from_fn(|| commands.try_recv().ok()));
        let mut frame = engine.tick(waiting.collect(), &mut slice).await;
        while engine.is_solving_an_edit() {
            slice.give_way().await;
            frame = engine.tick(Vec::new(), &mut slice).await;
        }
        frames.post(frame);
        slice.give_way_if_over().await;
    }
}
