// Joins the bounding boxes, and sums their changes, over a workgroup.

struct BoundsReduction {
    low: vec3<f32>,
    // How much the groups' boxes changed since the last tick, summed.
    change: f32,
    high: vec3<f32>,
}

var<workgroup> sh_reductions: array<BoundsReduction, WORKGROUP_SIZE>;

fn empty_reduction() -> BoundsReduction {
    return BoundsReduction(vec3(FAR), 0.0, vec3(-FAR));
}

fn joined(first: BoundsReduction, second: BoundsReduction) -> BoundsReduction {
    return BoundsReduction(min(first.low, second.low), first.change + second.change, max(first.high, second.high));
}

// Every invocation must call this; lane 0 gets the total.
fn workgroup_reduction(lane: u32, own: BoundsReduction) -> BoundsReduction {
    sh_reductions[lane] = own;
    workgroupBarrier();
    var total = own;
    for (var other = 1u; lane == 0u && other < WORKGROUP_SIZE; other++) {
        total = joined(total, sh_reductions[other]);
    }
    return total;
}
