// The last dispatch of every submission. The host compares the count with its own.

@group(0) @binding(1) var<storage, read_write> count: u32;

@compute @workgroup_size(1)
fn main() {
    // Reading the parameters keeps binding 0 in the layout, where every kernel has it.
    count += min(parameters.node_count, 1u);
}
