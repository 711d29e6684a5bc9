// Vectors in two dimensions.

alias Vector = vec2<f32>;
const DIMENSIONS = 2u;

fn flatten(vector: vec3<f32>) -> Vector {
    return vector.xy;
}

fn widen(vector: Vector) -> vec3<f32> {
    return vec3(vector, 0.0);
}
