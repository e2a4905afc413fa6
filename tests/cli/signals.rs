//! Signals, sent as terminals, `timeout` and batch queues send them.

use std::io::{BufRead, BufReader};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, ChildStderr, Command, Stdio};
use std::time::Duration;

use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;

use crate::support::{ScratchDir, restore_sigint};

/// The run never ends by itself, and its first note is printed once signals are caught.
const ENDLESS: &str = "run sod --set mesh.cells=20000 --set solver.time_step=1e-11 --out x.csv";

struct Job {
    child: Child,
    notes: BufReader<ChildStderr>,
}

impl Job {
    /// Starts the program from a shell, after the shell has run `setup`.
    fn start(scratch: &ScratchDir, setup: &str, arguments: &str) -> Self {
        let mut command = Command::new("sh");
        command.args(["-c", &format!("{setup} exec \"$0\" {arguments}"), env!("CARGO_BIN_EXE_bowshock")]);
        command.current_dir(scratch.path("")).stdout(Stdio::piped()).stderr(Stdio::piped());
        restore_sigint(&mut command);
        let mut child = command.spawn().unwrap();
        Self { notes: BufReader::new(child.stderr.take().unwrap()), child }
    }

    fn wait_for(&mut self, words: &str) {
        assert!((&mut self.notes).lines().any(|line| line.unwrap().contains(words)), "it ended before \"{words}\"");
    }

    fn send(&self, signal: Signal) {
        kill(Pid::from_raw(self.child.id() as i32), signal).unwrap();
    }

    /// Sends a signal again and again, until the program ends.
    fn send_until_end(&mut self, signal: Signal) -> Option<i32> {
        loop {
            self.send(signal);
            std::thread::sleep(Duration::from_millis(2));
            if let Some(status) = self.child.try_wait().unwrap() {
                return status.code();
            }
        }
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        self.child.kill().and_then(|()| self.child.wait()).ok();
    }
}

fn files(scratch: &ScratchDir) -> Vec<String> {
    let entries = std::fs::read_dir(scratch.path("")).unwrap();
    entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect()
}

#[test]
fn a_signal_from_a_program_loses_nothing_however_often_it_comes() {
    for signal in [Signal::SIGTERM, Signal::SIGXCPU] {
        let scratch = ScratchDir::new();
        let mut job = Job::start(&scratch, "", ENDLESS);
        job.wait_for("20000000000 steps");
        assert_eq!(job.send_until_end(signal), Some(1));
        assert_eq!((scratch.rows("x.csv", ["rho"]).len(), files(&scratch).len()), (20_000, 1), "{signal}");
    }
}

#[test]
fn a_long_run_outlives_an_ignored_hang_up_and_says_how_long_it_will_take() {
    let scratch = ScratchDir::new();
    let mut job = Job::start(&scratch, "trap '' HUP INT;", ENDLESS);
    job.wait_for("20000000000 steps");
    job.send(Signal::SIGHUP);
    job.send(Signal::SIGINT);
    job.wait_for("the run will take about");
    assert_eq!(job.send_until_end(Signal::SIGTERM), Some(1));
    assert_eq!(files(&scratch), ["x.csv"]);
}

#[test]
fn a_second_ctrl_c_ends_the_program_and_leaves_no_part_file() {
    let scratch = ScratchDir::new();
    let outputs: String = (0..2000).map(|number| format!(" --out {number}.csv")).collect();
    let mut job = Job::start(&scratch, "", &format!("{ENDLESS}{outputs}"));
    job.wait_for("20000000000 steps");
    assert_eq!(job.send_until_end(Signal::SIGINT), Some(1));
    assert!(!scratch.path("1999.csv").exists());
    for name in files(&scratch) {
        assert!(name.ends_with(".csv") && scratch.rows(&name, ["rho"]).len() == 20_000, "{name}");
    }
}

#[test]
fn before_the_run_starts_a_signal_ends_the_program_and_the_old_output_stays() {
    let scratch = ScratchDir::new();
    scratch.write("x.csv", "old");
    let mut job = Job::start(&scratch, "mkfifo case.toml; echo made >&2;", "run case.toml --out x.csv");
    job.wait_for("made");
    // Opening the pipe waits until the program is reading its case.
    let _pipe = std::fs::OpenOptions::new().write(true).open(scratch.path("case.toml")).unwrap();
    job.send(Signal::SIGTERM);
    assert_eq!(job.child.wait().unwrap().signal(), Some(Signal::SIGTERM as i32));
    assert_eq!((scratch.read("x.csv"), files(&scratch).len()), (b"old".to_vec(), 2));
}

#[test]
fn a_limit_on_file_size_gives_an_error_and_leaves_no_part_file() {
    let scratch = ScratchDir::new();
    let mut job = Job::start(&scratch, "ulimit -f 1;", "run sod --set solver.max_steps=1 --out x.csv");
    job.wait_for("cannot write x.csv");
    assert_eq!((job.child.wait().unwrap().code(), files(&scratch).len()), (Some(1), 0));
}
