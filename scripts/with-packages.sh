#!/usr/bin/env bash
# Installs the Debian or Ubuntu packages that are missing, then runs springloom or its tests.
#
#   scripts/with-packages.sh run [ARGUMENTS]    cargo run --release
#   scripts/with-packages.sh test [ARGUMENTS]   cargo test --release
#   scripts/with-packages.sh install PACKAGES   only install
set -euo pipefail

manifest="$(dirname "$0")/../Cargo.toml"
run_packages=(gcc libc6-dev libvulkan1 mesa-vulkan-drivers libxkbcommon-x11-0 libx11-xcb1 libxcursor1 libxi6)
display_packages=(xvfb xauth)
test_packages=(graphviz libvulkan-dev python3-networkx xdotool)

install() {
    if ! command -v apt-get >/dev/null; then
        echo "No apt-get here, so install your system's counterparts of these yourself: $*" >&2
        return
    fi
    local missing=() package as_root=()
    for package in "$@"; do
        dpkg-query --show --showformat='${db:Status-Status}\n' "$package" 2>/dev/null |
            grep -x installed >/dev/null || missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    ((EUID == 0)) || as_root=(sudo)
    echo "Installing ${missing[*]}" >&2
    "${as_root[@]}" apt-get update -qq </dev/null >&2
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" </dev/null >&2
}

require_cargo() {
    command -v cargo >/dev/null && return
    echo "cargo is missing: install Rust 1.95 or later from https://rustup.rs" >&2
    exit 1
}

action="${1:-}"
shift || true
case "$action" in
run)
    require_cargo
    install "${run_packages[@]}"
    run=(cargo run --release --locked --manifest-path "$manifest" -- "$@")
    if [[ "$(uname)" == Linux && -z "${DISPLAY:-}${WAYLAND_DISPLAY:-}" ]]; then
        install "${display_packages[@]}"
        echo "There is no display: a window would open on a virtual one; --frames N closes it." >&2
        run=(xvfb-run --auto-servernum --server-args='-screen 0 1920x1200x24' "${run[@]}")
    fi
    exec "${run[@]}"
    ;;
test)
    require_cargo
    install "${run_packages[@]}" "${display_packages[@]}" "${test_packages[@]}"
    exec cargo test --release --locked --all-features --no-fail-fast --manifest-path "$manifest" "$@"
    ;;
install)
    install "$@"
    ;;
*)
    echo "usage: $0 run [ARGUMENTS] | test [ARGUMENTS] | install PACKAGES" >&2
    exit 2
    ;;
esac
