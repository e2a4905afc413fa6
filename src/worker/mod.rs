//! The worker owns the solvers: a [`Command`] goes in, and a [`Frame`] comes out.

mod command;
mod engine;
mod frame;
mod live_run;
mod mailbox;
mod panic;
mod platform;
mod run_set;
mod thread;
mod time_axis;
mod timeline;
mod variant;

pub use self::command::{Command, Load, Start};
pub use self::frame::{Activity, Flow, Frame, RunSnapshot};
pub use self::mailbox::Mailbox;
pub use self::panic::catch_panic;
pub use self::platform::{Instant, spawn};
pub use self::run_set::solve_to_end;
pub use self::thread::EngineThread;
pub use self::time_axis::TimeAxis;
pub use self::variant::Variant;
