// Gives each node its place along a Hilbert curve through the bounds, by Skilling's method
// ("Programming the Hilbert curve", 2004).

@group(0) @binding(1) var<storage, read> cells: array<StoredCell>;
@group(0) @binding(2) var<storage, read> curve_box: StoredBox;
@group(0) @binding(3) var<storage, read_write> keys: array<u32>;

const BITS = 32u / DIMENSIONS;

// Reflects the first axis, or swaps it with `other`, below `bit`.
fn turned(first: u32, other: u32, bit: u32) -> vec2<u32> {
    let below = (1u << bit) - 1u;
    let swap = (first ^ other) & below;
    return select(vec2(first ^ swap, other ^ swap), vec2(first ^ below, other), ((other >> bit) & 1u) == 1u);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    let place = invocation_index(id);
    if place >= parameters.node_count {
        return;
    }
    let bounds = box_of(curve_box);
    let share = widen(cell_of(cells[place]).centre - bounds.low) / max(longest_side(bounds), 1e-12);
    let cell = vec3<u32>(saturate(share) * f32((1u << BITS) - 1u));
    var x = cell.x;
    var y = cell.y;
    var z = cell.z;
    var gray = 0u;
    for (var done = 0u; done < BITS; done++) {
        let bit = BITS - 1u - done;
        gray = (gray << 2u) | (((x >> bit) & 1u) << 1u) | ((y >> bit) & 1u);
        x = turned(x, x, bit).x;
        let with_y = turned(x, y, bit);
        x = with_y.x;
        y = with_y.y;
        if DIMENSIONS == 3u {
            gray = (gray << 1u) | ((z >> bit) & 1u);
            let with_z = turned(x, z, bit);
            x = with_z.x;
            z = with_z.y;
        }
    }
    gray ^= gray >> 1u;
    gray ^= gray >> 2u;
    gray ^= gray >> 4u;
    gray ^= gray >> 8u;
    keys[place] = gray ^ (gray >> 16u);
}
