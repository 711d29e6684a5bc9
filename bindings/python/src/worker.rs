//! Running work on other threads, while the calling one releases the GIL and looks out for Ctrl-C.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use pyo3::exceptions::{PyOSError, PyRuntimeError};
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::process::ProcessOwned;

const SIGNAL_INTERVAL: Duration = Duration::from_millis(40);
const MAX_IDLE_POOLS: usize = 4;

/// Each call has a pool to itself, so none waits for another, or for one that was interrupted.
/// Finished calls leave theirs here, under its requested size.
static IDLE_POOLS: Mutex<Vec<(usize, ProcessOwned<ThreadPool>)>> = Mutex::new(Vec::new());

/// Python forks only while it holds the GIL, so under the GIL no child inherits this lock held.
fn idle_pools(_: Python<'_>) -> MutexGuard<'static, Vec<(usize, ProcessOwned<ThreadPool>)>> {
    IDLE_POOLS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// What the work and the thread that waits for it tell each other.
#[derive(Default)]
pub struct Control {
    is_abandoned: AtomicBool,
    share_bits: AtomicU32,
}

impl Control {
    /// Whether the caller has raised an exception, and no longer waits.
    pub fn is_abandoned(&self) -> bool {
        self.is_abandoned.load(Ordering::Relaxed)
    }

    /// `share` is from 0 to 1.
    pub fn set_progress(&self, share: f32) {
        self.share_bits.store(share.to_bits(), Ordering::Relaxed);
    }
}

/// How many threads a call may use, and whom it tells of its progress.
#[pyclass(frozen, module = "springloom._core")]
#[derive(Default)]
pub struct Worker {
    /// 0 is one for each core.
    threads: usize,
    on_progress: Option<Py<PyAny>>,
}

#[pymethods]
impl Worker {
    #[new]
    fn new(threads: usize, on_progress: Option<Py<PyAny>>) -> Self {
        Self { threads, on_progress }
    }
}

impl Worker {
    /// Returns at once on Ctrl-C. The work then ends in the background, as soon as it notices.
    pub fn run<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&Control) -> PyResult<T> + Send + 'static,
    ) -> PyResult<T> {
        let (pool, control) = (self.take_pool(py)?, Arc::new(Control::default()));
        let (sender, mut receiver) = mpsc::channel();
        let shared = Arc::clone(&control);
        pool.spawn(move || drop(sender.send(catch_unwind(AssertUnwindSafe(|| work(&shared))))));
        let outcome = loop {
            let waiting = &mut receiver;
            match py.detach(move || waiting.recv_timeout(SIGNAL_INTERVAL)) {
                Ok(outcome) => break outcome.ok(),
                Err(RecvTimeoutError::Disconnected) => break None,
                Err(RecvTimeoutError::Timeout) => {}
            }
            if let Err(error) = py.check_signals().and_then(|()| self.tell_progress(py, &control)) {
                control.is_abandoned.store(true, Ordering::Relaxed);
                return Err(error);
            }
        };
        let mut pools = idle_pools(py);
        pools.insert(0, (self.threads, pool));
        pools.truncate(MAX_IDLE_POOLS);
        outcome.unwrap_or_else(|| Err(internal_error()))
    }

    fn take_pool(&self, py: Python<'_>) -> PyResult<ProcessOwned<ThreadPool>> {
        let mut pools = idle_pools(py);
        pools.retain(|(_, pool)| !pool.is_inherited());
        if let Some(index) = pools.iter().position(|(threads, _)| *threads == self.threads) {
            return Ok(pools.remove(index).1);
        }
        let builder = ThreadPoolBuilder::new().num_threads(self.threads);
        let pool = builder.thread_name(|index| format!("springloom-{index}")).build();
        pool.map(ProcessOwned::new)
            .map_err(|cause| PyOSError::new_err(format!("cannot start the threads: {cause}")))
    }

    fn tell_progress(&self, py: Python<'_>, control: &Control) -> PyResult<()> {
        let share = f32::from_bits(control.share_bits.load(Ordering::Relaxed));
        self.on_progress.iter().try_for_each(|tell| tell.call1(py, (share,)).map(drop))
    }
}

/// Stands for a panic, whose own message has gone to standard error.
pub fn internal_error() -> PyErr {
    PyRuntimeError::new_err("springloom met an internal error; standard error says where")
}
