// Draws the cached frame, moved to where the camera now sees it.

@group(1) @binding(0) var cached: texture_2d<f32>;
@group(1) @binding(1) var linear_sampler: sampler;

struct Corner {
    @builtin(position) clip: vec4<f32>,
    @location(0) @interpolate(linear) place: vec2<f32>,
}

@vertex
fn cached_vertex(@builtin(vertex_index) vertex: u32) -> Corner {
    let place = vec2(f32(vertex & 1u), f32(vertex >> 1u));
    let point = (place - 0.5) * vec2(1.0, -1.0) * view.canvas_size;
    return Corner(clip_from_canvas(canvas_from_cached(point)), place);
}

@fragment
fn cached_fragment(corner: Corner) -> @location(0) vec4<f32> {
    return textureSample(cached, linear_sampler, corner.place);
}
