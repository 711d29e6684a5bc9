#!/usr/bin/env bash
# Runs the CPU back end's tests on NEON, built for 64-bit Arm Linux and emulated by qemu.
set -euo pipefail
cd "$(dirname "$0")/.."

target=aarch64-unknown-linux-gnu
# Emulated vectors are slow, so these are the tests that run each kernel on small graphs.
tests=(
    agreement::arm_processors_run_neon
    agreement::each_stage_agrees_with_the_portable_back_end
    forces::a_cutoff_ends_repulsion_and_skips_the_cells_beyond_it
    forces::at_theta_zero_repulsion_is_the_sum_over_all_pairs
    forces::every_edge_of_a_hub_pulls_with_its_own_weight_and_length
    forces::the_walls_of_a_frame_hold
    forces::two_linked_nodes_rest_where_the_law_says
    backend::cpu::
)

scripts/with-packages.sh install qemu-user gcc-aarch64-linux-gnu libc6-dev-arm64-cross
export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc
export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER='qemu-aarch64 -cpu cortex-a72 -L /usr/aarch64-linux-gnu'

mkdir -p target
# The toolchain for this target may be older than the crate asks for: see with-target.sh.
scripts/with-target.sh "$target" cargo test --release --locked --lib --no-default-features \
    --target "$target" --ignore-rust-version -- "${tests[@]}" | tee target/neon.log
for name in "${tests[@]}"; do
    if ! grep -q "^test .*$name.* ok$" target/neon.log; then
        echo "No test matches $name: bring the list in $0 up to date." >&2
        exit 1
    fi
done
