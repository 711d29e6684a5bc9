// Attraction along a run of one node's edges.

@group(0) @binding(1) var<storage, read> bodies: array<Body>;
@group(0) @binding(2) var<storage, read> offsets: array<u32>;
@group(0) @binding(3) var<storage, read> neighbours: array<u32>;
@group(0) @binding(4) var<storage, read> weights: array<f32>;
@group(0) @binding(5) var<storage, read> lengths: array<f32>;

// One segment: from `first_slot` to the end of the row, or for `segment_length` edges.
fn segment_pull(node: u32, first_slot: u32, row_end: u32) -> Pull {
    let position = vector_of(bodies[node]);
    let inverse_unit = 1.0 / parameters.unit;
    let end_slot = min(row_end, first_slot + parameters.segment_length);
    let law = law_constants();
    var pull = Pull();
    for (var slot = first_slot; slot < end_slot; slot++) {
        let along = (vector_of(bodies[neighbours[slot]]) - position) * inverse_unit;
        var rest_length = law.rest_length;
        if HAS_LENGTHS {
            rest_length *= lengths[slot];
        }
        var spring = attraction(law, dot(along, along), rest_length);
        if HAS_WEIGHTS {
            spring *= weights[slot];
        }
        pull += record(along * spring.x, spring.y);
    }
    return pull;
}
