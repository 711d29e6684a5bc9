// What every drawing shader knows of the picture. Lengths on the canvas are in pixels, from its
// centre, with y up.

// Choose by these values with `select`, never with `if`: Mesa's software driver recompiles a shader
// that branches on a uniform, in every frame.
// Rust: `render::renderer::view::View`.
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
    // The cached frame's x axis on the canvas (zero if none is shown), and its centre.
    cached_axis: vec2<f32>,
    cached_centre: vec2<f32>,
    canvas_size: vec2<f32>,
    has_edge_colours: u32,
    // Zero for a flat layout.
    nearness_per_unit: vec3<f32>,
    depth_growth: f32,
    // The strength of everything outside the emphasis.
    dimming: f32,
    highlighted_edge_opacity: f32,
    arrowhead_length: f32,
    // The opacity of arrowheads and loops.
    detail_opacity: f32,
}

// Rust: `scene::looks::NodeLook`.
struct NodeLook {
    colour: u32,
    size: f32,
}

// All that an edge needs of a node, in one load.
struct Projected {
    point: vec2<f32>,
    // It may lie beyond -1 and 1.
    nearness: f32,
    colour: u32,
}

@group(0) @binding(0) var<uniform> view: View;

fn clip_from_canvas(point: vec2<f32>) -> vec4<f32> {
    return vec4(2.0 * point / view.canvas_size, 0.0, 1.0);
}

fn canvas_from_cached(point: vec2<f32>) -> vec2<f32> {
    let axis = view.cached_axis;
    return view.cached_centre + point.x * axis + point.y * vec2(-axis.y, axis.x);
}

// Whether the cached frame covers everything within `reach` of `point`.
fn is_under_cached(point: vec2<f32>, reach: f32) -> bool {
    let axis = view.cached_axis;
    let offset = point - view.cached_centre;
    let along = abs(vec2(dot(offset, axis), dot(offset, vec2(-axis.y, axis.x))));
    let scale = length(axis);
    return all(along < (0.5 * view.canvas_size * scale - reach) * scale);
}
