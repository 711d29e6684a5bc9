// What the stages that order the nodes share.

// Decided on the device, so that no tick waits for the host. Matches `Plan` in src/backend/gpu/sort.rs.
struct Plan {
    low: vec3<f32>,
    // The longest side of the bounds.
    span: f32,
    staleness: f32,
    // 1 when this tick sorts.
    due: u32,
}

// One pass of the radix sort. Matches `Digit` in src/backend/gpu/sort.rs.
struct Digit {
    shift: u32,
    tile_count: u32,
    rounds_per_tile: u32,
}

// A tile's workgroup takes this many keys per round: one bit of a word for each.
const LANES = 32u;
const BINS = 256u;
