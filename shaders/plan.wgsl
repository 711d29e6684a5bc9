// Joins the bounds, and decides whether the order has gone stale enough to sort again.

@group(0) @binding(1) var<storage, read> reductions: array<BoundsReduction>;
@group(0) @binding(2) var<storage, read_write> plan: Plan;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(local_invocation_index) lane: u32) {
    let group_count = level_length(2u);
    var own = empty_reduction();
    for (var index = lane; index * WORKGROUP_SIZE < group_count; index += WORKGROUP_SIZE) {
        own = joined(own, reductions[index]);
    }
    let total = workgroup_reduction(lane, own);
    if lane == 0u {
        let sides = total.high - total.low;
        let span = max(max(sides.x, sides.y), max(sides.z, 1e-12));
        let staleness = plan.staleness + total.change / f32(group_count);
        let due = staleness >= STALENESS_LIMIT;
        plan = Plan(total.low, span, select(staleness, 0.0, due), u32(due));
    }
}
