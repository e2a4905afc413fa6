//! The painter: a thread that turns the solver's frames into figures and pixels, so that the window only has
//! to show them.

mod maps;
mod plots;
mod ranges;
mod raster;
mod results;
#[path = "content.rs"]
mod sheet;

use std::sync::Arc;

use crossbeam_channel::{Receiver, select};

pub use self::maps::boundary_style;
use self::ranges::Ranges;
pub use self::raster::Canvas;
use self::raster::{Raster, Rasteriser};
pub use self::results::Results;
pub use self::sheet::{Sheet, animation, moment_label};
use super::view::View;
use crate::render::Theme;
use crate::solver::Solution;
use crate::worker::{Flow, Frame, Mailbox, Wake, attempt, spawn};

#[derive(Clone, PartialEq)]
pub struct Request {
    /// Frames from before this command are of another case.
    pub opened_at: u64,
    pub view: View,
    pub pins: Vec<Pin>,
    pub theme: Theme,
    /// That of every map; none until one has been laid out.
    pub canvas: Option<Canvas>,
}

pub struct Picture {
    pub frame: Frame,
    pub request: Request,
    pub sheet: Arc<Sheet>,
    /// One for each map.
    pub rasters: Vec<Raster>,
}

/// The fields of one moment, kept to compare later ones with.
#[derive(Clone)]
pub struct Pin(Arc<[Arc<Solution>]>);

impl Pin {
    pub fn of(flow: &Flow) -> Self {
        Self(flow.shown.runs.iter().map(|run| run.solution.clone()).collect())
    }
}

impl PartialEq for Pin {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

/// The thread ends when either mailbox is dropped.
pub fn start_painter(wake: Wake) -> (Mailbox<Frame>, Mailbox<Request>, Receiver<Picture>) {
    let ((frame_box, frames), (request_box, requests)) = (Mailbox::<Frame>::new(), Mailbox::<Request>::new());
    let (picture_box, pictures) = Mailbox::new();
    spawn("painter", move || {
        let mut painter = Painter::default();
        let (mut frame, mut request) = (None, None);
        loop {
            let open = select! {
                recv(frames) -> next => next.map(|next| frame = Some(next)),
                recv(requests) -> next => next.map(|next| request = Some(next)),
            };
            if open.is_err() {
                return;
            }
            (frame, request) = (frames.try_recv().ok().or(frame), requests.try_recv().ok().or(request));
            if let Some((frame, request)) = frame.as_ref().zip(request.as_ref())
                && frame.obeyed >= request.opened_at
            {
                let (sheet, rasters) = attempt(|| painter.paint(frame, request)).unwrap_or_else(|bug| {
                    painter = Painter::default();
                    (Arc::new(Sheet::blank(Some(bug.to_string()))), Vec::new())
                });
                picture_box.post(Picture { frame: frame.clone(), request: request.clone(), sheet, rasters });
                wake();
            }
        }
    });
    (frame_box, request_box, pictures)
}

#[derive(Default)]
struct Painter {
    ranges: Ranges,
    rasteriser: Rasteriser,
    /// Zooming and panning need new pixels, but no new figures.
    last: Option<(Frame, Request, Arc<Sheet>)>,
}

impl Painter {
    fn paint(&mut self, frame: &Frame, request: &Request) -> (Arc<Sheet>, Vec<Raster>) {
        let flow = |frame: &Frame| frame.flow.as_ref().map(Arc::as_ptr);
        let sheet = match self.last.take() {
            Some((old_frame, old, sheet))
                if (flow(&old_frame), &old_frame.error) == (flow(frame), &frame.error)
                    && (&old.view, &old.pins) == (&request.view, &request.pins) =>
            {
                sheet
            }
            last => {
                if last.is_none_or(|(_, old, _)| old.opened_at != request.opened_at) {
                    self.ranges = Ranges::default();
                }
                Arc::new(Sheet::compose(frame, &request.view, &request.pins, &mut self.ranges))
            }
        };
        self.last = Some((frame.clone(), request.clone(), sheet.clone()));
        let rasters = request.canvas.map(|canvas| self.rasteriser.draw(&sheet.main, canvas, request.theme));
        (sheet, rasters.unwrap_or_default())
    }
}
