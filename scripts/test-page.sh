#!/usr/bin/env bash
# Checks the viewer of exported pages, then tests in Chromium the pages that the command writes.
# It uses target/release/springloom as it is, so build again after changing the viewer.
#
#   scripts/test-page.sh          check and test
#   scripts/test-page.sh format   only format the viewer and its tests
set -euo pipefail
cd "$(dirname "$0")/.."

viewer=src/scene/export/page/viewer
tools=tests/page/node_modules/.bin
sources=("$viewer"/*.js tests/page/*.js)

command -v npm >/dev/null || scripts/with-packages.sh install nodejs npm
npm ci --prefix tests/page --ignore-scripts --no-audit --no-fund --loglevel error
if [[ "${1:-}" == format ]]; then
    exec "$tools/prettier" --print-width 100 --log-level warn --write "${sources[@]}"
fi
"$tools/prettier" --print-width 100 --log-level warn --check "${sources[@]}"
"$tools/tsc" --project "$viewer"
"$tools/oxlint" --config tests/page/oxlint.json --deny-warnings "${sources[@]}"

command -v chromium >/dev/null || scripts/with-packages.sh install chromium
scripts/with-packages.sh install fonts-dejavu-core
[[ -x target/release/springloom ]] || cargo build --release --locked --all-features
node --test --test-concurrency=1 --test-reporter=spec tests/page/*.test.js
