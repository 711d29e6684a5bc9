// Vectors in three dimensions.

alias Vector = vec3<f32>;
const DIMENSIONS = 3u;

fn flatten(vector: vec3<f32>) -> Vector {
    return vector;
}

fn widen(vector: Vector) -> vec3<f32> {
    return vector;
}

struct StoredCell {
    body: vec4<f32>,
    size: f32,
}

struct StoredBox {
    bounds: Box,
}

fn stored_cell(cell: Cell) -> StoredCell {
    return StoredCell(vec4(cell.centre, cell.charge), cell.size);
}

fn cell_of(stored: StoredCell) -> Cell {
    return Cell(stored.body.xyz, stored.body.w, stored.size);
}

fn stored_box(bounds: Box) -> StoredBox {
    return StoredBox(bounds);
}

fn box_of(stored: StoredBox) -> Box {
    return stored.bounds;
}
