#!/usr/bin/env bash
# Checks that the core compiles for the browser.
#
# The target comes from rustup. Where rustup cannot add it, micromamba installs a whole toolchain
# from conda-forge under target/.
set -euo pipefail
cd "$(dirname "$0")/.."

target=wasm32-unknown-unknown
toolchain="$PWD/target/wasm-toolchain"

if [[ ! -d "$toolchain" ]] && ! RUSTUP_MAX_RETRIES=0 rustup target add "$target" 2>/dev/null; then
    if ! command -v micromamba >/dev/null; then
        echo "Neither rustup nor micromamba can install $target: add it to your toolchain." >&2
        exit 1
    fi
    micromamba create --yes --quiet --prefix "$toolchain" --channel conda-forge rust=1.96 "rust-std-$target"
fi
if [[ -d "$toolchain" ]]; then
    export PATH="$toolchain/bin:$PATH" CARGO_TARGET_DIR=target/wasm
fi
cargo check --locked --lib --target "$target" --no-default-features --features gpu,pictures
