// Composes the edge and node layers over the background. Colours are gamma-encoded throughout.

@group(1) @binding(0) var edge_layer: texture_2d<f32>;
@group(1) @binding(1) var node_layer: texture_2d<f32>;

// However many edges pile up, they stay dimmer than a node.
const DENSEST_OPACITY = 0.8;

struct Corner {
    @builtin(position) clip: vec4<f32>,
    @location(0) @interpolate(linear) point: vec2<f32>,
}

// Four trapezoids around the cached frame, which fill the whole canvas if there is none.
@vertex
fn compose_vertex(@builtin(vertex_index) vertex: u32) -> Corner {
    // Bit i of a mask belongs to corner i of a trapezoid's two triangles.
    let bit = 1u << (vertex % 6u);
    let corner = (vertex / 6u + u32((bit & 0x32u) != 0u)) % 4u;
    let is_outer = (bit & 0x2cu) != 0u;
    let signs = select(vec2(-1.0), vec2(1.0), vec2(corner == 1u || corner == 2u, corner >= 2u));
    let filling = select(vec2(0.0), signs * view.canvas_size, is_outer);
    let far = vec2(4.0 * (view.canvas_size.x + view.canvas_size.y));
    let framing = canvas_from_cached(signs * select(0.5 * view.canvas_size - 1.0, far, is_outer));
    let point = select(filling, framing, any(view.cached_axis != vec2(0.0)));
    return Corner(clip_from_canvas(point), point);
}

@fragment
fn compose_fragment(corner: Corner) -> @location(0) vec4<f32> {
    let texel = vec2<i32>(corner.point * vec2(1.0, -1.0) + 0.5 * view.canvas_size);
    let edges = textureLoad(edge_layer, texel, 0);
    let nodes = textureLoad(node_layer, texel, 0);
    // This curve saturates far later than blending does, so dense parts keep their structure.
    // Rust: `Picture::opacity_of_intensity`.
    let intensity = edges.a * view.edge_opacity;
    let density = intensity + 0.8 * sqrt(intensity);
    let faint = DENSEST_OPACITY * density / (DENSEST_OPACITY + density);
    let solid = 1.0 - exp(-density * (1.0 + 2.0 * density));
    let opacity = select(faint, solid, view.has_edge_colours != 0u);
    let below = mix(view.background, edges.rgb / max(edges.a, 1e-4), opacity * view.dimming);
    return vec4(nodes.rgb + below * (1.0 - nodes.a), 1.0);
}
