//! Paints one picture from a frame and a request.

use std::sync::Arc;

use super::content::PictureContent;
use super::ranges::StableRanges;
use super::raster::{MapCanvas, Raster, Rasteriser};
use crate::app::state::{Pins, View};
use crate::render::Theme;
use crate::worker::{Flow, Frame, catch_panic};

#[derive(Clone, PartialEq)]
pub struct PaintRequest {
    /// Frames from before this command belong to the previous case.
    pub opened_at: u64,
    pub view: View,
    pub pins: Pins,
    pub theme: Theme,
    /// All maps share one canvas, which is unknown until a map has been laid out.
    pub canvas: Option<MapCanvas>,
}

pub struct Picture {
    pub frame: Frame,
    pub request: PaintRequest,
    pub content: Arc<PictureContent>,
    /// Each map has one raster.
    pub rasters: Vec<Raster>,
}

impl Picture {
    pub fn flow(&self) -> Option<&Flow> {
        self.frame.flow.as_deref()
    }
}

#[derive(Default)]
pub struct PicturePainter {
    ranges: StableRanges,
    rasteriser: Rasteriser,
    /// Zooming and panning need new pixels, but can reuse these figures.
    cached: Option<CachedContent>,
}

struct CachedContent {
    frame: Frame,
    request: PaintRequest,
    content: Arc<PictureContent>,
}

impl CachedContent {
    fn is_valid_for(&self, frame: &Frame, request: &PaintRequest) -> bool {
        let flow = |frame: &Frame| frame.flow.as_ref().map(Arc::as_ptr);
        (flow(&self.frame), &self.frame.error) == (flow(frame), &frame.error)
            && (&self.request.view, &self.request.pins) == (&request.view, &request.pins)
    }
}

impl PicturePainter {
    /// Returns None if the frame belongs to the previous case. A panic gives a blank picture with its message.
    pub fn paint(&mut self, frame: &Frame, request: &PaintRequest) -> Option<Picture> {
        if frame.commands_applied < request.opened_at {
            return None;
        }
        let painted = catch_panic(|| {
            let content = self.content(frame, request);
            let rasters =
                request.canvas.map(|canvas| self.rasteriser.draw(&content.main_figure, canvas, request.theme));
            (content, rasters.unwrap_or_default())
        });
        let (content, rasters) = painted.unwrap_or_else(|bug| {
            *self = Self::default();
            (Arc::new(PictureContent::blank(Some(bug.to_string()))), Vec::new())
        });
        Some(Picture { frame: frame.clone(), request: request.clone(), content, rasters })
    }

    fn content(&mut self, frame: &Frame, request: &PaintRequest) -> Arc<PictureContent> {
        let content = match self.cached.take() {
            Some(cached) if cached.is_valid_for(frame, request) => cached.content,
            cached => {
                if cached.is_none_or(|cached| cached.request.opened_at != request.opened_at) {
                    self.ranges = StableRanges::default();
                }
                Arc::new(PictureContent::new(frame, &request.view, &request.pins, &mut self.ranges))
            }
        };
        self.cached = Some(CachedContent { frame: frame.clone(), request: request.clone(), content: content.clone() });
        content
    }
}
