// Copies the nodes into the tree in curve order, and builds the level above them.

@group(0) @binding(1) var<storage, read> bodies: array<Body>;
@group(0) @binding(2) var<storage, read> order: array<u32>;
@group(0) @binding(3) var<storage, read_write> cells: array<Cell>;
@group(0) @binding(4) var<storage, read_write> boxes: array<Box>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    let parent = invocation_index(id);
    if parent >= level_length(1u) {
        return;
    }
    let inverse_unit = 1.0 / parameters.unit;
    let end = min(4u * parent + 4u, parameters.node_count);
    var merge = empty_merge();
    for (var place = 4u * parent; place < end; place++) {
        let body = bodies[order[place]];
        let centre = clamp(body.position * inverse_unit, Vector(-parameters.farthest), Vector(parameters.farthest));
        // A node's size stays 0, as the buffer was made.
        cells[place].centre = centre;
        cells[place].charge = body.charge;
        merge = merged(merge, centre, body.charge, Box(centre, centre));
    }
    cells[level_start(1u) + parent] = parent_cell(merge);
    boxes[parent] = merge.bounds;
}
