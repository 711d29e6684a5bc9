//! How the window starts.

use std::num::{NonZeroU32, NonZeroU64};
use std::path::PathBuf;

use crate::Hardware;

/// How a [`Window`](crate::Window) starts. Change the fields of the default.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct WindowOptions {
    /// The graph's name.
    pub title: String,
    /// Width and height in points; 1280 by 800 by default.
    pub size: [u32; 2],
    /// Whether frames wait for the display, as they do by default.
    pub vsync: bool,
    /// The ticks for each frame. By default, as many as fit.
    pub ticks_per_frame: Option<NonZeroU32>,
    /// Draw so many frames, counted from the first tick and even at rest, then close.
    pub frames: Option<NonZeroU64>,
    /// Record each frame's timings here: as a table for `.csv`, or for Perfetto for `.json`.
    pub timings: Option<PathBuf>,
    /// What simulates. Its adapter also draws; the window always opens a device of its own.
    pub hardware: Hardware,
    /// Whether paths are asked for in the system's file dialog where there is one, as by default.
    pub system_dialogs: bool,
    /// Destroy the device after this frame, to try out what a lost one does.
    #[doc(hidden)]
    pub lose_device_after: Option<u64>,
}

impl Default for WindowOptions {
    fn default() -> Self {
        Self {
            title: "Graph".into(),
            size: [1280, 800],
            vsync: true,
            ticks_per_frame: None,
            frames: None,
            timings: None,
            hardware: Hardware::default(),
            system_dialogs: true,
            lose_device_after: None,
        }
    }
}
