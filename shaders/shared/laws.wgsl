// The force laws of src/physics/law.rs. Each gives force per unit of distance, from the squared distance.

fn repulsion(distance2: f32) -> f32 {
    let softened2 = distance2 + SOFTENING;
    if REPULSION == REPULSION_T_FORCE {
        // One root serves both terms, since roots and divisions are the slowest steps of a tick.
        let widened2 = 1.0 + distance2;
        let both = inverseSqrt(softened2 * widened2 * widened2);
        let inverse = both * widened2;
        return both * both * (T_FORCE_NEAR_PUSH * softened2 + T_FORCE_FAR_PUSH * inverse * widened2 * widened2);
    }
    let inverse = inverseSqrt(softened2);
    return inverse * inverse * inverse;
}

// Also a bound on the force's slope, in `y`.
fn attraction(distance2: f32, rest_length: f32) -> vec2<f32> {
    if ATTRACTION == ATTRACTION_T_FORCE {
        let inverse_rest = 1.0 / rest_length;
        let stretch2 = distance2 * inverse_rest * inverse_rest;
        let far = inverseSqrt(1.0 + stretch2 * parameters.inverse_reach2);
        return vec2((far + T_FORCE_NEAR_PULL / (1.0 + stretch2)) * inverse_rest);
    }
    return vec2(1.0 - rest_length * inverseSqrt(max(distance2, SHORTEST2)), 1.0);
}
