//! What the simulation asks of the CPU or a GPU.

use glam::{Vec3, Vec4};

use super::{SimulationError, Tick, TickTiming};

/// The nodes are sorted again once the relative change in the size of their groups' boxes,
/// averaged over the groups and summed over the ticks, reaches this.
pub(crate) const STALENESS_LIMIT: f32 = 0.1;

/// The forces at the present positions, per node, in the law's unit and before any slider.
pub(crate) struct Forces {
    /// On a unit charge.
    pub repulsion: Vec<Vec3>,
    pub attraction: Vec<Vec3>,
    pub interactions_per_node: f64,
}

/// What holds a node back, apart from a pin. Matches `NodeConstraint` in shaders/shared/types.wgsl.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, bytemuck::Pod, bytemuck::Zeroable)]
pub(crate) struct NodeConstraint {
    /// Added to the repulsion on a unit charge.
    pub counter_push: Vec3,
    /// The share of its velocity that the node keeps each tick.
    pub freedom: f32,
}

impl NodeConstraint {
    pub const NONE: Self = Self { counter_push: Vec3::ZERO, freedom: 1.0 };
}

/// A pull on `node` beside those of the system. Matches shaders/extra_springs.wgsl.
#[repr(C)]
#[derive(Clone, Copy, Debug, bytemuck::Pod, bytemuck::Zeroable)]
pub(crate) struct ExtraSpring {
    pub node: u32,
    pub other: u32,
    pub weight: f32,
    /// A multiple of the rest length.
    pub length: f32,
}

/// What a back end has sent to its device so far.
#[cfg(feature = "gpu")]
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct WorkCounts {
    pub submissions: u64,
    pub dispatches: u64,
    pub ticks_without_sort: u64,
    /// The dispatches of those ticks.
    pub dispatches_without_sort: u64,
}

/// What a call to [`Backend::advance`] achieved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Advance {
    /// Nothing: the device is still busy with earlier work.
    Waiting,
    /// A part of a slow tick was started.
    Slice,
    /// The last part of the tick was started.
    Tick,
}

/// One [`System`](super::System) of at least one node, in motion. No call waits for a device.
pub(crate) trait Backend: Send + Sync {
    /// Starts `tick`, or its next slice. The work may go on after the call.
    fn advance(&mut self, tick: &Tick) -> Result<Advance, SimulationError>;

    /// Whether all work that was started is done.
    fn is_idle(&mut self) -> Result<bool, SimulationError> {
        Ok(true)
    }

    /// Stops a node, puts it at `position` if there is one, and pins or frees it.
    fn place(&mut self, node: usize, position: Option<Vec3>, pinned: bool);

    /// Replaces every node's [`NodeConstraint`].
    fn set_constraints(&mut self, constraints: &[NodeConstraint]);

    fn set_charge(&mut self, node: usize, charge: f32);

    /// Replaces the extra springs, which are sorted by node.
    fn set_extra_springs(&mut self, springs: Vec<ExtraSpring>);

    /// Sets each node's velocity, followed by 0 if it is pinned and else 1.
    fn set_motions(&mut self, motions: &[Vec4]);

    /// Works towards the velocities after all work started so far. Call until they are returned.
    fn poll_velocities(&mut self) -> Result<Option<Vec<Vec3>>, SimulationError>;

    /// A node's position, if the host has it at hand.
    fn position(&self, _node: usize) -> Option<Vec3> {
        None
    }

    /// Asks for the positions after all work started so far, in place of any earlier request.
    fn request_positions(&mut self);

    /// The positions that were asked for, once they have arrived.
    fn take_positions(&mut self) -> Result<Option<Vec<Vec3>>, SimulationError>;

    /// Works towards the forces of `tick` without moving anything. Call until they are returned.
    fn poll_forces(&mut self, tick: &Tick) -> Result<Option<Forces>, SimulationError>;

    /// The timings of the ticks finished since the last call.
    fn take_timings(&mut self) -> Vec<TickTiming>;

    /// `None` without a device.
    #[cfg(feature = "gpu")]
    fn work_counts(&self) -> Option<WorkCounts> {
        None
    }

    /// The positions as `vec4<f32>`, if they live on a device: all, or a copy for some `nodes`.
    #[cfg(feature = "gpu")]
    fn position_buffer(&self, _nodes: Option<&[u32]>) -> Option<wgpu::Buffer> {
        None
    }

    /// The oldest unfinished submission: what a caller that may block should wait for.
    #[cfg(feature = "gpu")]
    fn awaited_submission(&self) -> Option<wgpu::SubmissionIndex> {
        None
    }
}
