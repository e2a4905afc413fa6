//! The console's Ctrl-C and Ctrl-Break.

use std::io;

use super::requests::StopRequests;

pub fn listen() -> io::Result<()> {
    let mut requests = StopRequests::default();
    ctrlc::set_handler(move || requests.receive(true, || std::process::exit(1))).map_err(io::Error::other)
}
