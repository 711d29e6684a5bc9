// The force laws of src/physics/law.rs. Each gives force per unit of distance, from the squared distance.

// Matches `Row` in src/physics/custom.rs. A uniform, since the springs use all eight storage buffers.
@group(0) @binding(LAW_TABLE_BINDING) var<uniform> law_table: array<vec4<f32>, LAW_TABLE_ROWS>;

// A custom law's push and its derivative by the squared distance, then the same for its pull.
fn look_up(distance2: f32) -> vec4<f32> {
    let bits = clamp(bitcast<u32>(distance2), LAW_TABLE_FIRST_BITS, LAW_TABLE_LAST_BITS);
    let into_row = bitcast<f32>(bits) - bitcast<f32>((bits >> LAW_TABLE_SHIFT) << LAW_TABLE_SHIFT);
    let row = law_table[(bits - LAW_TABLE_FIRST_BITS) >> LAW_TABLE_SHIFT];
    return vec4(row.x + row.y * into_row, row.y, row.z + row.w * into_row, row.w);
}

// Read once before a loop, since a software driver gathers a uniform anew in each round.
struct LawConstants {
    softening: f32,
    far_push: f32,
    cutoff: f32,
    rest_length: f32,
    inverse_reach2: f32,
}

fn law_constants() -> LawConstants {
    return LawConstants(parameters.softening, parameters.far_push, parameters.cutoff, parameters.rest_length, parameters.inverse_reach2);
}

// The push of a unit charge without a cutoff, and twice its derivative by the squared distance.
fn repulsion_and_slope(law: LawConstants, distance2: f32) -> vec2<f32> {
    if REPULSION == REPULSION_CUSTOM {
        return look_up(distance2).xy * vec2(1.0, 2.0);
    }
    if REPULSION == REPULSION_INVERSE {
        let inverse2 = 1.0 / (distance2 + law.softening);
        return inverse2 * vec2(1.0, -2.0 * inverse2);
    }
    let inverse = inverseSqrt(distance2 + law.softening);
    let inverse2 = inverse * inverse;
    let inverse_square = inverse2 * inverse * vec2(1.0, -3.0 * inverse2);
    if REPULSION == REPULSION_T_FORCE {
        let bump = 1.0 / (1.0 + distance2);
        return T_FORCE_NEAR_PUSH * bump * bump * vec2(1.0, -4.0 * bump) + law.far_push * inverse_square;
    }
    return inverse_square;
}

fn repulsion(law: LawConstants, distance2: f32) -> f32 {
    if HAS_CUTOFF && distance2 > law.cutoff * law.cutoff {
        return 0.0;
    }
    return repulsion_and_slope(law, distance2).x;
}

// Also a bound on the force's slope, in `y`.
fn attraction(law: LawConstants, distance2: f32, rest_length: f32) -> vec2<f32> {
    let inverse_rest = 1.0 / rest_length;
    if ATTRACTION == ATTRACTION_T_FORCE {
        let stretch2 = distance2 * inverse_rest * inverse_rest;
        let far = inverseSqrt(1.0 + stretch2 * law.inverse_reach2);
        return vec2((far + T_FORCE_NEAR_PULL / (1.0 + stretch2)) * inverse_rest);
    }
    let inverse = inverseSqrt(max(distance2, SHORTEST2));
    let stretch = max(distance2, SHORTEST2) * inverse * inverse_rest;
    if ATTRACTION == ATTRACTION_HOOKE {
        return vec2(1.0 - rest_length * inverse, 1.0);
    }
    if ATTRACTION == ATTRACTION_LOGARITHMIC {
        let force = 2.0 * log(stretch) * inverse;
        return vec2(force, max(force, 2.0 * inverse));
    }
    if ATTRACTION == ATTRACTION_QUADRATIC {
        return vec2(1.0, 2.0) * stretch * inverse_rest;
    }
    if ATTRACTION == ATTRACTION_CUSTOM {
        let pull = look_up(stretch * stretch).zw;
        return vec2(pull.x, max(abs(pull.x), abs(pull.x + 2.0 * stretch * stretch * pull.y))) * inverse_rest;
    }
    if ATTRACTION == ATTRACTION_LIN_LOG {
        return vec2(log(1.0 + stretch) * inverse);
    }
    return vec2(inverse_rest);
}
