//! What the window's threads tell each other.

use std::sync::Arc;

use glam::Vec3;

use super::ViewerError;
use super::document::{Document, Snapshot, Status};
use super::growing::PartPlan;
use crate::backend::gpu::Gpu;
use crate::graph::Graph;
use crate::physics::{Settings, TickTiming};
use crate::render::SceneBuffers;
use crate::saved::View;
use crate::scene::Looks;

/// To the worker.
#[derive(Debug)]
pub(super) enum Command {
    /// [`Report::Opened`] or [`Report::NotOpened`] answers it.
    Open(Arc<Graph>, Box<View>),
    /// A grant of so many ticks. Exactly one [`Update::ends_grant`] answers it.
    Run(u32),
    /// The same, but the CPU then goes on while the frame is drawn, which counts towards the next grant.
    RunOn(u32),
    UseGpu(bool),
    /// The device was lost, and this one draws now. [`Event::Adopted`] answers it.
    Adopt(Gpu),
    SetPaused(bool),
    Tune(Settings),
    Restart,
    Reheat,
    Shake,
    /// With the radius of each node.
    RemoveOverlaps(Vec<f32>),
    Hold(usize, Vec3),
    Release(usize),
    SetPinned(Vec<u32>, bool),
    /// [`Report::ViewChanged`] answers this and the next.
    ShowPart(PartPlan),
    ShowWhole(Looks),
    Quit,
}

/// To the window's thread.
pub(super) enum Event {
    Report(Report),
    /// The buffers of the graph whose [`Report::Opened`] follows.
    SceneBuffers(SceneBuffers),
    /// Buffers from here on belong to the new device.
    Adopted(Option<SceneBuffers>),
    /// The nodes have moved, and are to be drawn from this buffer.
    Moved(wgpu::Buffer),
    /// A thread has something for [`super::state::State::collect_file_outcomes`].
    Files,
    Close(Result<(), ViewerError>),
}

/// To the state.
pub(super) enum Report {
    /// Why the graph that was open stays.
    NotOpened(String),
    Opened {
        graph: Arc<Graph>,
        settings: Box<Settings>,
        looks: Looks,
        snapshot: Snapshot,
        status: Status,
    },
    Warning(String),
    Update(Update),
    ViewChanged(Box<Document>),
}

#[derive(Default)]
pub(super) struct Update {
    pub status: Status,
    pub ends_grant: bool,
    pub timings: Vec<TickTiming>,
    pub snapshot: Option<Snapshot>,
}
