// The implicit 4-ary tree over the curve order. Level 0 holds the nodes; cell `i` of a level
// covers cells `4i` to `4i + 3` of the one below. Lengths are in the law's unit.

// Large cells push from afar and add little to the error, so they count as smaller and are opened
// less often.
const LARGE_CELL_LEVEL = 3u;
const LARGE_CELL_SHARE = 0.8;

// Matches `level_start` in src/backend/gpu/tree_shape.rs. A formula, since a table would cost the walk a load.
fn level_start_among(node_count: u32, level: u32) -> u32 {
    return (node_count - (node_count >> (2u * level))) / 3u * 4u + 8u * level;
}

fn level_start(level: u32) -> u32 {
    return level_start_among(parameters.node_count, level);
}

fn level_length(level: u32) -> u32 {
    return ((parameters.node_count - 1u) >> (2u * level)) + 1u;
}

// Nodes have no box.
fn box_index(level: u32, cell: u32) -> u32 {
    return level_start(level) - level_start(1u) + cell;
}

// Cells being merged into their parent.
struct Merge {
    moment: Vector,
    charge: f32,
    bounds: Box,
}

fn empty_merge() -> Merge {
    return Merge(Vector(), 0.0, Box(Vector(FAR), Vector(-FAR)));
}

fn merged(merge: Merge, centre: Vector, charge: f32, bounds: Box) -> Merge {
    return Merge(
        merge.moment + centre * charge,
        merge.charge + charge,
        Box(min(merge.bounds.low, bounds.low), max(merge.bounds.high, bounds.high)),
    );
}

fn parent_cell(merge: Merge) -> Cell {
    // The clamp serves cells without charge, and keeps rounding from moving coincident nodes' centre.
    let centre = clamp(merge.moment / max(merge.charge, 1e-20), merge.bounds.low, merge.bounds.high);
    let diagonal = merge.bounds.high - merge.bounds.low;
    return Cell(centre, merge.charge, dot(diagonal, diagonal));
}
