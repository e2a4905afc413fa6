//! The console that Windows gives the program on a double click.
//!
//! The program is built for the console, so that a shell waits for its output and its exit status.

use windows_sys::Win32::System::Console::{FreeConsole, GetConsoleProcessList};

/// Closes the console if no shell shares it, and returns whether it did.
pub fn close_if_unshared() -> bool {
    let mut processes = [0; 2];
    // SAFETY: the list has room for the two numbers that are asked for, and closing a console has no precondition.
    unsafe { GetConsoleProcessList(processes.as_mut_ptr(), 2) == 1 && FreeConsole() != 0 }
}
