// Copies the nodes into the tree in curve order, and builds the level above them.

@group(0) @binding(1) var<storage, read> bodies: array<Body>;
@group(0) @binding(2) var<storage, read> order: array<u32>;
@group(0) @binding(3) var<storage, read_write> cells: array<StoredCell>;
@group(0) @binding(4) var<storage, read_write> boxes: array<StoredBox>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    let parent = invocation_index(id);
    if parent >= level_length(1u) {
        return;
    }
    let inverse_unit = 1.0 / parameters.unit;
    let farthest = Vector(parameters.farthest);
    let end = min(4u * parent + 4u, parameters.node_count);
    var merge = empty_merge();
    for (var place = 4u * parent; place < end; place++) {
        let body = bodies[order[place]];
        let centre = clamp(vector_of(body) * inverse_unit, -farthest, farthest);
        cells[place] = stored_cell(Cell(centre, body.w, 0.0));
        merge = merged(merge, centre, body.w, Box(centre, centre));
    }
    cells[level_start(1u) + parent] = stored_cell(parent_cell(merge));
    boxes[parent] = stored_box(merge.bounds);
}
