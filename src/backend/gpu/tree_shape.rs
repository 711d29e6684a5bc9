//! Where each level of the implicit 4-ary tree lies in its buffer.

/// That of the largest tree that a buffer can hold.
pub(super) const MAX_ROOT_LEVEL: u32 = 14;

/// The level that has a single cell. Level 2 always exists, since repulsion reads its boxes.
pub(super) fn root_level(node_count: u32) -> u32 {
    node_count.max(16).next_power_of_two().ilog2().div_ceil(2)
}

/// Matches `level_start` in shaders/shared/cells.wgsl.
fn level_start(node_count: u32, level: u32) -> u64 {
    let count = u64::from(node_count);
    (count - (count >> (2 * level))) / 3 * 4 + 8 * u64::from(level)
}

pub(super) fn level_length(node_count: u32, level: u32) -> u32 {
    ((node_count - 1) >> (2 * level)) + 1
}

pub(super) fn cell_count(node_count: u32) -> u64 {
    level_start(node_count, root_level(node_count)) + 1
}

/// The inverse of [`cell_count`], rounded down to leave room for the gaps between 16 levels.
pub(super) fn nodes_that_fit(cell_count: u64) -> u64 {
    cell_count.saturating_sub(8 * 16) / 4 * 3
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::backend::gpu::device::MAX_BUFFER_BYTES;

    #[test]
    fn no_tree_is_deeper_than_the_walk_s_stack_allows() {
        assert_eq!(root_level(nodes_that_fit(MAX_BUFFER_BYTES / 16) as u32), MAX_ROOT_LEVEL);
    }

    #[test]
    fn levels_never_overlap_and_the_root_is_one_cell() {
        for count in (1..5000).chain([65_536, 65_537, 5_000_000, 200_000_001]) {
            for level in 0..root_level(count) {
                let end = level_start(count, level) + u64::from(level_length(count, level));
                assert!(end <= level_start(count, level + 1), "{count} nodes, level {level}");
            }
            assert_eq!(level_length(count, root_level(count)), 1);
            assert!(
                cell_count(nodes_that_fit(u64::from(count) + 200) as u32) <= u64::from(count) + 200
            );
        }
    }
}
