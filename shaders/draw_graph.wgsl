// Nodes and edges. Each vertex pulls its own data from storage buffers, without instancing.

// Rust: `draw::looks::NodeLook`.
struct NodeLook {
    colour: u32,
    size: f32,
}

@group(1) @binding(0) var<storage, read> positions: array<vec4<f32>>;
@group(1) @binding(1) var<storage, read> looks: array<NodeLook>;
@group(1) @binding(2) var<storage, read> node_order: array<u32>;
@group(1) @binding(3) var<storage, read> edges: array<vec2<u32>>;

// A smaller disc would flicker as it crosses pixels, so it is drawn this large and fainter.
const SMALLEST_RADIUS = 0.7;
// Rust: `draw::survey::FAINTEST_EDGE`.
const FAINTEST_EDGE = 0.03;

fn on_canvas(node: u32) -> vec2<f32> {
    let position = select(positions[node].xyz, view.held_position, node == view.held_node);
    let offset = position - view.centre;
    return vec2(dot(offset, view.right), dot(offset, view.up));
}

// A primitive with all its vertices here is dropped before it is rasterised.
const CULLED = vec4(2.0, 2.0, 0.0, 1.0);

fn is_hidden(point: vec2<f32>, reach: f32) -> bool {
    return any(abs(point) > 0.5 * view.canvas_size + reach) || is_under_still(point, reach);
}

fn disc_opacity(true_radius: f32) -> f32 {
    return clamp(true_radius / SMALLEST_RADIUS, 0.4, 1.0);
}

struct Disc {
    @builtin(position) clip: vec4<f32>,
    @location(0) @interpolate(linear) offset: vec2<f32>,
    @location(1) @interpolate(flat) radius: f32,
    @location(2) @interpolate(flat) colour: vec4<f32>,
}

// One triangle round each disc: half the primitives of a quad.
@vertex
fn node_vertex(@builtin(vertex_index) vertex: u32) -> Disc {
    let node = node_order[vertex / 3u];
    let corner = vertex % 3u;
    let look = looks[node];
    let true_radius = view.node_radius * look.size;
    let radius = max(true_radius, SMALLEST_RADIUS);
    let base_corner = vec2(select(-1.7321, 1.7321, corner == 1u), -1.0);
    let offset = select(base_corner, vec2(0.0, 2.0), corner == 0u) * (radius + 0.5);
    let colour = vec4(unpack4x8unorm(look.colour).rgb, disc_opacity(true_radius));
    let centre = on_canvas(node);
    let clip = select(clip_from_canvas(centre + offset), CULLED, is_hidden(centre, radius + 1.0));
    return Disc(clip, offset, radius, colour);
}

@fragment
fn node_fragment(disc: Disc) -> @location(0) vec4<f32> {
    return disc_colour(disc);
}

fn disc_colour(disc: Disc) -> vec4<f32> {
    let depth = disc.radius - length(disc.offset);
    // A rim parts overlapping discs, once they are large enough to spare one.
    let rim = saturate(1.6 - depth) * saturate(0.3 * disc.radius - 0.6);
    let colour = mix(disc.colour.rgb, view.background, 0.6 * rim);
    return vec4(colour, 1.0) * disc.colour.a * saturate(depth + 0.5);
}

struct Speck {
    @builtin(position) clip: vec4<f32>,
    @location(0) @interpolate(flat) colour: vec4<f32>,
}

// The draft of a node that is smaller than a pixel: that pixel, with about the disc's ink.
@vertex
fn speck_vertex(@builtin(vertex_index) vertex: u32) -> Speck {
    let node = node_order[vertex];
    let look = looks[node];
    let ink = min(1.4 * disc_opacity(view.node_radius * look.size), 0.85);
    let point = on_canvas(node);
    let clip = select(clip_from_canvas(point), CULLED, is_hidden(point, 1.0));
    return Speck(clip, vec4(unpack4x8unorm(look.colour).rgb, 1.0) * ink);
}

@fragment
fn speck_fragment(speck: Speck) -> @location(0) vec4<f32> {
    return speck.colour;
}

// Edges add up their ink: colour times strength, and strength. `draw_compose` makes it opacity.
fn edge_ink(node: u32, span: f32) -> vec4<f32> {
    let ratio = span / view.fade_length;
    let strength = max(1.0 / (1.0 + ratio * ratio), FAINTEST_EDGE);
    return vec4(unpack4x8unorm(looks[node].colour).rgb, 1.0) * strength;
}

struct Band {
    @builtin(position) clip: vec4<f32>,
    @location(0) @interpolate(linear) ink: vec4<f32>,
    @location(1) @interpolate(linear) across: f32,
}

@vertex
fn band_vertex(@builtin(vertex_index) vertex: u32) -> Band {
    let edge = edges[vertex / 6u];
    // Bit i of a mask belongs to corner i of the two triangles.
    let corner = 1u << (vertex % 6u);
    let at_end = (corner & 0x32u) != 0u;
    let across = select(-0.5, 0.5, (corner & 0x2cu) != 0u) * (view.edge_width + 1.0);
    let start = on_canvas(edge.x);
    let end = on_canvas(edge.y);
    let span = max(distance(start, end), 1e-6);
    let normal = vec2(start.y - end.y, end.x - start.x) / span;
    let point = select(start, end, at_end) + normal * across;
    return Band(clip_from_canvas(point), edge_ink(select(edge.x, edge.y, at_end), span), across);
}

@fragment
fn band_fragment(band: Band) -> @location(0) vec4<f32> {
    return band.ink * saturate(0.5 * view.edge_width + 0.5 - abs(band.across));
}

struct Hairline {
    @builtin(position) clip: vec4<f32>,
    @location(0) @interpolate(linear) ink: vec4<f32>,
}

// The draft of an edge: a line of one pixel that carries as much ink as the band would.
@vertex
fn hairline_vertex(@builtin(vertex_index) vertex: u32) -> Hairline {
    let edge = edges[vertex / 2u];
    let ends = select(edge, edge.yx, vertex % 2u == 1u);
    let here = on_canvas(ends.x);
    let there = on_canvas(ends.y);
    let extent = abs(there - here);
    let span = length(extent);
    let area_per_pixel = view.edge_width * span / max(max(extent.x, extent.y), 1e-6);
    let is_covered = is_under_still(here, 1.0) && is_under_still(there, 1.0);
    let clip = select(clip_from_canvas(here), CULLED, is_covered);
    return Hairline(clip, edge_ink(ends.x, span) * area_per_pixel);
}

@fragment
fn hairline_fragment(hairline: Hairline) -> @location(0) vec4<f32> {
    return hairline.ink;
}
