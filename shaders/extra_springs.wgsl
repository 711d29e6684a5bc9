// Adds the springs of a patch to the pulls. They are sorted by node, and the invocation at each
// node's first spring sums them all.

struct ExtraSpring {
    node: u32,
    other: u32,
    weight: f32,
    length: f32,
}

@group(0) @binding(1) var<storage, read> bodies: array<Body>;
@group(0) @binding(2) var<storage, read> springs: array<ExtraSpring>;
@group(0) @binding(3) var<storage, read_write> pulls: array<Pull>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    let first = invocation_index(id);
    let count = arrayLength(&springs);
    if first >= count {
        return;
    }
    let node = springs[first].node;
    if first > 0u && springs[first - 1u].node == node {
        return;
    }
    let position = vector_of(bodies[node]);
    let law = law_constants();
    var pull = pulls[node];
    for (var index = first; index < count && springs[index].node == node; index++) {
        let extra = springs[index];
        let along = (vector_of(bodies[extra.other]) - position) / parameters.unit;
        let spring = attraction(law, dot(along, along), law.rest_length * extra.length) * extra.weight;
        pull += record(along * spring.x, spring.y);
    }
    pulls[node] = pull;
}
