// Barnes–Hut repulsion. An invocation takes NODES_PER_INVOCATION neighbours on the curve down one
// path through the tree, and opens a cell whose size exceeds θ times its distance from the nearest.
//
// A line with a dollar sign is repeated for each of those nodes. A loop over an array would keep
// them out of registers, and would use up the software driver's allowance of iterations.

@group(0) @binding(2) var<storage, read> order: array<u32>;
@group(0) @binding(3) var<storage, read_write> fields: array<Field>;

fn store_field(place: u32, force: Vector, interactions: f32) {
    if place < parameters.end_target {
        var field = record(force, interactions);
        let node = order[place];
        if SOURCES_IN_PARTS && parameters.first_source > 0u {
            field += fields[node];
        }
        fields[node] = field;
    }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    let first = parameters.first_target + invocation_index(id) * NODES_PER_INVOCATION;
    if first >= parameters.end_target {
        return;
    }
    let last = parameters.end_target - 1u;
    let position$ = cell_at(min(first + $u, last)).centre;
    var force$ = Vector();

    let law = law_constants();
    let node_count = parameters.node_count;
    let theta2 = parameters.theta2;
    let top_level = parameters.top_level;
    let end_source = parameters.end_source;
    // The walk needs no stack: it is at the cell of `level` that begins with the node at `place`.
    var level = top_level;
    var place = parameters.first_source;
    var interactions = 0.0;
    var visits = 0u;
    loop {
        let cell = cell_at(level_start_among(node_count, level) + (place >> (2u * level)));
        let away$ = position$ - cell.centre;
        let distance2_$ = dot(away$, away$);
        // Non-negative floats order like their bits, and comparing bits needs no check for NaN.
        var nearest_bits = bitcast<u32>(distance2_0);
        nearest_bits = min(nearest_bits, bitcast<u32>(distance2_$));
        let nearest2 = bitcast<f32>(nearest_bits);

        let is_in_range = !HAS_CUTOFF || sqrt(nearest2) < law.cutoff + sqrt(cell.size2) / LARGE_CELL_SHARE;
        let opens = cell.size2 > theta2 * nearest2 && is_in_range && visits < VISIT_LIMIT;
        let charge = select(cell.charge, 0.0, opens);
        force$ += away$ * repulsion(law, charge, distance2_$);

        visits++;
        interactions += select(1.0, 0.0, opens);
        place += select(1u << (2u * level), 0u, opens);
        level = select(min(countTrailingZeros(place) / 2u, top_level), level - 1u, opens);
        if place >= end_source {
            break;
        }
    }
    store_field(first + $u, force$, interactions);
}
