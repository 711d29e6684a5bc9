// What every stage of a tick shares. src/gpu/shaders.rs puts plane.wgsl or space.wgsl and the
// constants in capitals before this file.

// Matches `Parameters` in src/gpu/parameters.rs.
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
    unit: f32,
    theta2: f32,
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
    farthest: f32,
}

// The records below take 16 bytes in 2D and in 3D, so the host and the renderer read them as
// `vec4<f32>`. In 2D the third float stays 0.

struct Body {
    @size(12) position: Vector,
    charge: f32,
}

struct Motion {
    @size(12) velocity: Vector,
    // 0 for a pinned node, else 1.
    mobility: f32,
}

// Matches `Tether` in src/physics/backend.rs.
struct Tether {
    @size(12) counter_push: Vector,
    freedom: f32,
}

// Repulsion on a unit charge.
struct Field {
    @size(12) force: Vector,
    interactions: f32,
}

struct Pull {
    @size(12) force: Vector,
    // How fast the force changes as the node moves.
    stiffness: f32,
}

// Larger than any coordinate. Fast math makes infinity unreliable.
const FAR = 1e18;

@group(0) @binding(0) var<uniform> parameters: Parameters;

// A dispatch is folded into rows, since one dimension ends at 65,535 workgroups.
fn invocation_index(id: vec3<u32>) -> u32 {
    return id.y * (WORKGROUPS_PER_ROW * WORKGROUP_SIZE) + id.x;
}
