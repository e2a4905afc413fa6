//! Measures how quickly the window responds to an edit, and what a frame costs its thread.

use std::collections::VecDeque;
use std::time::Duration;

use super::painter::Picture;
use super::platform::host;
use crate::platform::Instant;
use crate::worker::Activity;

const FRAMES_KEPT: usize = 240;
/// A stand-off counts as settled once it stays within this fraction of its final value.
const VISIBLE_CHANGE: f64 = 0.01;

pub struct Timings {
    pub shown: bool,
    log: bool,
    edit: Option<TimedEdit>,
    latency: String,
    frames: VecDeque<FrameCost>,
}

struct FrameCost {
    /// The window's own work took this long.
    own_ms: f64,
    /// This adds tessellation and the OpenGL calls.
    whole_ms: f64,
}

struct TimedEdit {
    command: u64,
    sent: Instant,
    /// Each picture is recorded by its time of arrival and its stand-offs.
    pictures: Vec<(Duration, Vec<f64>)>,
}

impl Timings {
    pub fn new(log: bool) -> Self {
        Self { shown: log, log, edit: None, latency: "no edit yet".to_owned(), frames: VecDeque::new() }
    }

    pub fn edit_sent(&mut self, command: u64) {
        self.edit = Some(TimedEdit { command, sent: Instant::now(), pictures: Vec::new() });
        self.latency = "waiting for the first picture of the edit".to_owned();
    }

    pub fn picture_arrived(&mut self, picture: &Picture) {
        let Some(edit) = self.edit.as_mut().filter(|edit| picture.frame.commands_applied >= edit.command) else {
            return;
        };
        let (elapsed, last) = (edit.sent.elapsed(), &picture.content.standoffs);
        edit.pictures.push((elapsed, last.clone()));
        self.latency = format!("first picture {} ms after the edit", edit.pictures[0].0.as_millis());
        if picture.frame.activity != Activity::Idle {
            self.latency += ", still running";
            return;
        }
        let near = |standoffs: &[f64]| {
            standoffs.len() == last.len()
                && standoffs.iter().zip(last).all(|(a, b)| (a / b - 1.0).abs() <= VISIBLE_CHANGE)
        };
        let first_settled = edit.pictures.iter().rev().take_while(|(_, standoffs)| near(standoffs)).last();
        if let Some((settled, _)) = first_settled.filter(|_| !last.is_empty()) {
            self.latency += &format!(", settled at {} ms", settled.as_millis());
        }
        self.latency += &format!(", done at {} ms", elapsed.as_millis());
        let runs = picture.flow().into_iter().flat_map(|flow| &flow.shown.snapshots);
        self.latency += &format!(", solving {:.0} ms", 1e3 * runs.map(|run| run.progress.seconds).sum::<f64>());
        self.edit = None;
        if self.log {
            host::log(&self.summary());
        }
    }

    pub fn frame_ended(&mut self, own: Duration, whole_seconds: Option<f32>) {
        if self.frames.len() == FRAMES_KEPT {
            self.frames.pop_front();
        }
        self.frames.push_back(FrameCost {
            own_ms: 1e3 * own.as_secs_f64(),
            whole_ms: 1e3 * f64::from(whole_seconds.unwrap_or(0.0)),
        });
    }

    pub fn summary(&self) -> String {
        let percentile = |cost: fn(&FrameCost) -> f64, fraction: f64| {
            let mut times: Vec<f64> = self.frames.iter().map(cost).collect();
            times.sort_by(f64::total_cmp);
            times.get((fraction * times.len() as f64) as usize).copied().unwrap_or(0.0)
        };
        let [median, slow] = [0.5, 0.95].map(|fraction| percentile(|frame| frame.own_ms, fraction));
        let whole = percentile(|frame| frame.whole_ms, 0.5);
        format!("{}; frame {median:.1} ms (95% under {slow:.1}), {whole:.1} ms with drawing", self.latency)
    }
}
