//! A scratch folder to run the program in, and readers for what it writes.

use std::path::PathBuf;
use std::process::{Command, Stdio};

use serde_json::Value;

pub struct ScratchDir(tempfile::TempDir);

pub struct CommandOutput {
    pub status: Option<i32>,
    pub out: String,
    pub err: String,
}

/// The path has no backslash, which the splitting of arguments would drop.
pub fn fixture(name: &str) -> PathBuf {
    format!("{}/tests/{name}", env!("CARGO_MANIFEST_DIR").replace('\\', "/")).into()
}

/// Tests that run in the background of a script have SIGINT ignored, which the program would inherit.
#[cfg(unix)]
pub fn restore_sigint(command: &mut Command) {
    use std::os::unix::process::CommandExt;

    use nix::sys::signal::{SigHandler, Signal, signal};

    // SAFETY: `signal` may be called between fork and exec, and no handler is installed.
    unsafe { command.pre_exec(|| Ok(signal(Signal::SIGINT, SigHandler::SigDfl).map(drop)?)) };
}

impl ScratchDir {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    /// The arguments are split as a shell splits them.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_bowshock"));
        command.args(shlex::split(arguments).unwrap()).current_dir(self.0.path());
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        #[cfg(unix)]
        restore_sigint(&mut command);
        command
    }

    pub fn try_run(&self, arguments: &str) -> CommandOutput {
        let output = self.command(arguments).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        CommandOutput { status: output.status.code(), out: text(output.stdout), err: text(output.stderr) }
    }

    /// Standard output of a command that must succeed.
    pub fn run(&self, arguments: &str) -> String {
        let outcome = self.try_run(arguments);
        assert_eq!(outcome.status, Some(0), "{arguments}: {}", outcome.err);
        outcome.out
    }

    pub fn json(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.run(&format!("{arguments} --json"))).unwrap()
    }

    pub fn assert_refused(&self, arguments: &str, reason: &str) {
        let outcome = self.try_run(arguments);
        assert_eq!((outcome.status, outcome.out.as_str()), (Some(2), ""), "{arguments}: {}", outcome.err);
        assert!(outcome.err.contains(reason), "{arguments}: {}", outcome.err);
    }

    /// The rows of a CSV file, with these columns; an empty value is NaN.
    pub fn rows<const N: usize>(&self, name: &str, columns: [&str; N]) -> Vec<[f64; N]> {
        let mut reader = csv::Reader::from_path(self.path(name)).unwrap();
        let header = reader.headers().unwrap().clone();
        let positions = columns.map(|column| header.iter().position(|known| known == column).unwrap());
        let number = |text: &str| if text.is_empty() { f64::NAN } else { text.parse().unwrap() };
        reader.records().map(Result::unwrap).map(|row| positions.map(|position| number(&row[position]))).collect()
    }
}

pub fn assert_near(value: f64, expected: f64, tolerance: f64) {
    assert!((value / expected - 1.0).abs() <= tolerance, "{value} is not within {tolerance} of {expected}");
}
