// Moves each node. Dividing its force by its own stiffness keeps hubs and leaves stable at one time step.

@group(0) @binding(1) var<storage, read> fields: array<Field>;
@group(0) @binding(2) var<storage, read> pulls: array<Pull>;
@group(0) @binding(3) var<storage, read_write> bodies: array<Body>;
@group(0) @binding(4) var<storage, read_write> motions: array<Motion>;
@group(0) @binding(5) var<storage, read> constraints: array<NodeConstraint>;

// A direction from the node and the tick, which parts nodes that lie on one spot.
fn random_direction(node: u32) -> Vector {
    var bits = (node ^ parameters.noise_seed) * 0x9e3779b1u;
    bits = (bits ^ (bits >> 15u)) * 0x85ebca6bu;
    bits ^= bits >> 13u;
    let draws = (vec3(bits) >> vec3(0u, 10u, 20u)) & vec3(1023u);
    return flatten(vec3<f32>(draws) / 511.5 - 1.0);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    let node = invocation_index(id);
    if node >= parameters.node_count {
        return;
    }
    let body = bodies[node];
    let position = vector_of(body);
    let charge = body.w;
    let motion = motions[node];
    let mobility = motion.w;
    let pull = pulls[node];
    let constraint = constraints[node];

    let inward = (flatten(parameters.centre) - position) / parameters.unit;
    let falloff = inverseSqrt(GRAVITY_SOFTENING + dot(inward, inward));
    let gravity = parameters.gravity * select(falloff, 1.0, parameters.strong_gravity > 0.0);
    let push = vector_of(fields[node]) + vector_of(constraint);
    let force = parameters.stiffness * vector_of(pull)
        + charge * (parameters.charge * push + gravity * inward);
    let stiffness = parameters.stiffness * pull.w
        + charge * (parameters.charge_stiffness + gravity);
    let acceleration = force / max(stiffness, MIN_STIFFNESS) + parameters.noise * random_direction(node);

    var velocity = parameters.damping * vector_of(motion) + parameters.time_step * parameters.heat * acceleration;
    velocity *= mobility * constraint.w * min(1.0, parameters.max_speed / max(length(velocity), 1e-12));
    motions[node] = record(velocity, mobility);
    let half_frame = select(Vector(FAR), flatten(parameters.half_frame), mobility > 0.0);
    let moved = position + parameters.time_step * parameters.unit * velocity;
    bodies[node] = record(clamp(moved, -half_frame, half_frame), charge);
}
