#!/usr/bin/env bash
# Checks that the library and the command compile, without warnings, for Windows and Apple Silicon.
set -euo pipefail
cd "$(dirname "$0")/.."

check() {
    RUSTFLAGS='-D warnings' scripts/with-target.sh "$1" cargo check --target "$@"
}

check aarch64-apple-darwin --locked

# wgpu's `static-dxc` downloads a library that only the linker needs. So Windows is checked through
# a manifest without that feature, and cargo drops its crates from a copy of the lock file.
package=target/without-dxc
mkdir -p "$package"
sed -e 's/"static-dxc"//' -e '/^members = /d' Cargo.toml >"$package/Cargo.toml"
cp Cargo.lock "$package"
ln -sf "$PWD"/{src,shaders,examples,tests,README.md} "$package"
check x86_64-pc-windows-msvc --manifest-path "$package/Cargo.toml"
