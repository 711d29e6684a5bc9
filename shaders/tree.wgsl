// Builds one level of the tree from the level below.

@group(0) @binding(1) var<uniform> level: u32;
@group(0) @binding(2) var<storage, read_write> cells: array<StoredCell>;
@group(0) @binding(3) var<storage, read_write> boxes: array<StoredBox>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    let parent = invocation_index(id);
    if parent >= level_length(level) {
        return;
    }
    let first_cell = level_start(level - 1u);
    let first_box = box_index(level - 1u, 0u);
    let end = min(4u * parent + 4u, level_length(level - 1u));
    var merge = empty_merge();
    for (var child = 4u * parent; child < end; child++) {
        let cell = cell_of(cells[first_cell + child]);
        merge = merged(merge, cell.centre, cell.charge, box_of(boxes[first_box + child]));
    }
    var cell = parent_cell(merge);
    cell.size2 *= select(1.0, LARGE_CELL_SHARE * LARGE_CELL_SHARE, level >= LARGE_CELL_LEVEL);
    cells[level_start(level) + parent] = stored_cell(cell);
    boxes[box_index(level, parent)] = stored_box(merge.bounds);
}
