//! The window's end of the line from a case, through the solver and the painter, to a picture.

use std::sync::Arc;

use crossbeam_channel::Receiver;
use egui::{Context, TextureOptions};

use super::figure::Texture;
use super::picture::{self, Canvas, Picture, Pin, Request};
use super::view::View;
use crate::case::Case;
use crate::render::Theme;
use crate::worker::{Activity, Command, Load, Mailbox, Start, Variant, Wake, Worker};

pub const SPEEDS: [f64; 7] = [0.1, 0.25, 0.5, 1.0, 2.0, 4.0, 10.0];

pub struct Pipeline {
    worker: Worker,
    requests: Mailbox<Request>,
    pictures: Receiver<Picture>,
    loaded: (Arc<Case>, Vec<Variant>),
    /// The number of the command that opened the present case.
    opened_at: u64,
    watching: bool,
    speed: f64,
    requested: Option<Request>,
    picture: Option<Arc<Picture>>,
    textures: Vec<Texture>,
}

impl Pipeline {
    pub fn new(case: &Case, view: &View, start: Start, wake: Wake) -> Self {
        let (frames, requests, pictures) = picture::start_painter(wake);
        let mut pipeline = Self {
            worker: Worker::spawn(frames),
            requests,
            pictures,
            loaded: (Arc::new(case.clone()), Vec::new()),
            opened_at: 0,
            watching: false,
            speed: 1.0,
            requested: None,
            picture: None,
            textures: Vec::new(),
        };
        pipeline.open(case, view, start);
        pipeline
    }

    pub fn open(&mut self, case: &Case, view: &View, start: Start) {
        self.load(case, view, Some(start));
        self.opened_at = self.worker.sent();
    }

    fn load(&mut self, case: &Case, view: &View, start: Option<Start>) {
        self.loaded = (Arc::new(case.clone()), view.lineup.variants(case));
        let (case, variants) = self.loaded.clone();
        self.worker.send(Command::Load(Box::new(Load { case, variants, start })));
    }

    /// Tells the worker of whatever has changed. Gives the number of the command, if that was an edit.
    pub fn follow(&mut self, case: &Case, view: &View) -> Option<u64> {
        if self.watching != view.watches_guarantees() {
            self.watching = !self.watching;
            self.worker.send(Command::Watch(self.watching));
        }
        let edited = *self.loaded.0 != *case || self.loaded.1 != view.lineup.variants(case);
        edited.then(|| {
            self.load(case, view, None);
            self.worker.sent()
        })
    }

    pub fn send(&mut self, command: Command) {
        self.worker.send(command);
    }

    pub fn speed(&self) -> f64 {
        self.speed
    }

    pub fn set_speed(&mut self, speed: f64) {
        self.speed = speed;
        self.worker.send(Command::Speed(speed));
    }

    /// Tells the painter what to draw, if that has changed.
    pub fn request(&mut self, view: &View, pins: &[Pin], theme: Theme, canvas: Option<Canvas>) {
        let request = Request { opened_at: self.opened_at, view: view.clone(), pins: pins.to_vec(), theme, canvas };
        if self.requested.as_ref() != Some(&request) {
            self.requested = Some(request.clone());
            self.requests.post(request);
        }
    }

    /// Takes in a new picture, if there is one.
    pub fn receive(&mut self, ctx: &Context) -> Option<&Picture> {
        let mut picture = self.pictures.try_recv().ok()?;
        let mut spare = std::mem::take(&mut self.textures).into_iter().map(|texture| texture.handle);
        for raster in picture.rasters.drain(..) {
            let handle = match spare.next() {
                Some(mut handle) => {
                    handle.set(raster.image, TextureOptions::NEAREST);
                    handle
                }
                None => ctx.load_texture("map", raster.image, TextureOptions::NEAREST),
            };
            self.textures.push(Texture { handle, viewport: raster.viewport, cells: raster.cells });
        }
        Some(self.picture.insert(Arc::new(picture)))
    }

    pub fn picture(&self) -> Option<&Arc<Picture>> {
        self.picture.as_ref()
    }

    pub fn textures(&self) -> &[Texture] {
        &self.textures
    }

    pub fn is_of_this_case(&self, picture: &Picture) -> bool {
        picture.request.opened_at == self.opened_at
    }

    /// Whether the picture answers everything that was asked.
    #[cfg(test)]
    pub fn is_current(&self) -> bool {
        self.picture.as_ref().is_some_and(|picture| {
            picture.frame.obeyed == self.worker.sent() && self.requested.as_ref() == Some(&picture.request)
        })
    }

    pub fn is_running(&self) -> bool {
        self.picture.as_ref().is_some_and(|picture| picture.frame.activity != Activity::Idle)
    }
}
