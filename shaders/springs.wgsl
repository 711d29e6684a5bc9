// Each node gathers the pull of its own edges, so no two invocations write to one place.

@group(0) @binding(6) var<storage, read> segment_pulls: array<Pull>;
@group(0) @binding(7) var<storage, read_write> pulls: array<Pull>;
// The nodes, with rows of about equal length side by side, so that a warp finishes together.
@group(0) @binding(8) var<storage, read> schedule: array<u32>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    let index = invocation_index(id);
    if index >= parameters.node_count {
        return;
    }
    let node = schedule[index];
    let row_start = offsets[node];
    let row_end = offsets[node + 1u];
    var pull = segment_pull(node, row_start, row_end);
    let stride = parameters.segment_length;
    for (var slot = row_start + stride; slot < row_end; slot += stride) {
        pull += segment_pulls[slot / stride];
    }
    pulls[node] = pull;
}
