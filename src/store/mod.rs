//! Writing files without ever losing one, and saved runs.

mod atomic;
mod case_file;
mod error;
mod part_file;
mod saved_run;
mod version_1;

pub use atomic::{check_writable, write, write_with};
pub use case_file::save_case;
pub use error::StoreError;
pub use part_file::abandon_writes;
pub use saved_run::{SavedRun, is_saved_run};
