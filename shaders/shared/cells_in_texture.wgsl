// The walk's view of the tree, in the copy that src/backend/gpu/cell_texture.rs makes of its bytes.

@group(0) @binding(1) var cells: texture_2d<f32>;

fn texel(index: u32) -> vec4<f32> {
    return textureLoad(cells, vec2(index % CELL_TEXTURE_WIDTH, index / CELL_TEXTURE_WIDTH), 0);
}

fn cell_at(index: u32) -> Cell {
    if DIMENSIONS == 2u {
        let whole = texel(index);
        return Cell(flatten(whole.xyz), whole.z, whole.w);
    }
    let body = texel(2u * index);
    return Cell(flatten(body.xyz), body.w, texel(2u * index + 1u).x);
}
