// Counts one digit's values in each tile of keys.

@group(0) @binding(1) var<uniform> digit: Digit;
@group(0) @binding(2) var<storage, read> keys: array<u32>;
@group(0) @binding(3) var<storage, read_write> counts: array<u32>;

var<workgroup> sh_counts: array<atomic<u32>, BINS>;

@compute @workgroup_size(SORT_LANES)
fn main(@builtin(workgroup_id) tile: vec3<u32>, @builtin(local_invocation_index) lane: u32) {
    let tile_length = digit.rounds_per_tile * SORT_LANES;
    let end = min((tile.x + 1u) * tile_length, parameters.node_count);
    for (var place = tile.x * tile_length + lane; place < end; place += SORT_LANES) {
        atomicAdd(&sh_counts[(keys[place] >> digit.shift) % BINS], 1u);
    }
    workgroupBarrier();
    for (var bin = lane; bin < BINS; bin += SORT_LANES) {
        counts[tile.x * BINS + bin] = atomicLoad(&sh_counts[bin]);
    }
}
