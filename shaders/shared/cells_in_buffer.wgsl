// The walk's view of the tree, where it was built.

@group(0) @binding(1) var<storage, read> cells: array<StoredCell>;

fn cell_at(index: u32) -> Cell {
    return cell_of(cells[index]);
}
