#!/usr/bin/env bash
# Runs a command with a Rust toolchain that can build for another target.
#
#   scripts/with-target.sh TARGET COMMAND...
#
# The target comes from rustup. Where rustup cannot add it, micromamba installs a whole toolchain
# from conda-forge under target/toolchains, and the builds go to a folder of that version's own.
set -euo pipefail

if (($# < 2)); then
    echo "usage: $0 TARGET COMMAND..." >&2
    exit 2
fi
target="$1"
shift
case "$target" in
aarch64-unknown-linux-gnu) version=1.94 ;; # conda-forge's last for this target
*) version=1.96 ;;
esac
toolchains="$(cd "$(dirname "$0")/.." && pwd)/target/toolchains"
toolchain="$toolchains/rust-$version"

if [[ ! -d "$toolchain/lib/rustlib/$target" ]]; then
    if RUSTUP_MAX_RETRIES=0 rustup target add "$target" 2>/dev/null; then
        exec "$@"
    fi
    if ! command -v micromamba >/dev/null; then
        echo "Neither rustup nor micromamba can install $target: add it to your toolchain." >&2
        exit 1
    fi
    action=create
    [[ ! -d "$toolchain" ]] || action=install
    micromamba "$action" --yes --quiet --prefix "$toolchain" --channel conda-forge "rust=$version" "rust-std-$target"
fi
PATH="$toolchain/bin:$PATH" CARGO_TARGET_DIR="$toolchains/builds-$version" exec "$@"
