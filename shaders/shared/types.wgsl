// What every stage of a tick shares. src/backend/gpu/shaders.rs puts plane.wgsl or space.wgsl and the
// constants in capitals before this file.

// Matches `Parameters` in src/backend/gpu/parameters.rs.
struct Parameters {
    centre: vec3<f32>,
    gravity: f32,
    half_frame: vec3<f32>,
    strong_gravity: f32,
    node_count: u32,
    first_target: u32,
    end_target: u32,
    first_source: u32,
    end_source: u32,
    top_level: u32,
    segment_length: u32,
    noise_seed: u32,
    change_slot: u32,
    unit: f32,
    inverse_theta: f32,
    charge: f32,
    charge_stiffness: f32,
    stiffness: f32,
    rest_length: f32,
    inverse_reach2: f32,
    damping: f32,
    time_step: f32,
    heat: f32,
    max_speed: f32,
    noise: f32,
    softening: f32,
    far_push: f32,
    cutoff: f32,
}

// A vector and a number, stored as one value in 2D and in 3D: a software driver pays for each member
// of a struct that it loads. The host and the renderer read the same. In 2D the third float is 0.
alias Record = vec4<f32>;

fn record(vector: Vector, number: f32) -> Record {
    return vec4(widen(vector), number);
}

fn vector_of(stored: Record) -> Vector {
    return flatten(stored.xyz);
}

// Position and charge.
alias Body = Record;
// Velocity and mobility, which is 0 for a pinned node and else 1.
alias Motion = Record;
// Counter-push and freedom. Matches `NodeConstraint` in src/physics/backend.rs.
alias NodeConstraint = Record;
// Repulsion on a unit charge, and the number of interactions.
alias Field = Record;
// Attraction, and how fast that changes as the node moves.
alias Pull = Record;

struct Cell {
    centre: Vector,
    charge: f32,
    // The diagonal of the tight box.
    size: f32,
}

struct Box {
    low: Vector,
    high: Vector,
}

// Larger than any coordinate. Fast math makes infinity unreliable.
const FAR = 1e18;

@group(0) @binding(0) var<uniform> parameters: Parameters;

// A dispatch is folded into rows, since one dimension ends at 65,535 workgroups.
fn invocation_index(id: vec3<u32>) -> u32 {
    return id.y * (WORKGROUPS_PER_ROW * WORKGROUP_SIZE) + id.x;
}
