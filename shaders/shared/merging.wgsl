// Building four levels of the tree in one workgroup: 64 cells, and the 16, 4 and 1 above them.

@group(0) @binding(1) var<storage, read_write> cells: array<StoredCell>;
@group(0) @binding(2) var<storage, read_write> boxes: array<StoredBox>;

// Cells being merged into their parent.
struct Merge {
    moment: Vector,
    charge: f32,
    // The relative changes in size since the last build, summed over the groups among them.
    change: f32,
    bounds: Box,
}

var<workgroup> sh_merges: array<Merge, WORKGROUP_SIZE>;

fn empty_merge() -> Merge {
    return Merge(Vector(), 0.0, 0.0, Box(Vector(FAR), Vector(-FAR)));
}

fn merged(first: Merge, second: Merge) -> Merge {
    return Merge(
        first.moment + second.moment,
        first.charge + second.charge,
        first.change + second.change,
        joined(first.bounds, second.bounds),
    );
}

// Stores a cell, if the tree has it. For a group, returns the relative change in its size.
fn store_cell(level: u32, index: u32, merge: Merge) -> f32 {
    if level > root_level() || index >= level_length(level) {
        return 0.0;
    }
    // The clamp serves cells without charge, and keeps rounding from moving coincident nodes' centre.
    let centre = clamp(merge.moment / max(merge.charge, 1e-20), merge.bounds.low, merge.bounds.high);
    let size = distance(merge.bounds.low, merge.bounds.high);
    let address = level_start(level) + index;
    var change = 0.0;
    if level == GROUP_LEVEL {
        let earlier = cell_of(cells[address]).size;
        change = abs(size - earlier) / max(size + earlier, 1e-12);
    }
    cells[address] = stored_cell(Cell(centre, merge.charge, size));
    boxes[box_index(level, index)] = stored_box(merge.bounds);
    return change;
}

// Stores `own` as cell `index` of `level`, and then the levels above. Every invocation must call
// this; the first of a workgroup gets the merge of them all.
fn build_upwards(level: u32, index: u32, own: Merge) -> Merge {
    let lane = index % WORKGROUP_SIZE;
    var merge = own;
    store_cell(level, index, merge);
    sh_merges[lane] = merge;
    for (var rise = 1u; rise < LEVELS_PER_DISPATCH; rise++) {
        workgroupBarrier();
        let stride = 1u << (2u * rise - 2u);
        if (lane & (4u * stride - 1u)) == 0u {
            let later = merged(sh_merges[lane + 2u * stride], sh_merges[lane + 3u * stride]);
            merge = merged(merged(merge, sh_merges[lane + stride]), later);
            merge.change += store_cell(level + rise, index >> (2u * rise), merge);
            sh_merges[lane] = merge;
        }
    }
    return merge;
}
