//! The worker owns the solvers: a [`Command`] goes in, and a [`Frame`] comes out.

mod command;
mod engine;
mod frame;
mod handle;
mod live_run;
mod mailbox;
mod panic;
mod run_set;
mod time_axis;
mod timeline;
mod variant;

pub use self::command::{Command, Load, Start};
pub use self::frame::{Activity, Flow, Frame, RunSnapshot};
pub use self::handle::EngineHandle;
pub use self::mailbox::Mailbox;
pub use self::panic::{catch_async_panic, catch_panic};
pub use self::run_set::solve_to_end;
pub use self::time_axis::TimeAxis;
pub use self::variant::Variant;
