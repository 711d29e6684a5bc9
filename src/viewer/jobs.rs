//! Background work. The viewer hands jobs to the front end's [`Runner`], and polls for the results.

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, TryRecvError};

pub(crate) type Job = Box<dyn FnOnce() + Send>;

/// How a job is scheduled.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Queue {
    /// Beside all other jobs. Closing does not wait for it, as it may be stuck on a pipe or a dialog.
    Parallel,
    /// In order, so that the later of two saves wins. Closing waits for these.
    Writing,
    /// In order, so that the most important labels appear first.
    Fonts,
    /// On one core, so that ticks do not wait behind it in the shared thread pool.
    SingleCore,
}

pub(crate) trait Runner: Send + Sync {
    /// Runs `job` in the background. Afterwards the front end calls `Viewer::collect` and draws.
    fn run(&self, queue: Queue, job: Job);
}

pub(crate) type SharedRunner = Arc<dyn Runner>;

/// The result of a job, yet to come. Dropping the task discards the result. The default is idle.
pub(super) struct Task<T>(Option<Receiver<Result<T, String>>>);

impl<T> Default for Task<T> {
    fn default() -> Self {
        Self(None)
    }
}

impl<T: Send + 'static> Task<T> {
    pub fn start(
        runner: &SharedRunner,
        queue: Queue,
        work: impl FnOnce() -> Result<T, String> + Send + 'static,
    ) -> Self {
        let (sender, receiver) = mpsc::channel();
        runner.run(queue, Box::new(move || drop(sender.send(work()))));
        Self(Some(receiver))
    }

    pub fn is_busy(&self) -> bool {
        self.0.is_some()
    }

    /// The result, once. A job that panicked gives an error.
    pub fn take(&mut self) -> Option<Result<T, String>> {
        let result = match self.0.as_ref()?.try_recv() {
            Ok(result) => result,
            Err(TryRecvError::Empty) => return None,
            Err(TryRecvError::Disconnected) => Err("an internal error arose".into()),
        };
        self.0 = None;
        Some(result)
    }
}
