//! How quickly the window answers an edit, and what a frame costs its thread.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use super::picture::Picture;
use crate::worker::Activity;

const FRAMES_KEPT: usize = 240;
/// A stand-off has settled to the eye once it stays this close to its final value.
const VISIBLE_CHANGE: f64 = 0.02;

pub struct Timings {
    pub shown: bool,
    log: bool,
    edit: Option<Edit>,
    answer: String,
    /// Milliseconds: the window's own work, and the whole frame with tessellation and OpenGL.
    frames: VecDeque<[f64; 2]>,
}

struct Edit {
    command: u64,
    sent: Instant,
    /// When each picture came, and its stand-offs.
    pictures: Vec<(Duration, Vec<f64>)>,
}

impl Timings {
    pub fn new(log: bool) -> Self {
        Self { shown: log, log, edit: None, answer: "no edit yet".to_owned(), frames: VecDeque::new() }
    }

    pub fn edit_sent(&mut self, command: u64) {
        self.edit = Some(Edit { command, sent: Instant::now(), pictures: Vec::new() });
    }

    pub fn picture_arrived(&mut self, picture: &Picture) {
        let Some(edit) = self.edit.as_mut().filter(|edit| picture.frame.obeyed >= edit.command) else { return };
        let (elapsed, last) = (edit.sent.elapsed(), &picture.sheet.standoffs);
        edit.pictures.push((elapsed, last.clone()));
        if picture.frame.activity != Activity::Idle {
            return;
        }
        let near = |standoffs: &[f64]| {
            standoffs.len() == last.len()
                && standoffs.iter().zip(last).all(|(a, b)| (a / b - 1.0).abs() <= VISIBLE_CHANGE)
        };
        let steady = edit.pictures.iter().rev().take_while(|(_, standoffs)| near(standoffs)).last();
        self.answer = format!("first picture {} ms after the edit", edit.pictures[0].0.as_millis());
        if let Some((settled, _)) = steady.filter(|_| !last.is_empty()) {
            self.answer += &format!(", settled at {} ms", settled.as_millis());
        }
        self.answer += &format!(", done at {} ms", elapsed.as_millis());
        self.edit = None;
        if self.log {
            eprintln!("{}", self.summary());
        }
    }

    pub fn frame_ended(&mut self, own: Duration, whole_seconds: Option<f32>) {
        if self.frames.len() == FRAMES_KEPT {
            self.frames.pop_front();
        }
        self.frames.push_back([1e3 * own.as_secs_f64(), 1e3 * f64::from(whole_seconds.unwrap_or(0.0))]);
    }

    pub fn summary(&self) -> String {
        let percentile = |column: usize, share: f64| {
            let mut times: Vec<f64> = self.frames.iter().map(|frame| frame[column]).collect();
            times.sort_by(f64::total_cmp);
            times.get((share * times.len() as f64) as usize).copied().unwrap_or(0.0)
        };
        let (median, slow, whole) = (percentile(0, 0.5), percentile(0, 0.95), percentile(1, 0.5));
        format!("{}; frame {median:.1} ms (95% under {slow:.1}), {whole:.1} ms with drawing", self.answer)
    }
}
