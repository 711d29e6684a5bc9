//! What a forked child must not take over from its parent. The child has none of the parent's
//! threads, so the parent's thread pools and GPU would never answer.

use std::ops::Deref;
use std::sync::atomic::{AtomicU32, Ordering};

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use springloom::{Backend, Hardware};

use crate::errors::{exception, invalid};

/// The first process of this family that simulated on a GPU, or 0.
static GPU_PROCESS: AtomicU32 = AtomicU32::new(0);

/// A value that is leaked in a forked child, where dropping it could wait for a thread of the
/// parent, or write to the parent's file.
pub struct ProcessOwned<T> {
    value: Option<T>,
    process: u32,
}

impl<T> ProcessOwned<T> {
    pub fn new(value: T) -> Self {
        Self { value: Some(value), process: std::process::id() }
    }

    pub fn is_inherited(&self) -> bool {
        self.process != std::process::id()
    }
}

impl<T> Deref for ProcessOwned<T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.value.as_ref().expect("the value is taken only when it is dropped")
    }
}

impl<T> Drop for ProcessOwned<T> {
    fn drop(&mut self) {
        if self.is_inherited() {
            std::mem::forget(self.value.take());
        }
    }
}

pub fn note_use_of_gpu() {
    let _ =
        GPU_PROCESS.compare_exchange(0, std::process::id(), Ordering::Relaxed, Ordering::Relaxed);
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct HardwareArguments {
    backend: Option<String>,
    adapter: Option<String>,
    simd: Option<String>,
}

impl HardwareArguments {
    /// Each call opens a GPU of its own, so none is ever shared with a parent.
    pub fn hardware(&self) -> PyResult<Hardware> {
        let name = self.backend.as_deref().unwrap_or("auto");
        let mut backend = Backend::named(name).ok_or_else(|| {
            let names = Vec::from_iter(Backend::ALL.iter().map(|backend| backend.name()));
            invalid("backend", format!("there is no {name:?}; choose from {}", names.join(", ")))
        })?;
        if backend == Backend::Cpu && self.adapter.is_some() {
            return Err(PyValueError::new_err(
                "`adapter` names a GPU, which `backend=\"cpu\"` does not use",
            ));
        }
        // Some drivers hang in a child once the parent has used them, so that is tried only on request.
        let has_parent_used_gpu =
            ![0, std::process::id()].contains(&GPU_PROCESS.load(Ordering::Relaxed));
        if has_parent_used_gpu && backend == Backend::Auto && self.adapter.is_none() {
            backend = Backend::Cpu;
        }
        let hardware = Hardware::default().backend(backend);
        let hardware = self.adapter.iter().fold(hardware, Hardware::adapter);
        self.simd.iter().try_fold(hardware, |it, name| it.instruction_set(name)).map_err(exception)
    }
}
