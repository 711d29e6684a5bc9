#!/usr/bin/env bash
# Runs every example. The one with a window gets a virtual display, and is closed once it shows.
set -euo pipefail
cd "$(dirname "$0")/.."

cargo build --release --locked --all-features --examples
built="${CARGO_TARGET_DIR:-target}/release/examples"

for source in examples/*.rs; do
    name="$(basename "$source" .rs)"
    echo "== $name"
    if [[ "$name" != viewer ]]; then
        "$built/$name"
        continue
    fi
    # shellcheck disable=SC2016 # The inner shell expands these.
    xvfb-run --auto-servernum bash -ec '
        "$0" &
        trap "kill $!" EXIT
        timeout 120 xdotool search --sync --onlyvisible --name springloom
        sleep 3
        kill -0 $!' "$built/$name"
done
