// Builds four more levels of the tree, from `level` up.

@group(0) @binding(3) var<uniform> level: u32;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    let parent = invocation_index(id);
    let first_cell = level_start(level - 1u);
    let first_box = box_index(level - 1u, 0u);
    let end = min(4u * parent + 4u, level_length(level - 1u));
    var merge = empty_merge();
    for (var child = 4u * parent; child < end; child++) {
        let cell = cell_of(cells[first_cell + child]);
        merge = merged(merge, Merge(cell.centre * cell.charge, cell.charge, 0.0, box_of(boxes[first_box + child])));
    }
    build_upwards(level, parent, merge);
}
