// Lays the edges' ink and the nodes over the background. Colours are gamma-encoded throughout.

@group(1) @binding(0) var edge_layer: texture_2d<f32>;
@group(1) @binding(1) var node_layer: texture_2d<f32>;

// However many edges pile up, they stay dimmer than a node.
const DENSEST_OPACITY = 0.8;

@vertex
fn compose_vertex(@builtin(vertex_index) vertex: u32) -> @builtin(position) vec4<f32> {
    return vec4(select(-1.0, 3.0, vertex == 1u), select(-1.0, 3.0, vertex == 2u), 0.0, 1.0);
}

@fragment
fn compose_fragment(@builtin(position) pixel: vec4<f32>) -> @location(0) vec4<f32> {
    let texel = vec2<i32>(pixel.xy - view.canvas_origin);
    let ink = textureLoad(edge_layer, texel, 0);
    let nodes = textureLoad(node_layer, texel, 0);
    // This curve saturates far later than blending does, so dense parts keep their structure.
    let density = ink.a * view.edge_opacity;
    let opacity = DENSEST_OPACITY * density / (DENSEST_OPACITY + density);
    let below = mix(view.background, ink.rgb / max(ink.a, 1e-4), opacity);
    return vec4(nodes.rgb + below * (1.0 - nodes.a), 1.0);
}
