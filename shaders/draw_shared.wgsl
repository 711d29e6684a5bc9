// What every drawing shader knows of the picture. Lengths on the canvas are in pixels, from its
// centre, with y up.

// Rust: `draw::renderer::View`.
struct View {
    // The canvas's axes in the layout, scaled to pixels.
    right: vec3<f32>,
    node_radius: f32,
    up: vec3<f32>,
    edge_width: f32,
    centre: vec3<f32>,
    // An edge of this length is half as strong as a very short one.
    fade_length: f32,
    held_position: vec3<f32>,
    held_node: u32,
    background: vec3<f32>,
    edge_opacity: f32,
    canvas_origin: vec2<f32>,
    canvas_size: vec2<f32>,
}

@group(0) @binding(0) var<uniform> view: View;

