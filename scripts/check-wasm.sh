#!/usr/bin/env bash
# Checks that the core compiles for the browser.
set -euo pipefail
cd "$(dirname "$0")/.."

target=wasm32-unknown-unknown
scripts/with-target.sh "$target" cargo check --locked --lib --target "$target" --no-default-features --features gpu,pictures
