//! The window's end of the pipeline, which takes a case through the worker and the painter to a picture.

use std::sync::Arc;

use async_channel::Receiver;
use egui::{Context, TextureOptions};

use super::painter::{MapCanvas, PaintRequest, Picture, PicturePainter};
use super::platform::{Wake, spawn_combiner};
use super::plot::MapTexture;
use super::state::{Pins, View};
use crate::case::Case;
use crate::render::Theme;
use crate::worker::{Activity, Command, EngineHandle, Flow, Load, Mailbox, Start, Variant};

pub const SPEEDS: [f64; 7] = [0.1, 0.25, 0.5, 1.0, 2.0, 4.0, 10.0];

pub struct Pipeline {
    engine: EngineHandle,
    requests: Mailbox<PaintRequest>,
    pictures: Receiver<Picture>,
    loaded_case: Arc<Case>,
    loaded_variants: Vec<Variant>,
    /// The command with this number opened the present case.
    opened_at: u64,
    monitoring: bool,
    speed: f64,
    requested: Option<PaintRequest>,
    picture: Option<Arc<Picture>>,
    textures: Vec<MapTexture>,
}

impl Pipeline {
    pub fn new(case: &Case, view: &View, start: Start, wake: Wake) -> Self {
        let mut painter = PicturePainter::default();
        let (frames, requests, pictures) =
            spawn_combiner("painter", wake, move |frame, request| painter.paint(frame, request));
        let mut pipeline = Self {
            engine: EngineHandle::spawn(frames),
            requests,
            pictures,
            loaded_case: Arc::new(case.clone()),
            loaded_variants: Vec::new(),
            opened_at: 0,
            monitoring: false,
            speed: 1.0,
            requested: None,
            picture: None,
            textures: Vec::new(),
        };
        pipeline.open(case, view, start);
        pipeline
    }

    /// Returns the number of the command.
    pub fn open(&mut self, case: &Case, view: &View, start: Start) -> u64 {
        self.load(case, view, Some(start));
        self.opened_at = self.engine.commands_sent();
        self.opened_at
    }

    fn load(&mut self, case: &Case, view: &View, start: Option<Start>) {
        (self.loaded_case, self.loaded_variants) = (Arc::new(case.clone()), view.comparison.variants(case));
        let (case, variants) = (self.loaded_case.clone(), self.loaded_variants.clone());
        self.engine.send(Command::Load(Box::new(Load { case, variants, start })));
    }

    /// Tells the worker what has changed. If that was an edit, it returns the number of the command.
    pub fn sync(&mut self, case: &Case, view: &View) -> Option<u64> {
        if self.monitoring != view.needs_guarantees() {
            self.monitoring = !self.monitoring;
            self.engine.send(Command::MonitorGuarantees(self.monitoring));
        }
        let edited = *self.loaded_case != *case || self.loaded_variants != view.comparison.variants(case);
        edited.then(|| {
            self.load(case, view, None);
            self.engine.commands_sent()
        })
    }

    pub fn send(&mut self, command: Command) {
        self.engine.send(command);
    }

    pub fn speed(&self) -> f64 {
        self.speed
    }

    pub fn set_speed(&mut self, speed: f64) {
        self.speed = speed;
        self.engine.send(Command::Speed(speed));
    }

    pub fn slow_down(&mut self) {
        self.set_speed(SPEEDS.into_iter().rfind(|&speed| speed < self.speed).unwrap_or(self.speed));
    }

    pub fn speed_up(&mut self) {
        self.set_speed(SPEEDS.into_iter().find(|&speed| speed > self.speed).unwrap_or(self.speed));
    }

    /// Tells the painter what to draw, if that has changed.
    pub fn request(&mut self, view: &View, pins: &Pins, theme: Theme, canvas: Option<MapCanvas>) {
        let request = PaintRequest { opened_at: self.opened_at, view: view.clone(), pins: pins.clone(), theme, canvas };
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
            self.textures.push(MapTexture { handle, viewport: raster.viewport, cells: raster.cells });
        }
        Some(self.picture.insert(Arc::new(picture)))
    }

    pub fn picture(&self) -> Option<&Arc<Picture>> {
        self.picture.as_ref()
    }

    pub fn flow(&self) -> Option<Arc<Flow>> {
        self.picture.as_ref()?.frame.flow.clone()
    }

    pub fn textures(&self) -> &[MapTexture] {
        &self.textures
    }

    pub fn is_of_open_case(&self, picture: &Picture) -> bool {
        picture.request.opened_at == self.opened_at
    }

    /// Returns whether the picture reflects every command and request so far.
    #[cfg(test)]
    pub fn is_current(&self) -> bool {
        self.picture.as_ref().is_some_and(|picture| {
            picture.frame.commands_applied == self.engine.commands_sent()
                && self.requested.as_ref() == Some(&picture.request)
        })
    }

    pub fn is_running(&self) -> bool {
        self.picture.as_ref().is_some_and(|picture| picture.frame.activity != Activity::Idle)
    }
}
