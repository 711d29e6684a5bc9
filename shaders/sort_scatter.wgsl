// Moves each tile's keys to their places by one digit, keeping the order of equals. Every tile
// sums the counts for itself: there are few tiles, and no workgroup may wait for another.

@group(0) @binding(1) var<uniform> digit: Digit;
@group(0) @binding(2) var<storage, read> counts: array<vec4<u32>>;
@group(0) @binding(3) var<storage, read> keys: array<u32>;
@group(0) @binding(4) var<storage, read> order: array<u32>;
@group(0) @binding(5) var<storage, read_write> sorted_keys: array<u32>;
@group(0) @binding(6) var<storage, read_write> sorted_order: array<u32>;

const QUADS = BINS / 4u;
// One bit for each lane.
const WORDS = SORT_LANES / 32u;

var<workgroup> sh_quad_totals: array<u32, QUADS>;
// Per bin: where its next key goes, and which lanes hold one of its keys in this round.
var<workgroup> sh_next: array<u32, BINS>;
var<workgroup> sh_holders: array<atomic<u32>, WORDS * BINS>;

fn find_bin_starts(tile: u32, lane: u32) {
    for (var quad = lane; quad < QUADS; quad += SORT_LANES) {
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
    for (var bin = lane; bin < BINS; bin += SORT_LANES) {
        for (; summed < bin / 4u; summed++) {
            start += sh_quad_totals[summed];
        }
        sh_next[bin] += start;
    }
}

@compute @workgroup_size(SORT_LANES)
fn main(@builtin(workgroup_id) tile: vec3<u32>, @builtin(local_invocation_index) lane: u32) {
    find_bin_starts(tile.x, lane);
    let own_word = lane / 32u;
    let own_bit = 1u << (lane % 32u);

    for (var turn = 0u; turn < digit.rounds_per_tile; turn++) {
        let place = (tile.x * digit.rounds_per_tile + turn) * SORT_LANES + lane;
        let has_key = place < parameters.node_count;
        let key = keys[min(place, parameters.node_count - 1u)];
        let bin = (key >> digit.shift) % BINS;
        if has_key {
            atomicOr(&sh_holders[own_word * BINS + bin], own_bit);
        }
        workgroupBarrier();
        let next = sh_next[bin];
        var rank = 0u;
        var count = 0u;
        for (var word = 0u; word < WORDS; word++) {
            let holders = atomicLoad(&sh_holders[word * BINS + bin]);
            rank = select(rank, count + countOneBits(holders & (own_bit - 1u)), word == own_word);
            count += countOneBits(holders);
        }
        workgroupBarrier();
        if has_key {
            sorted_keys[next + rank] = key;
            sorted_order[next + rank] = order[place];
            atomicStore(&sh_holders[own_word * BINS + bin], 0u);
            if rank == 0u {
                sh_next[bin] = next + count;
            }
        }
        workgroupBarrier();
    }
}
