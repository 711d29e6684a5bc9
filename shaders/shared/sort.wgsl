// What the two stages of the radix sort share. A tile's workgroup takes SORT_LANES keys per round.

// One pass of the sort. Matches `Digit` in src/backend/gpu/sort.rs.
struct Digit {
    shift: u32,
    tile_count: u32,
    rounds_per_tile: u32,
}

const BINS = 256u;
