// Puts each node on the canvas, once for all the vertices that need it.

@group(1) @binding(0) var<storage, read> positions: array<vec4<f32>>;
@group(1) @binding(1) var<storage, read> looks: array<NodeLook>;
@group(1) @binding(2) var<storage, read_write> projected: array<Projected>;

// Rust: `render::renderer::draw_calls::NODES_PER_WORKGROUP`.
const WORKGROUP_SIZE = 256u;

// The workgroups come in rows, as one dimension holds too few.
@compute @workgroup_size(WORKGROUP_SIZE)
fn project(@builtin(global_invocation_id) id: vec3<u32>, @builtin(num_workgroups) groups: vec3<u32>) {
    let node = id.y * groups.x * WORKGROUP_SIZE + id.x;
    if node >= arrayLength(&projected) {
        return;
    }
    let offset = select(positions[node].xyz, view.held_position, node == view.held_node) - view.centre;
    let point = vec2(dot(offset, view.right), dot(offset, view.up));
    projected[node] = Projected(point, dot(offset, view.nearness_per_unit), looks[node].colour);
}
