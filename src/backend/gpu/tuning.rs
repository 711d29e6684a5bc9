//! How the work is divided. The constants that differ between kinds of adapter change no result.

use crate::setting::named_choice;

/// Invocations per workgroup, in every stage but the sort. Repulsion and the tree rely on it.
pub(super) const WORKGROUP_SIZE: u32 = 64;
/// A workgroup builds 64 cells of the tree, and the 16, 4 and 1 above them.
pub(super) const LEVELS_PER_DISPATCH: u32 = WORKGROUP_SIZE.ilog(4) + 1;
/// After this many rounds a walk opens no more cells. A round takes up to 18 iterations, the
/// software driver silently ends a shader's loops after 65,535, and on any device the longest walk
/// sets the time of the dispatch.
pub(super) const ROUND_LIMIT: u32 = 3400;
/// More would save little, and the decision to sort would have to lag further behind.
pub(super) const MAX_TICKS_PER_SUBMISSION: usize = 8;

named_choice! {
    /// The kind of adapter for which the shaders' work is divided. It changes no result.
    GpuTuning {
        /// A wide sort, and slices that fill a large GPU.
        Hardware = "hardware",
        /// A narrow sort, and small slices.
        Software = "software",
    }
}

/// How the work of a tick is divided on one kind of adapter.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Tuning {
    pub kind: GpuTuning,
    /// The most workgroups that share a sort, and the invocations in each: a multiple of 32.
    pub sort_tiles: u32,
    pub sort_lanes: u32,
    /// The width at which a dispatch is folded.
    pub workgroups_per_row: u32,
    /// A cautious guess at the speed of repulsion, until it has been timed.
    pub visits_per_ms: f64,
    /// Quick ticks share a submission up to this time, and repulsion that would take longer is sliced.
    pub submission_ms: f64,
    /// The same on a device that also draws.
    pub drawn_submission_ms: f64,
    /// A smaller slice would leave the device partly idle.
    pub min_slice_visits: f64,
}

impl Tuning {
    /// A GPU hides latency with many small invocations: its smallest slice is over 100,000 nodes.
    pub const HARDWARE: Self = Self {
        kind: GpuTuning::Hardware,
        sort_tiles: 256,
        sort_lanes: 128,
        workgroups_per_row: 32_768,
        visits_per_ms: 2e6,
        submission_ms: 40.0,
        drawn_submission_ms: 12.0,
        min_slice_visits: 3e7,
    };

    /// A software driver has few threads, and is slow.
    pub const SOFTWARE: Self = Self {
        kind: GpuTuning::Software,
        sort_tiles: 16,
        sort_lanes: 32,
        workgroups_per_row: 32_768,
        visits_per_ms: 2e5,
        submission_ms: 50.0,
        drawn_submission_ms: 50.0,
        min_slice_visits: 4e5,
    };

    pub(super) fn of(kind: GpuTuning) -> Self {
        match kind {
            GpuTuning::Hardware => Self::HARDWARE,
            GpuTuning::Software => Self::SOFTWARE,
        }
    }
}
