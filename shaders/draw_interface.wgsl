// The triangles of the panel, the cards and the labels. Colours are gamma-encoded and premultiplied.

@group(0) @binding(0) var image: texture_2d<f32>;
@group(0) @binding(1) var filtering: sampler;

struct Corner {
    @builtin(position) clip: vec4<f32>,
    @location(0) @interpolate(linear) place: vec2<f32>,
    @location(1) @interpolate(linear) colour: vec4<f32>,
}

@vertex
fn interface_vertex(
    @location(0) clip: vec2<f32>,
    @location(1) place: vec2<f32>,
    @location(2) colour: vec4<f32>,
) -> Corner {
    return Corner(vec4(clip, 0.0, 1.0), place, colour);
}

@fragment
fn textured_fragment(corner: Corner) -> @location(0) vec4<f32> {
    return corner.colour * textureSample(image, filtering, corner.place);
}

@fragment
fn solid_fragment(corner: Corner) -> @location(0) vec4<f32> {
    return corner.colour;
}
