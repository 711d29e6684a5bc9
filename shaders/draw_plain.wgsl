// The peer in `benches/frames.py`: an instanced quad for each node and a line for each edge.

@vertex
fn quad_vertex(@builtin(vertex_index) corner: u32, @builtin(instance_index) node: u32) -> Disc {
    let look = looks[node];
    let radius = max(view.node_radius * look.size, SMALLEST_RADIUS);
    let offset = (vec2(f32(corner & 1u), f32(corner >> 1u)) * 2.0 - 1.0) * (radius + 0.5);
    let colour = unpack4x8unorm(look.colour);
    return Disc(clip_from_canvas(on_canvas(node) + offset), offset, radius, colour);
}

@fragment
fn quad_fragment(disc: Disc) -> @location(0) vec4<f32> {
    return disc_colour(disc);
}

@vertex
fn line_vertex(@builtin(vertex_index) vertex: u32) -> Speck {
    let edge = edges[vertex / 2u];
    let node = select(edge.x, edge.y, vertex % 2u == 1u);
    let colour = unpack4x8unorm(looks[node].colour) * view.edge_opacity;
    return Speck(clip_from_canvas(on_canvas(node)), colour);
}

@fragment
fn line_fragment(line: Speck) -> @location(0) vec4<f32> {
    return line.colour;
}
