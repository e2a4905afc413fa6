//! The thread that owns the solvers: a [`Command`] goes in, a [`Frame`] comes out.

#[path = "time_axis.rs"]
mod clock;
mod command;
mod engine;
mod frame;
mod mailbox;
#[path = "run_set.rs"]
mod race;
#[path = "live_run.rs"]
mod run;
mod timeline;
mod variant;

pub use clock::Clock;
pub use command::{Command, Load, Start};
pub use engine::Worker;
pub use frame::{Activity, Entrant, Flow, Frame, Moment, Snapshot};
pub use mailbox::{Clerk, Desk, Mailbox, Wake, attempt, spawn};
pub use variant::Variant;
