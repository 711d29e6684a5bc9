// Vectors in two dimensions.

alias Vector = vec2<f32>;
const DIMENSIONS = 2u;

fn flatten(vector: vec3<f32>) -> Vector {
    return vector.xy;
}

fn widen(vector: Vector) -> vec3<f32> {
    return vec3(vector, 0.0);
}

// A cell and a box each fit one load.
alias StoredCell = vec4<f32>;
alias StoredBox = vec4<f32>;

fn stored_cell(cell: Cell) -> StoredCell {
    return vec4(cell.centre, cell.charge, cell.size);
}

fn cell_of(stored: StoredCell) -> Cell {
    return Cell(stored.xy, stored.z, stored.w);
}

fn stored_box(bounds: Box) -> StoredBox {
    return vec4(bounds.low, bounds.high);
}

fn box_of(stored: StoredBox) -> Box {
    return Box(stored.xy, stored.zw);
}
