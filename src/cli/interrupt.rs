//! Ctrl-C.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};

pub(super) const EXIT_STATUS: u8 = 130;

pub(super) static IS_REQUESTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// From now on a first Ctrl-C only sets [`is_requested`], so that the command can save its work.
/// A second one ends the process.
pub(super) fn defer() -> anyhow::Result<()> {
    defer_and(|| ())
}

/// Like [`defer`], for a command that sleeps and must be woken.
pub(super) fn defer_and(wake: impl Fn() + Send + 'static) -> anyhow::Result<()> {
    Ok(ctrlc::set_handler(move || {
        if IS_REQUESTED.swap(true, Ordering::Relaxed) {
            std::process::exit(EXIT_STATUS.into());
        }
        wake();
    })?)
}

pub(super) fn is_requested() -> bool {
    IS_REQUESTED.load(Ordering::Relaxed)
}
