//! Writing files without ever losing one, and saved runs.

mod case_file;
mod error;
mod saved_run;
mod version_1;
mod write;

pub use case_file::save_case;
pub use error::StoreError;
pub use saved_run::{SavedRun, is_saved_run};
pub use write::{check_writable, write, write_with};
