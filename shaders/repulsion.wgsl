// Barnes–Hut repulsion. A workgroup takes four groups of 16 neighbours on the curve, one node per
// invocation, and each group walks the tree in rounds. In a round its invocations judge 16 cells,
// one each:
//
// - A cell that is far, by its own size and by the group's, is evaluated once, at the group's
//   centre and with its gradient.
// - A cell whose size exceeds θ times its distance from the nearest node is opened: it goes on the
//   group's stack, from which each round takes the children of four.
// - Any other goes on the group's near list, which all 16 nodes go through in the next round.
//
// A cell's place on the stack or the list comes from counting the votes of the invocations before
// it, so no sum depends on timing. Neither can overflow.

@group(0) @binding(1) var<storage, read> cells: array<StoredCell>;
@group(0) @binding(2) var<storage, read> boxes: array<StoredBox>;
@group(0) @binding(3) var<storage, read> order: array<u32>;
@group(0) @binding(4) var<storage, read_write> fields: array<Field>;

const GROUP_SIZE = 16u;
const GROUPS = WORKGROUP_SIZE / GROUP_SIZE;
// A cell is far only beyond this many of the group's radii, at θ = 1.
const FAR_RADII = 3.0;
// The stack is ordered by level, the lowest on top. A level gains cells only when it has none, and
// at most 16, of which the next round takes four.
const STACK_LENGTH = 12u * MAX_TOP_LEVEL + 4u;
// A vote is one of these, shifted by the invocation's place in its group.
const OPEN = 1u;
const NEAR = 1u << GROUP_SIZE;

var<workgroup> sh_positions: array<Vector, WORKGROUP_SIZE>;
// Opened cells, each as 16 times its index plus its level.
var<workgroup> sh_stacks: array<u32, GROUPS * STACK_LENGTH>;
var<workgroup> sh_heights: array<u32, GROUPS>;
var<workgroup> sh_votes: array<atomic<u32>, GROUPS>;
// Centre and charge. After the walk it holds the terms of `group_sum`.
var<workgroup> sh_near: array<Record, WORKGROUP_SIZE>;

// The push of far cells near a group's centre, to first order.
struct FarField {
    force: Vector,
    // The gradient is symmetric: xx, yy and zz, then xy, yz and zx.
    diagonal: Vector,
    mixed: vec3<f32>,
    interactions: f32,
}

fn with_far_cell(field: FarField, law: LawConstants, charge: f32, away: Vector) -> FarField {
    let push = charge * repulsion_and_slope(law, dot(away, away));
    let sloped = away * push.y;
    return FarField(
        field.force + away * push.x,
        field.diagonal + sloped * away + push.x,
        field.mixed + widen(sloped) * widen(away).yzx,
        field.interactions + 1.0,
    );
}

// Every invocation must call this, and gets the sum over its group.
fn group_sum(lane: u32, term: vec4<f32>) -> vec4<f32> {
    workgroupBarrier();
    sh_near[lane] = term;
    workgroupBarrier();
    let first = lane - lane % GROUP_SIZE;
    var sum = vec4(0.0);
    for (var member = 0u; member < GROUP_SIZE; member++) {
        sum += sh_near[first + member];
    }
    return sum;
}

// Joins the parts of the group's far field. Returns its push at `offset` from the centre, and its interactions.
fn far_push(lane: u32, part: FarField, offset: vec3<f32>) -> Field {
    let at_centre = group_sum(lane, record(part.force, part.interactions));
    let slopes = group_sum(lane, record(part.diagonal, part.mixed.x));
    var mixed = vec3(slopes.w, 0.0, 0.0);
    if DIMENSIONS == 3u {
        mixed = group_sum(lane, vec4(part.mixed, 0.0)).xyz;
    }
    return at_centre + vec4(slopes.xyz * offset + mixed * offset.yzx + (mixed * offset).zxy, 0.0);
}

fn distances2_to_four(first: u32, point: Vector) -> vec4<f32> {
    let a = sh_positions[first] - point;
    let b = sh_positions[first + 1u] - point;
    let c = sh_positions[first + 2u] - point;
    let d = sh_positions[first + 3u] - point;
    return vec4(dot(a, a), dot(b, b), dot(c, c), dot(d, d));
}

// Whether a node of the group that starts at lane `first` is within `reach` of `point`. The group's
// box would not do: with one outlier, it can hold the whole graph.
fn has_node_within(first: u32, point: Vector, reach: f32) -> bool {
    let earlier = min(distances2_to_four(first, point), distances2_to_four(first + 4u, point));
    let later = min(distances2_to_four(first + 8u, point), distances2_to_four(first + 12u, point));
    return any(min(earlier, later) < vec4(reach * reach));
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3<u32>, @builtin(local_invocation_index) lane: u32) {
    let group = lane / GROUP_SIZE;
    let member = lane % GROUP_SIZE;
    let first_lane = lane - member;
    let stack = group * STACK_LENGTH;
    let place = parameters.first_target + invocation_index(id);
    let first_place = place - member;

    // Invocations beyond the last node take part as copies of it.
    let own_place = min(place, parameters.end_target - 1u);
    let position = cell_of(cells[own_place]).centre;
    sh_positions[lane] = position;
    let bounds = box_of(boxes[box_index(GROUP_LEVEL, own_place / GROUP_SIZE)]);
    let centre = 0.5 * (bounds.low + bounds.high);
    let radius = 0.5 * distance(bounds.low, bounds.high);

    let law = law_constants();
    let inverse_theta = parameters.inverse_theta;
    let least_far_distance = (FAR_RADII * radius + sqrt(law.softening)) * inverse_theta;

    // The sources are up to four cells of the top level, which count as opened.
    let top_level = parameters.top_level;
    let first_top = parameters.first_source >> (2u * top_level);
    let top_count = ((parameters.end_source - 1u) >> (2u * top_level)) + 1u - first_top;
    var height = select(0u, top_count, first_place < parameters.end_target);
    if member < height {
        sh_stacks[stack + member] = 16u * (first_top + member) + top_level;
    }

    var far = FarField();
    var force = Vector();
    var near_count = 0u;
    var near_interactions = 0u;
    var last_vote = 0u;
    for (var turn = 0u; ; turn++) {
        if member == 0u {
            sh_heights[group] = height;
        }
        let heights = workgroupUniformLoad(&sh_heights);

        // The cell is fetched first, so that it arrives while the near list is gone through.
        let taken = min(height, 4u);
        height -= taken;
        let parent = sh_stacks[stack + height + member / 4u];
        let level = (parent - 1u) % 16u;
        let index = parent / 16u * 4u + member % 4u;
        var cell = Cell();
        if member / 4u < taken && index < level_length(level) {
            cell = cell_of(cells[level_start(level) + index]);
        }

        for (var entry = 0u; entry < near_count; entry++) {
            let source = sh_near[first_lane + entry];
            let away = position - vector_of(source);
            force += away * (source.w * repulsion(law, dot(away, away)));
        }
        near_interactions += near_count;
        if (heights[0] | heights[1] | heights[2] | heights[3]) == 0u {
            break;
        }

        let away = centre - cell.centre;
        let gap = length(away);
        var reach = cell.size * inverse_theta;
        var pushes = cell.charge != 0.0;
        var is_far = gap > max(least_far_distance, radius + reach);
        if HAS_CUTOFF {
            reach = min(reach, cell.size + law.cutoff);
            pushes = pushes && gap - radius <= cell.size + law.cutoff;
            // A gradient knows nothing of the step at the cutoff.
            is_far = is_far && gap + radius < law.cutoff;
        }
        var vote = 0u;
        if pushes && is_far {
            far = with_far_cell(far, law, cell.charge, away);
        } else if pushes {
            var opens = gap + radius < reach;
            if !opens && reach > max(gap - radius, 0.0) {
                opens = has_node_within(first_lane, cell.centre, reach);
            }
            vote = select(NEAR, OPEN, opens && turn < ROUND_LIMIT);
        }

        // Taking the last vote back in the same step spares clearing the word.
        atomicXor(&sh_votes[group], (vote ^ last_vote) << member);
        last_vote = vote;
        workgroupBarrier();
        let votes = atomicLoad(&sh_votes[group]);
        let rank = countOneBits(votes & ((vote << member) - vote));
        if vote == OPEN {
            sh_stacks[stack + height + rank] = 16u * index + level;
        } else if vote == NEAR {
            sh_near[first_lane + rank] = record(cell.centre, cell.charge);
        }
        height += countOneBits(votes % NEAR);
        near_count = countOneBits(votes / NEAR);
    }

    let shared_field = far_push(lane, far, widen(position - centre));
    if place < parameters.end_target {
        let members = min(GROUP_SIZE, parameters.end_target - first_place);
        let interactions = f32(near_interactions) + shared_field.w / f32(members);
        var field = record(force + vector_of(shared_field), interactions);
        let node = order[place];
        if parameters.first_source > 0u {
            field += fields[node];
        }
        fields[node] = field;
    }
}
