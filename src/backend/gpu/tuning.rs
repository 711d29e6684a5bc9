//! Constants that differ between kinds of adapter.

/// Invocations per workgroup, in every stage but the sort.
pub(super) const WORKGROUP_SIZE: u32 = 64;
/// After this many cells a walk opens no more. The software driver silently ends a shader's loops
/// after 65,535 iterations, and on any device the longest walk sets the time of the dispatch.
pub(super) const VISIT_LIMIT: u32 = 60_000;

/// How the work of a tick is divided on one kind of adapter.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Tuning {
    pub nodes_per_invocation: u32,
    /// Scales θ. A lone node opens fewer cells than a group does, and needs a smaller angle for
    /// the same error; a group on a slow device can afford a wider one.
    pub theta_scale: f32,
    /// Whether repulsion reads the tree from a texture.
    pub walks_a_texture: bool,
    /// The most workgroups that share a sort.
    pub sort_tiles: u32,
    /// The width at which a dispatch is folded.
    pub workgroups_per_row: u32,
    /// A cautious guess at the speed of repulsion, until it has been timed.
    pub visits_per_ms: f64,
    /// A tick whose repulsion would take longer is sliced.
    pub slice_ms: f64,
    /// Fewer nodes than this in a slice would leave the device mostly idle.
    pub min_slice_nodes: u32,
}

impl Tuning {
    /// A GPU hides latency with many small invocations.
    pub const HARDWARE: Self = Self {
        nodes_per_invocation: 1,
        theta_scale: 0.8,
        walks_a_texture: false,
        sort_tiles: 256,
        workgroups_per_row: 32_768,
        visits_per_ms: 2e6,
        slice_ms: 12.0,
        min_slice_nodes: 8192,
    };

    /// A software driver pays for every load, so nodes share them.
    pub const SOFTWARE: Self = Self {
        nodes_per_invocation: 16,
        theta_scale: 1.125,
        walks_a_texture: true,
        sort_tiles: 16,
        workgroups_per_row: 32_768,
        visits_per_ms: 1e6,
        slice_ms: 50.0,
        min_slice_nodes: 2048,
    };
}
