// Vectors in three dimensions.

alias Vector = vec3<f32>;
const DIMENSIONS = 3u;

fn flatten(vector: vec3<f32>) -> Vector {
    return vector;
}

fn widen(vector: Vector) -> vec3<f32> {
    return vector;
}
