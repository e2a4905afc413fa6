//! The worker's loop: obey, solve a little, show, and sleep when there is nothing to do.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, RecvTimeoutError, Sender, unbounded};

use super::race::{Origin, Race};
use super::{Activity, Clock, Command, Flow, Frame, Load, Mailbox, Start, Variant, attempt, spawn};
use crate::case::{Case, MeshCache};

/// How long a time-accurate run takes to watch at normal speed.
const PLAYBACK_SECONDS: f64 = 6.0;
/// Below normal speed a steady run is held to this many iterations a second, times the speed.
const SLOW_ITERATION_RATE: f64 = 60.0;
const FRAME_TIME: Duration = Duration::from_millis(16);
/// How long the answer to an edit may take before half an answer is shown, or a newer edit displaces
/// it. Without it, a slider in motion would never see any answer.
const PATIENCE: Duration = Duration::from_millis(400);

/// The window's end of the worker thread, which ends when this is dropped.
pub struct Worker {
    commands: Sender<Command>,
    sent: u64,
}

impl Worker {
    pub fn spawn(frames: Mailbox<Frame>) -> Self {
        let (commands, incoming) = unbounded();
        spawn("solver", move || Engine::new(frames).serve(&incoming));
        Self { commands, sent: 0 }
    }

    pub fn send(&mut self, command: Command) {
        self.sent += 1;
        // The thread catches its panics, so it outlives this sender.
        drop(self.commands.send(command));
    }

    /// Compare with [`Frame::obeyed`].
    pub fn sent(&self) -> u64 {
        self.sent
    }
}

struct Engine {
    frames: Mailbox<Frame>,
    meshes: MeshCache,
    loaded: Option<(Arc<Case>, Vec<Variant>)>,
    race: Option<Race>,
    shown: Option<Arc<Flow>>,
    error: Option<String>,
    /// The position to show.
    goal: f64,
    /// A steady run that has converged keeps this, so that an edit sets it going again.
    playing: bool,
    speed: f64,
    watching: bool,
    obeyed: u64,
    /// When the work that has not been shown yet began.
    unshown_since: Option<Instant>,
    paced: Instant,
}

impl Engine {
    fn new(frames: Mailbox<Frame>) -> Self {
        Self {
            frames,
            meshes: MeshCache::default(),
            loaded: None,
            race: None,
            shown: None,
            error: None,
            goal: 0.0,
            playing: false,
            speed: 1.0,
            watching: false,
            obeyed: 0,
            unshown_since: None,
            paced: Instant::now(),
        }
    }

    fn serve(mut self, commands: &Receiver<Command>) {
        loop {
            let mut queue = VecDeque::new();
            let first = match self.activity() {
                Activity::Idle => commands.recv().map_err(RecvTimeoutError::from),
                Activity::Playing => commands.recv_deadline(self.paced + FRAME_TIME),
                Activity::CatchingUp => commands.recv_timeout(Duration::ZERO),
            };
            match first {
                Err(RecvTimeoutError::Disconnected) => return,
                first => queue.extend(first.into_iter().chain(commands.try_iter())),
            }
            let begun = Instant::now();
            while let Some(command) = queue.pop_front() {
                self.obeyed += 1;
                // A step starts where the last one ends, unless a held key has outrun the solver.
                let waits = matches!(command, Command::Step) && self.activity() == Activity::CatchingUp;
                if waits && begun.elapsed() < PATIENCE {
                    self.guarded(Self::work);
                }
                if !queue.front().is_some_and(|next| supersedes(next, &command)) {
                    self.guarded(|engine| engine.obey(command));
                }
            }
            self.guarded(Self::work);
            self.frames.post(Frame {
                obeyed: self.obeyed,
                activity: self.activity(),
                error: self.error.clone(),
                flow: self.shown.clone(),
            });
        }
    }

    fn guarded(&mut self, work: impl FnOnce(&mut Self)) {
        if let Err(bug) = attempt(|| work(self)) {
            (self.race, self.meshes, self.error) = (None, MeshCache::default(), Some(bug.to_string()));
        }
    }

    fn activity(&self) -> Activity {
        match &self.race {
            None => Activity::Idle,
            Some(_) if self.error.is_some() => Activity::Idle,
            Some(race) if race.is_over() && self.goal >= race.frontier() => Activity::Idle,
            Some(_) if self.playing => Activity::Playing,
            Some(race) if race.frontier() < self.goal => Activity::CatchingUp,
            Some(_) => Activity::Idle,
        }
    }

    fn obey(&mut self, command: Command) {
        match command {
            Command::Load(load) => self.load(*load),
            Command::TogglePlay => self.toggle_play(),
            Command::Step => {
                let shown = self.shown_position();
                if let Some(race) = &mut self.race {
                    let kept = race.timeline.after(shown).unwrap_or(race.frontier());
                    let next = if shown < race.frontier() { kept } else { race.next_step() };
                    self.seek(next);
                }
            }
            Command::StepBack => {
                let earlier = self.race.as_ref().and_then(|race| race.timeline.before(self.shown_position()));
                self.seek(earlier.unwrap_or(0.0));
            }
            Command::Reset => {
                (self.goal, self.playing) = (0.0, false);
                self.restart(Origin::Initial);
            }
            Command::Seek(position) => self.seek(position),
            Command::Speed(speed) => self.speed = speed,
            Command::Watch(watching) => {
                self.watching = watching;
                if watching && self.race.as_ref().is_some_and(Race::can_be_vigilant) {
                    self.restart(Origin::Initial);
                }
                self.rewind_if_needed();
            }
            Command::Checkpoint(variant, reply) => {
                if let Some(saved) = self.race.as_ref().and_then(|race| race.saved_run(variant)) {
                    drop(reply.send(saved));
                }
            }
            #[cfg(test)]
            Command::Panic => panic!("a test asked for it"),
        }
    }

    fn load(&mut self, Load { case, variants, start }: Load) {
        self.loaded = Some((case, variants));
        match start {
            None => self.edit(),
            Some(Start::Play) => {
                (self.goal, self.playing) = (0.0, true);
                self.restart(Origin::Initial);
            }
            Some(Start::At(position)) => {
                (self.goal, self.playing) = (position, false);
                self.restart(Origin::Initial);
                self.playing = position.is_infinite() && self.is_steady();
            }
            Some(Start::Resume(saved)) => {
                self.playing = false;
                self.restart(Origin::Saved(&saved));
                self.goal = self.race.as_ref().map_or(0.0, Race::frontier);
            }
        }
    }

    fn edit(&mut self) {
        let previous = self.race.take();
        let (was_steady, was_over) = previous.as_ref().map_or((false, false), |race| {
            (race.clock == Clock::Iterations, race.is_over() && self.goal >= race.frontier())
        });
        self.restart(previous.as_ref().filter(|_| was_steady).map_or(Origin::Initial, Origin::Carried));
        match &self.race {
            None => self.race = previous,
            Some(race) if was_steady != (race.clock == Clock::Iterations) => (self.goal, self.playing) = (0.0, true),
            Some(_) if was_steady => {
                (self.goal, self.playing) = (0.0, self.playing || was_over || self.goal.is_infinite())
            }
            Some(race) if was_over => self.goal = race.clock.end(),
            Some(_) => {}
        }
    }

    fn restart(&mut self, origin: Origin) {
        let Some((case, variants)) = &self.loaded else { return };
        self.race = None;
        self.unshown_since = Some(Instant::now());
        match Race::new(case.clone(), variants, origin, &mut self.meshes) {
            Ok(race) => {
                self.goal = self.goal.min(race.clock.end());
                (self.race, self.error) = (Some(race), None);
            }
            Err(error) => self.error = Some(error),
        }
        self.paced = Instant::now();
    }

    fn toggle_play(&mut self) {
        if self.activity() != Activity::Idle {
            (self.goal, self.playing) = (self.shown_position(), false);
            return;
        }
        if self.race.as_ref().is_none_or(|race| race.is_over() && self.goal >= race.frontier()) {
            self.goal = 0.0;
            if self.race.is_none() || self.is_steady() {
                self.restart(Origin::Initial);
            }
            self.rewind_if_needed();
        }
        (self.playing, self.paced) = (true, Instant::now());
    }

    fn seek(&mut self, position: f64) {
        let Some(race) = &self.race else { return };
        (self.goal, self.playing) = (position.clamp(0.0, race.clock.end()), false);
        self.rewind_if_needed();
        if let Some(race) = self.race.as_ref().filter(|race| self.goal < race.frontier()) {
            self.goal = race.moment_at(self.goal).position;
        }
    }

    /// Solves again from the start where kept moments will not do: the guarantees are measured on a
    /// live solver, and a run that was resumed has no past.
    fn rewind_if_needed(&mut self) {
        let Some(race) = self.race.as_ref().filter(|race| race.clock != Clock::Iterations) else { return };
        let earliest = if self.watching { race.frontier() } else { race.timeline.moments()[0].position };
        if self.goal < earliest {
            self.restart(Origin::Initial);
        }
    }

    fn is_steady(&self) -> bool {
        self.race.as_ref().is_some_and(|race| race.clock == Clock::Iterations)
    }

    fn shown_position(&self) -> f64 {
        self.race.as_ref().map_or(0.0, |race| race.moment_at(self.goal).position)
    }

    /// Does the work of one frame.
    fn work(&mut self) {
        let Some(race) = self.race.as_mut().filter(|_| self.error.is_none()) else { return };
        let now = Instant::now();
        // A solver that cannot keep up slows the playback; it does not make it jump.
        let played = self.speed * (now - self.paced).min(2 * FRAME_TIME).as_secs_f64();
        self.paced = now;
        // Drawing a large mesh takes time from solving it, so it is drawn less often.
        let slice = Duration::from_micros(race.cell_count() as u64).max(2 * FRAME_TIME);
        let edited = self.unshown_since.take();
        race.watch(self.watching);
        if race.clock == Clock::Iterations {
            if self.playing {
                let slow = self.goal.min(race.frontier() + 1.0) + played * SLOW_ITERATION_RATE;
                self.goal = if self.speed < 1.0 { slow } else { f64::INFINITY };
            }
            if self.goal >= race.frontier() + 1.0 && !race.is_over() {
                race.iterate_to(self.goal.floor(), now + slice);
            }
            if !self.playing {
                self.goal = self.goal.floor();
            }
        } else {
            if self.playing && self.goal <= race.frontier() {
                self.goal = race.clock.position(race.clock.share(self.goal) + played / PLAYBACK_SECONDS).max(self.goal);
            }
            race.solve_to(self.goal, edited.map_or(now + slice, |since| since + PATIENCE));
            self.playing &= !(race.is_over() && self.goal >= race.frontier());
        }
        if self.watching {
            race.measure_guarantees();
        }
        self.shown = Some(Arc::new(race.flow(self.goal)));
    }
}

/// Whether `next` makes it pointless to obey `command` first.
fn supersedes(next: &Command, command: &Command) -> bool {
    match (command, next) {
        (Command::Load(load), Command::Load(next)) => load.start.is_none() || next.start.is_some(),
        (Command::Seek(_), Command::Seek(_)) => true,
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn steps_that_arrive_together_are_each_taken() {
        for preset in ["air-shock-tube", "lobb-sphere"] {
            let case = Case::load(preset).unwrap().with_resolution(20);
            let load = Load { variants: vec![Variant::of(&case)], case: Arc::new(case), start: Some(Start::At(0.0)) };
            let ((commands, incoming), (frames, posted)) = (unbounded(), Mailbox::new());
            for command in [Command::Load(Box::new(load)), Command::Step, Command::Step, Command::Step] {
                commands.send(command).unwrap();
            }
            drop(commands);
            Engine::new(frames).serve(&incoming);
            assert_eq!(posted.recv().unwrap().flow.unwrap().shown.runs[0].progress.steps, 3, "{preset}");
        }
    }
}
