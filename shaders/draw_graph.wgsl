// Nodes and edges. Each vertex pulls its own data from storage buffers, without instancing.
// `src/scene/marks.rs` holds the same rules, and the constants that are not declared here.

// Rust: `scene::edges::EdgeLook`.
struct EdgeLook {
    colour: u32,
    heads_and_lane: i32,
}

@group(1) @binding(0) var<storage, read> projected: array<Projected>;
@group(1) @binding(1) var<storage, read> looks: array<NodeLook>;
@group(1) @binding(2) var<storage, read> node_order: array<u32>;
@group(1) @binding(3) var<storage, read> edges: array<vec2<u32>>;
@group(1) @binding(4) var<storage, read> edge_looks: array<EdgeLook>;

// A smaller disc would flicker as it crosses pixels, so it is drawn this large and fainter.
const MIN_RADIUS = 0.7;

fn radius_at(size: f32, nearness: f32) -> f32 {
    return view.node_radius * size * (1.0 + view.depth_growth * clamp(nearness, -1.0, 1.0));
}

fn strength_at(nearness: f32) -> f32 {
    let farness = saturate(0.5 - 0.5 * nearness);
    let is_flat = all(view.nearness_per_unit == vec3(0.0));
    return select(1.0 - DEPTH_FADE * farness * farness, 1.0, is_flat);
}

fn faded(node: Projected) -> vec3<f32> {
    let strength = strength_at(node.nearness) * view.dimming;
    return mix(view.background, unpack4x8unorm(node.colour).rgb, strength);
}

// A primitive with all its vertices here is dropped before it is rasterised.
const CULLED = vec4(2.0, 2.0, 0.0, 1.0);

fn is_hidden(point: vec2<f32>, reach: f32) -> bool {
    return any(abs(point) > 0.5 * view.canvas_size + reach) || is_under_cached(point, reach);
}

fn disc_opacity(true_radius: f32) -> f32 {
    return clamp(true_radius / MIN_RADIUS, 0.4, 1.0);
}

struct Disc {
    @builtin(position) clip: vec4<f32>,
    @location(0) @interpolate(linear) offset: vec2<f32>,
    @location(1) @interpolate(flat) radius: f32,
    @location(2) @interpolate(flat) colour: vec4<f32>,
}

// One triangle around a disc of radius 1: half the primitives of a quad.
fn corner_around_disc(vertex: u32) -> vec2<f32> {
    let corner = vertex % 3u;
    return select(vec2(select(-1.7321, 1.7321, corner == 1u), -1.0), vec2(0.0, 2.0), corner == 0u);
}

fn disc_corner(vertex: u32, is_highlighted: bool) -> Disc {
    let node = node_order[vertex / 3u];
    let centre = projected[node];
    let true_radius = radius_at(looks[node].size, centre.nearness);
    let radius = max(true_radius, select(MIN_RADIUS, 2.0 * MIN_RADIUS, is_highlighted));
    let offset = corner_around_disc(vertex) * (radius + 0.5);
    let dimmed = vec4(faded(centre), disc_opacity(true_radius));
    let colour = select(dimmed, unpack4x8unorm(centre.colour), is_highlighted);
    var clip = clip_from_canvas(centre.point + offset);
    clip.z = 0.5 - 0.5 * centre.nearness / (1.0 + abs(centre.nearness));
    return Disc(select(clip, CULLED, is_hidden(centre.point, radius + 1.0)), offset, radius, colour);
}

@vertex
fn node_vertex(@builtin(vertex_index) vertex: u32) -> Disc {
    return disc_corner(vertex, false);
}

@vertex
fn highlighted_node_vertex(@builtin(vertex_index) vertex: u32) -> Disc {
    return disc_corner(vertex, true);
}

@fragment
fn node_fragment(disc: Disc) -> @location(0) vec4<f32> {
    return disc_colour(disc);
}

// Under a depth test, the empty corners of the triangle must not hide what lies behind.
@fragment
fn depth_tested_node_fragment(disc: Disc) -> @location(0) vec4<f32> {
    if length(disc.offset) > disc.radius + 0.3 {
        discard;
    }
    return disc_colour(disc);
}

fn disc_colour(disc: Disc) -> vec4<f32> {
    let depth = disc.radius - length(disc.offset);
    // A rim separates overlapping discs. Small discs have none.
    let rim = saturate(1.6 - depth) * saturate(0.3 * disc.radius - 0.6);
    let colour = mix(disc.colour.rgb, view.background, 0.6 * rim);
    return vec4(colour, 1.0) * disc.colour.a * saturate(depth + 0.5);
}

struct Speck {
    @builtin(position) clip: vec4<f32>,
    @location(0) @interpolate(flat) colour: vec4<f32>,
}

// A speck is the draft of a tiny node: one pixel, about as bright as the whole disc.
@vertex
fn speck_vertex(@builtin(vertex_index) vertex: u32) -> Speck {
    let node = node_order[vertex];
    let intensity = min(1.4 * disc_opacity(view.node_radius * looks[node].size), 0.85);
    let here = projected[node];
    let clip = select(clip_from_canvas(here.point), CULLED, is_hidden(here.point, 1.0));
    return Speck(clip, vec4(faded(here), 1.0) * intensity);
}

@fragment
fn speck_fragment(speck: Speck) -> @location(0) vec4<f32> {
    return speck.colour;
}

// Where no edge has a look of its own, the buffer holds only a few zeros.
fn edge_look(edge: u32) -> EdgeLook {
    if edge < arrayLength(&edge_looks) {
        return edge_looks[edge];
    }
    return EdgeLook(0u, 0);
}

fn colour_at(look: EdgeLook, node: Projected) -> vec4<f32> {
    return unpack4x8unorm(select(look.colour, node.colour, look.colour == 0u));
}

// How far a stroke of this width lies to the left of its nodes.
fn lane_offset(look: EdgeLook, width: f32) -> f32 {
    return 0.5 * LANE_PITCH * width * f32(look.heads_and_lane >> 16u);
}

// The edge layer sums colour times strength in rgb, and strength in alpha. `draw_compose.wgsl`
// turns that intensity into an opacity.
fn edge_strength(span: f32, nearness: f32) -> f32 {
    let ratio = span / view.fade_length;
    return max(1.0 / (1.0 + ratio * ratio), MIN_EDGE_STRENGTH) * strength_at(nearness);
}

// A band is an edge at its true width: an antialiased quad. Bit 0 of a vertex's number chooses
// the end, and bit 1 the side.
struct Band {
    @builtin(position) clip: vec4<f32>,
    @location(0) @interpolate(linear) intensity: vec4<f32>,
    @location(1) @interpolate(linear) across: f32,
    @location(2) @interpolate(flat) reach: f32,
}

fn band_corner(vertex: u32, is_highlighted: bool) -> Band {
    let edge = edges[vertex / 4u];
    let ends = select(edge, edge.yx, (vertex & 1u) == 1u);
    let look = edge_look(vertex / 4u);
    let width = view.edge_width * select(1.0, HIGHLIGHTED_EDGE_WIDTH, is_highlighted);
    let reach = 0.5 * width + 0.5;
    let across = select(-reach, reach, (vertex & 2u) == 2u);
    let here = projected[ends.x];
    let onward = (projected[ends.y].point - here.point) * select(1.0, -1.0, (vertex & 1u) == 1u);
    let span = max(length(onward), 1e-6);
    let normal = vec2(-onward.y, onward.x) / span;
    let point = here.point + normal * (across + lane_offset(look, width));
    let strength = select(edge_strength(span, here.nearness), view.highlighted_edge_opacity, is_highlighted);
    let intensity = colour_at(look, here) * strength;
    return Band(clip_from_canvas(point), intensity, across, reach);
}

@vertex
fn band_vertex(@builtin(vertex_index) vertex: u32) -> Band {
    return band_corner(vertex, false);
}

@vertex
fn highlighted_band_vertex(@builtin(vertex_index) vertex: u32) -> Band {
    return band_corner(vertex, true);
}

@fragment
fn band_fragment(band: Band) -> @location(0) vec4<f32> {
    return band.intensity * saturate(band.reach - abs(band.across));
}

struct Arrowhead {
    @builtin(position) clip: vec4<f32>,
    // The distance back from the tip, and from the axis.
    @location(0) @interpolate(linear) place: vec2<f32>,
    @location(1) @interpolate(flat) colour: vec4<f32>,
}

// A triangle for each end of each edge, a little larger than the head so that its sides are smooth.
fn arrowhead_corner(vertex: u32, is_highlighted: bool) -> Arrowhead {
    let look = edge_look(vertex / 6u);
    let end = (vertex / 3u) % 2u;
    let edge = edges[vertex / 6u];
    let ends = select(edge, edge.yx, end == 1u);
    let here = projected[ends.x];
    let there = projected[ends.y];
    let span = max(distance(here.point, there.point), 1e-6);
    let back = (there.point - here.point) / span;
    let left = vec2(-back.y, back.x) * select(1.0, -1.0, end == 1u);
    let shift = lane_offset(look, view.edge_width * select(1.0, HIGHLIGHTED_EDGE_WIDTH, is_highlighted));
    let radius = radius_at(looks[ends.x].size, here.nearness);
    let tip = here.point + left * shift + back * sqrt(max(radius * radius - shift * shift, 0.0));
    let size = view.arrowhead_length;
    let wing = select(-ARROWHEAD_SPREAD, ARROWHEAD_SPREAD, vertex % 3u == 1u) * (size + 2.0);
    let place = select(vec2(size + 0.5, wing), vec2(-1.5, 0.0), vertex % 3u == 0u);
    let has_room = span > radius + radius_at(looks[ends.y].size, there.nearness) + 1.5 * size;
    let is_drawn = ((look.heads_and_lane >> end) & 1) == 1 && has_room && !is_hidden(tip, 2.0 * size);
    let strength = view.detail_opacity * sqrt(edge_strength(span, here.nearness)) * view.dimming;
    let clip = select(CULLED, clip_from_canvas(tip + back * place.x + left * place.y), is_drawn);
    return Arrowhead(clip, place, colour_at(look, here) * select(strength, 1.0, is_highlighted));
}

@vertex
fn arrowhead_vertex(@builtin(vertex_index) vertex: u32) -> Arrowhead {
    return arrowhead_corner(vertex, false);
}

@vertex
fn highlighted_arrowhead_vertex(@builtin(vertex_index) vertex: u32) -> Arrowhead {
    return arrowhead_corner(vertex, true);
}

@fragment
fn arrowhead_fragment(head: Arrowhead) -> @location(0) vec4<f32> {
    let within_sides = ARROWHEAD_SPREAD * head.place.x - abs(head.place.y);
    return head.colour * saturate(min(within_sides, view.arrowhead_length - head.place.x) + 0.5);
}

struct Loop {
    @builtin(position) clip: vec4<f32>,
    @location(0) @interpolate(linear) offset: vec2<f32>,
    @location(1) @interpolate(flat) radius: f32,
    @location(2) @interpolate(flat) colour: vec4<f32>,
}

// The loops follow the edges in their buffer, each a node and a colour.
fn loop_corner(vertex: u32, dimming: f32) -> Loop {
    let node = edges[vertex / 3u].x;
    let look = EdgeLook(edges[vertex / 3u].y, 0);
    let here = projected[node];
    let node_radius = radius_at(looks[node].size, here.nearness);
    let radius = LOOP_SHARE * node_radius + 2.0 * view.edge_width;
    let centre = here.point + vec2(0.0, node_radius + LOOP_LIFT * radius);
    let reach = radius + 0.5 * view.edge_width + 0.5;
    let offset = corner_around_disc(vertex) * reach;
    let clip = select(clip_from_canvas(centre + offset), CULLED, is_hidden(centre, reach));
    let opacity = view.detail_opacity * strength_at(here.nearness) * dimming;
    return Loop(clip, offset, radius, colour_at(look, here) * opacity);
}

@vertex
fn loop_vertex(@builtin(vertex_index) vertex: u32) -> Loop {
    return loop_corner(vertex, view.dimming);
}

@vertex
fn highlighted_loop_vertex(@builtin(vertex_index) vertex: u32) -> Loop {
    return loop_corner(vertex, 1.0);
}

@fragment
fn loop_fragment(ring: Loop) -> @location(0) vec4<f32> {
    return ring.colour * saturate(0.5 * view.edge_width + 0.5 - abs(length(ring.offset) - ring.radius));
}

struct Hairline {
    @builtin(position) clip: vec4<f32>,
    @location(0) @interpolate(linear) intensity: vec4<f32>,
}

// A hairline is the draft of an edge: one pixel wide, with the total intensity of the band.
@vertex
fn hairline_vertex(@builtin(vertex_index) vertex: u32) -> Hairline {
    let edge = edges[vertex / 2u];
    let ends = select(edge, edge.yx, vertex % 2u == 1u);
    let look = edge_look(vertex / 2u);
    let here = projected[ends.x];
    let there = projected[ends.y].point;
    let onward = (there - here.point) * select(1.0, -1.0, vertex % 2u == 1u);
    let span = max(length(onward), 1e-6);
    let area_per_pixel = view.edge_width * span / max(max(abs(onward.x), abs(onward.y)), 1e-6);
    let point = here.point + vec2(-onward.y, onward.x) * (lane_offset(look, view.edge_width) / span);
    let is_covered = is_under_cached(here.point, 1.0) && is_under_cached(there, 1.0);
    let clip = select(clip_from_canvas(point), CULLED, is_covered);
    return Hairline(clip, colour_at(look, here) * edge_strength(span, here.nearness) * area_per_pixel);
}

@fragment
fn hairline_fragment(hairline: Hairline) -> @location(0) vec4<f32> {
    return hairline.intensity;
}
