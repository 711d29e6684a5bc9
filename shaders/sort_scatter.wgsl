// Moves each tile's keys to their places by one digit, keeping the order of equals. Every tile
// sums the counts for itself: there are few tiles, and no workgroup may wait for another.

@group(0) @binding(1) var<uniform> digit: Digit;
@group(0) @binding(2) var<storage, read> plan: Plan;
@group(0) @binding(3) var<storage, read> counts: array<vec4<u32>>;
@group(0) @binding(4) var<storage, read> keys: array<u32>;
@group(0) @binding(5) var<storage, read> order: array<u32>;
@group(0) @binding(6) var<storage, read_write> sorted_keys: array<u32>;
@group(0) @binding(7) var<storage, read_write> sorted_order: array<u32>;

const QUADS = BINS / 4u;

var<workgroup> sh_due: u32;
var<workgroup> sh_quad_totals: array<u32, QUADS>;
// Per bin: where its next key goes, and which lanes hold one of its keys in this round.
var<workgroup> sh_next: array<u32, BINS>;
var<workgroup> sh_holders: array<atomic<u32>, BINS>;

fn find_bin_starts(tile: u32, lane: u32) {
    for (var quad = lane; quad < QUADS; quad += LANES) {
        var total = vec4(0u);
        var before = vec4(0u);
        for (var other = 0u; other < digit.tile_count; other++) {
            before = select(before, total, other == tile);
            total += counts[other * QUADS + quad];
        }
        sh_next[4u * quad] = before.x;
        sh_next[4u * quad + 1u] = before.y + total.x;
        sh_next[4u * quad + 2u] = before.z + total.x + total.y;
        sh_next[4u * quad + 3u] = before.w + total.x + total.y + total.z;
        sh_quad_totals[quad] = total.x + total.y + total.z + total.w;
    }
    workgroupBarrier();
    var start = 0u;
    var summed = 0u;
    for (var bin = lane; bin < BINS; bin += LANES) {
        for (; summed < bin / 4u; summed++) {
            start += sh_quad_totals[summed];
        }
        sh_next[bin] += start;
    }
}

@compute @workgroup_size(LANES)
fn main(@builtin(workgroup_id) tile: vec3<u32>, @builtin(local_invocation_index) lane: u32) {
    if lane == 0u {
        sh_due = plan.due;
    }
    if workgroupUniformLoad(&sh_due) == 0u {
        return;
    }
    find_bin_starts(tile.x, lane);

    for (var turn = 0u; turn < digit.rounds_per_tile; turn++) {
        let place = (tile.x * digit.rounds_per_tile + turn) * LANES + lane;
        let has_key = place < parameters.node_count;
        let key = keys[min(place, parameters.node_count - 1u)];
        let bin = (key >> digit.shift) % BINS;
        if has_key {
            atomicOr(&sh_holders[bin], 1u << lane);
        }
        workgroupBarrier();
        let holders = atomicLoad(&sh_holders[bin]);
        let next = sh_next[bin];
        workgroupBarrier();
        if has_key {
            let rank = countOneBits(holders & ((1u << lane) - 1u));
            sorted_keys[next + rank] = key;
            sorted_order[next + rank] = order[place];
            if rank == 0u {
                sh_next[bin] = next + countOneBits(holders);
                atomicStore(&sh_holders[bin], 0u);
            }
        }
        workgroupBarrier();
    }
}
