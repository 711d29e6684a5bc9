//! What the viewer and the simulation's worker send each other.

use std::sync::Arc;

use glam::Vec3;

use super::document::{Document, Snapshot, Status};
use super::growing::PartPlan;
use super::pace::TickBudget;
use crate::backend::gpu::Gpu;
use crate::scene::Looks;
use crate::{Graph, Settings, TickTiming, View};

/// To the worker.
#[derive(Debug)]
pub(crate) enum Command {
    /// Answered by [`Report::Opened`] or [`Report::NotOpened`].
    Open(Graph, Box<View>),
    /// Answered by exactly one [`Update`] with `ends_budget`.
    Run(TickBudget),
    /// Gives up the rest of the budget when it pauses.
    SetPaused(bool),
    UseGpu(bool),
    /// The device was lost, and this one draws now.
    ReplaceDevice(Gpu),
    Tune(Box<Settings>),
    Restart(Box<Settings>),
    Reheat,
    Shake,
    /// With the radius of each node.
    RemoveOverlaps(Vec<f32>),
    Drag(Vec<(usize, Vec3)>),
    Release(Vec<usize>),
    SetPinned(Vec<u32>, bool),
    /// This and the next are answered by [`Report::ViewChanged`].
    ShowPart(PartPlan),
    ShowWhole(Looks),
    Quit,
}

/// From the worker.
pub(crate) enum Report {
    Opened(Box<Document>),
    /// With the reason. The graph that was open stays.
    NotOpened(String),
    ViewChanged(Box<Document>),
    Update(Box<Update>),
    Warning(String),
}

#[derive(Default)]
pub(crate) struct Update {
    pub status: Status,
    pub ends_budget: bool,
    pub timings: Vec<TickTiming>,
    pub snapshot: Option<Arc<Snapshot>>,
}
