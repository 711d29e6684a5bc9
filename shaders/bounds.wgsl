// Finds the box through which the curve runs: the root's, without far outliers. They would leave
// all other nodes with one key, and so in no order.

@group(0) @binding(1) var<storage, read> cells: array<StoredCell>;
@group(0) @binding(2) var<storage, read> boxes: array<StoredBox>;
@group(0) @binding(3) var<storage, read_write> curve_box: StoredBox;

// The core is the box of a sample of nodes, less this many at each side.
const TRIMMED = 4.0;
// The curve reaches this many times the core's span beyond it. That leaves at least 1,000 steps
// across the core in the plane, and 100 in space.
const REACH = select(4.5, 32.0, DIMENSIONS == 2u);

var<workgroup> sh_sample: array<Vector, WORKGROUP_SIZE>;
var<workgroup> sh_kept: array<Box, WORKGROUP_SIZE>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(local_invocation_index) lane: u32) {
    let count = parameters.node_count;
    let place = lane * (count / WORKGROUP_SIZE) + lane * (count % WORKGROUP_SIZE) / WORKGROUP_SIZE;
    let own = cell_of(cells[place]).centre;
    sh_sample[lane] = own;
    workgroupBarrier();

    var at_or_below = Vector();
    var at_or_above = Vector();
    for (var other = 0u; other < WORKGROUP_SIZE; other++) {
        at_or_below += step(sh_sample[other], own);
        at_or_above += step(own, sh_sample[other]);
    }
    sh_kept[lane] = Box(
        select(Vector(FAR), own, at_or_below > Vector(TRIMMED)),
        select(Vector(-FAR), own, at_or_above > Vector(TRIMMED)),
    );
    workgroupBarrier();

    if lane == 0u {
        var core = sh_kept[0];
        for (var other = 1u; other < WORKGROUP_SIZE; other++) {
            core = joined(core, sh_kept[other]);
        }
        let span = longest_side(core);
        let margin = select(FAR, REACH * span, span > 0.0);
        let root = box_of(boxes[box_index(root_level(), 0u)]);
        curve_box = stored_box(Box(max(root.low, core.low - margin), min(root.high, core.high + margin)));
    }
}
