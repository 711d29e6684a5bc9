#!/usr/bin/env bash
# Builds the Python wheel, installs it in target/python, and runs its linters and tests.
#
#   scripts/test-python.sh [PYTEST ARGUMENTS]
#
# WHEEL=FILE tests that wheel instead of building one.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/with-packages.sh install gcc libc6-dev python3-venv libvulkan1 mesa-vulkan-drivers \
    libxkbcommon-x11-0 libx11-xcb1 libxcursor1 libxi6 xvfb
venv="$PWD/target/python"
[[ -x "$venv/bin/pip" ]] || python3 -m venv "$venv"
export PATH="$venv/bin:$PATH" PIP_DISABLE_PIP_VERSION_CHECK=1
pip install --quiet --requirement bindings/python/requirements-test.txt

if [[ -z "${WHEEL:-}" ]]; then
    rm -rf target/wheels
    maturin build --release --out target/wheels
    WHEEL="$(echo target/wheels/*.whl)"
fi
pip install --quiet --force-reinstall --no-deps "$WHEEL"

ruff check bindings/python
ruff format --check bindings/python
mypy --strict --cache-dir target/mypy-python bindings/python
# Elsewhere, so that it leaves its cache in target.
(cd target && python -m mypy.stubtest --mypy-config-file ../pyproject.toml springloom._core)
pytest "$@"
