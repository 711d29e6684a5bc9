//! The window's threads: one for the simulation, and the runner of background jobs.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use winit::event_loop::EventLoopProxy;

use crate::backend::gpu::Gpu;
use crate::viewer::{self, Command, Job, Link, Queue, Report, Runner};
use crate::{Error, Hardware};

/// What other threads send to the event loop. Once that has ended, sending fails, which is harmless.
pub(super) enum Event {
    Report(Report),
    JobFinished,
    Close(Result<(), Error>),
}

pub(super) struct ThreadRunner {
    events: EventLoopProxy<Event>,
    writing: Sender<Job>,
    fonts: Sender<Job>,
}

impl ThreadRunner {
    pub fn new(events: EventLoopProxy<Event>) -> Self {
        let [writing, fonts] = [(); 2].map(|()| {
            let (sender, jobs) = mpsc::channel::<Job>();
            thread::spawn(|| jobs.into_iter().for_each(|job| job()));
            sender
        });
        Self { events, writing, fonts }
    }

    /// Blocks until every file is complete.
    pub fn finish_writing(&self) {
        let (sender, done) = mpsc::channel::<()>();
        let _ = self.writing.send(Box::new(|| drop(sender)));
        let _ = done.recv();
    }
}

impl Runner for ThreadRunner {
    fn run(&self, queue: Queue, job: Job) {
        let events = self.events.clone();
        let job = Box::new(move || {
            // The job's task turns a panic into an error.
            let _ = catch_unwind(AssertUnwindSafe(job));
            let _ = events.send_event(Event::JobFinished);
        });
        match queue {
            Queue::Writing => drop(self.writing.send(job)),
            Queue::Fonts => drop(self.fonts.send(job)),
            Queue::Parallel => drop(thread::spawn(job)),
            Queue::SingleCore => match rayon::ThreadPoolBuilder::new().num_threads(1).build() {
                Ok(pool) => pool.spawn(job),
                Err(_) => drop(thread::spawn(job)),
            },
        }
    }
}

pub(super) struct SystemClock;

impl viewer::WallClock for SystemClock {
    fn now(&self) -> Instant {
        Instant::now()
    }

    fn after(&self, gpu: &Gpu, submission: wgpu::SubmissionIndex) -> Instant {
        // The check after each frame finds a failure.
        let _ =
            gpu.poll(wgpu::PollType::Wait { submission_index: Some(submission), timeout: None });
        Instant::now()
    }
}

struct ThreadLink {
    commands: Receiver<Command>,
    events: EventLoopProxy<Event>,
}

impl Link for ThreadLink {
    async fn receive(&self, timeout: Duration) -> Option<Command> {
        match self.commands.recv_timeout(timeout) {
            Ok(command) => Some(command),
            Err(RecvTimeoutError::Timeout) => None,
            Err(RecvTimeoutError::Disconnected) => Some(Command::Quit),
        }
    }

    fn report(&self, report: Report) {
        let _ = self.events.send_event(Event::Report(report));
    }

    fn now(&self) -> Instant {
        Instant::now()
    }
}

/// Starts the simulation's thread. If it fails, it closes the window.
pub(super) fn spawn_worker(
    commands: Receiver<Command>,
    events: EventLoopProxy<Event>,
    hardware: Hardware,
    gpu: Gpu,
) -> JoinHandle<()> {
    thread::spawn(move || {
        let link = ThreadLink { commands, events: events.clone() };
        let serve = || pollster::block_on(viewer::serve(link, hardware, gpu));
        let panicked = |_| Err(Error::Window("the simulation's thread ended unexpectedly".into()));
        if let Err(error) = catch_unwind(AssertUnwindSafe(serve)).unwrap_or_else(panicked) {
            let _ = events.send_event(Event::Close(Err(error)));
        }
    })
}
