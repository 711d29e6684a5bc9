// Bounds each group of 16 nodes in the present order, and compares it with the last tick's box.

@group(0) @binding(1) var<storage, read> bodies: array<Body>;
@group(0) @binding(2) var<storage, read> order: array<u32>;
@group(0) @binding(3) var<storage, read> boxes: array<StoredBox>;
@group(0) @binding(4) var<storage, read_write> reductions: array<BoundsReduction>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3<u32>, @builtin(local_invocation_index) lane: u32) {
    let group = invocation_index(id);
    var own = empty_reduction();
    if group < level_length(2u) {
        var low = Vector(FAR);
        var high = Vector(-FAR);
        let end = min(16u * group + 16u, parameters.node_count);
        for (var place = 16u * group; place < end; place++) {
            let position = vector_of(bodies[order[place]]);
            low = min(low, position);
            high = max(high, position);
        }
        let earlier = box_of(boxes[box_index(2u, group)]);
        let size = distance(low, high) / parameters.unit;
        let earlier_size = distance(earlier.low, earlier.high);
        own = BoundsReduction(widen(low), abs(size - earlier_size) / max(size + earlier_size, 1e-12), widen(high));
    }
    let total = workgroup_reduction(lane, own);
    if lane == 0u && group < level_length(2u) {
        reductions[group / WORKGROUP_SIZE] = total;
    }
}
