// The implicit 4-ary tree over the curve order. Level 0 holds the nodes; cell `i` of a level
// covers cells `4i` to `4i + 3` of the one below. Lengths are in the law's unit.

// The level whose cells are groups of 16 nodes.
const GROUP_LEVEL = 2u;

// These two match src/backend/gpu/tree_shape.rs. Formulas, since a table would cost the walk a load.
fn root_level() -> u32 {
    return firstLeadingBit(max(parameters.node_count, 16u) - 1u) / 2u + 1u;
}

fn level_start(level: u32) -> u32 {
    return (parameters.node_count - (parameters.node_count >> (2u * level))) / 3u * 4u + 8u * level;
}

fn level_length(level: u32) -> u32 {
    return ((parameters.node_count - 1u) >> (2u * level)) + 1u;
}

// Nodes have no box.
fn box_index(level: u32, cell: u32) -> u32 {
    return level_start(level) - level_start(1u) + cell;
}

fn joined(first: Box, second: Box) -> Box {
    return Box(min(first.low, second.low), max(first.high, second.high));
}

fn longest_side(bounds: Box) -> f32 {
    let sides = widen(bounds.high - bounds.low);
    return max(max(sides.x, sides.y), sides.z);
}
