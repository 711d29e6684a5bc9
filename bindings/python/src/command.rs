//! What takes over a whole process: the command, and the window.

use std::ffi::OsString;
use std::io::{self, Write};
use std::num::{NonZeroU32, NonZeroU64};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::mpsc;

use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;
use springloom::{Error, Opening, Window, WindowOptions};

use crate::errors::{exception, with_keywords};
use crate::graph::Graph;
use crate::process::HardwareArguments;
use crate::view::View;
use crate::worker::internal_error;

/// What a Rust program exits with after a panic.
const PANIC_STATUS: u8 = 101;

/// Returns the exit status.
#[pyfunction]
pub fn command(py: Python<'_>, words: Vec<OsString>) -> u8 {
    let status = py.detach(|| catch_unwind(|| springloom::cli::main_with(words)));
    // Rust flushes only at the end of its own `main`. A closed pipe is no failure here either.
    let _ = io::stdout().flush();
    status.unwrap_or(PANIC_STATUS)
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct WindowArguments {
    path: Option<PathBuf>,
    title: Option<String>,
    window_size: Option<[u32; 2]>,
    vsync: Option<bool>,
    ticks_per_frame: Option<NonZeroU32>,
    frames: Option<NonZeroU64>,
    timings: Option<PathBuf>,
    system_dialogs: Option<bool>,
    threads: Option<usize>,
}

/// Shows the window until it is closed, or standard input is. Returns the warnings.
#[pyfunction]
pub fn window(
    py: Python<'_>,
    graph: &Graph,
    view: &View,
    hardware: HardwareArguments,
    arguments: WindowArguments,
) -> PyResult<Vec<String>> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(arguments.threads.unwrap_or(0));
    pool.build_global()
        .map_err(|cause| PyOSError::new_err(format!("cannot start the threads: {cause}")))?;
    let mut options = WindowOptions::default();
    options.title =
        arguments.title.or(arguments.path.as_deref().map(Opening::title)).unwrap_or(options.title);
    options.size = arguments.window_size.unwrap_or(options.size);
    options.vsync = arguments.vsync.unwrap_or(options.vsync);
    options.system_dialogs = arguments.system_dialogs.unwrap_or(options.system_dialogs);
    (options.ticks_per_frame, options.frames) = (arguments.ticks_per_frame, arguments.frames);
    (options.timings, options.hardware) = (arguments.timings, hardware.hardware()?);
    let mut opening = Opening::from(graph.0.clone());
    (opening.view, opening.path) = (view.0.clone(), arguments.path);
    let shown = py.detach(|| catch_unwind(AssertUnwindSafe(|| show(options, opening))));
    shown.map_err(|_| internal_error())?.map_err(exception)
}

fn show(options: WindowOptions, opening: Opening) -> Result<Vec<String>, Error> {
    let (sender, warnings) = mpsc::channel();
    let window = Window::new(options)?
        .on_warning(move |warning| drop(sender.send(with_keywords(warning))))
        .reword_messages(with_keywords);
    let handle = window.handle();
    // The parent holds the other end of the pipe, so the window does not outlive it.
    std::thread::spawn(move || {
        let _ = io::copy(&mut io::stdin(), &mut io::sink());
        handle.close();
    });
    window.run(|_| Ok::<_, Error>(opening))?;
    Ok(warnings.try_iter().collect())
}
