//! One-off jobs that must not hold up the window.

use crossbeam_channel::{Receiver, Sender, unbounded};

use super::{Opening, TablePrompt};
use crate::worker::{Wake, attempt, spawn};

pub enum Finding {
    /// A sentence for the status bar.
    Done(String),
    Opened(Box<Opening>),
    Table(TablePrompt),
    /// For the clipboard.
    Image(egui::ColorImage),
}

pub struct Errands {
    sender: Sender<Result<Finding, String>>,
    findings: Receiver<Result<Finding, String>>,
    under_way: usize,
    wake: Wake,
}

impl Errands {
    pub fn new(wake: Wake) -> Self {
        let (sender, findings) = unbounded();
        Self { sender, findings, under_way: 0, wake }
    }

    pub fn start(&mut self, errand: impl FnOnce() -> Result<Finding, String> + Send + 'static) {
        let (sender, wake) = (self.sender.clone(), self.wake.clone());
        self.under_way += 1;
        spawn("errand", move || {
            drop(sender.send(attempt(errand).unwrap_or_else(|bug| Err(bug.to_string()))));
            wake();
        });
    }

    pub fn collect(&mut self) -> Option<Result<Finding, String>> {
        self.findings.try_recv().ok().inspect(|_| self.under_way -= 1)
    }

    pub fn is_busy(&self) -> bool {
        self.under_way > 0
    }

    /// Blocks until every file is written, for when the window closes.
    pub fn finish(&mut self) {
        self.findings.iter().take(self.under_way).filter_map(Result::err).for_each(|reason| eprintln!("{reason}"));
        self.under_way = 0;
    }
}
