// Copies the nodes into the tree in curve order, builds the four levels above them, and measures
// how much the groups' boxes have changed.

@group(0) @binding(3) var<storage, read> bodies: array<Body>;
@group(0) @binding(4) var<storage, read> order: array<u32>;
// The mean change of each tick in the submission. In fixed point, whose sums have no order.
@group(0) @binding(5) var<storage, read_write> changes: array<atomic<u32>>;

// Keeps a squared distance finite.
const FARTHEST = 1e12;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3<u32>, @builtin(local_invocation_index) lane: u32) {
    let parent = invocation_index(id);
    let inverse_unit = 1.0 / parameters.unit;
    let end = min(4u * parent + 4u, parameters.node_count);
    var merge = empty_merge();
    for (var place = 4u * parent; place < end; place++) {
        let body = bodies[order[place]];
        let centre = clamp(vector_of(body) * inverse_unit, Vector(-FARTHEST), Vector(FARTHEST));
        cells[place] = stored_cell(Cell(centre, body.w, 0.0));
        merge = merged(merge, Merge(centre * body.w, body.w, 0.0, Box(centre, centre)));
    }
    let change = build_upwards(1u, parent, merge).change;
    if lane == 0u {
        let share = change / f32(level_length(GROUP_LEVEL));
        atomicAdd(&changes[parameters.change_slot], u32(share * CHANGE_SCALE));
    }
}
