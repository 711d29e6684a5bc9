#!/usr/bin/env bash
# Runs the shaders' tests on SwiftShader, a second driver beside Mesa's, which Debian's chromium
# brings. It reuses what `scripts/with-packages.sh test` has built.
set -euo pipefail
cd "$(dirname "$0")/.."

driver="${SWIFTSHADER_ICD:-/usr/lib/chromium/vk_swiftshader_icd.json}"
[[ -f "$driver" ]] || scripts/with-packages.sh install chromium libvulkan1
if [[ ! -f "$driver" ]]; then
    echo "There is no $driver: name SwiftShader's manifest in SWIFTSHADER_ICD." >&2
    exit 1
fi

# Newer loaders read the first variable and older ones the second. The tests fail on any other adapter.
export VK_DRIVER_FILES="$driver" VK_ICD_FILENAMES="$driver" SPRINGLOOM_TEST_ADAPTER=SwiftShader

# Whole layouts are left out: they take minutes, and run no other shader.
tests=(
    backend::gpu::repulsion
    backend::gpu::sort
    simulation::tests::agreement::each_stage
    simulation::tests::device::neither_the_tuning
    simulation::tests::forces::a_cutoff
    simulation::tests::forces::at_theta_zero
    simulation::tests::forces::awkward_layouts
    simulation::tests::forces::every_edge_of_a_hub
    simulation::tests::forces::far_cells
    simulation::tests::self_check::right_forces
)
run=(cargo test --release --locked --all-features --lib --)
listed="$("${run[@]}" --list)"
for test in "${tests[@]}"; do
    if ! grep -q "^$test" <<<"$listed"; then
        echo "No test's name starts with $test." >&2
        exit 1
    fi
done
"${run[@]}" "${tests[@]}"
