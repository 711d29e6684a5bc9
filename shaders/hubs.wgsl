// Sums the later segments of long rows, so that no invocation walks a whole hub.

// The node and first slot of each such segment.
@group(0) @binding(6) var<storage, read> segments: array<vec2<u32>>;
@group(0) @binding(7) var<storage, read_write> segment_pulls: array<Pull>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    let index = invocation_index(id);
    if index >= arrayLength(&segments) {
        return;
    }
    let node = segments[index].x;
    let slot = segments[index].y;
    // Later segments start at least one segment length apart, so this index is theirs alone.
    segment_pulls[slot / parameters.segment_length] = segment_pull(node, slot, offsets[node + 1u]);
}
