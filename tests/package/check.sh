#!/usr/bin/env bash
# Installs the build in $1, moves the installation, and solves a system from outside the checkout by each route.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

cmake --install "$1" --prefix "$scratch/first" >/dev/null
mv "$scratch/first" "$scratch/prefix"
cp "$here/CMakeLists.txt" "$here"/../../examples/solve.{c,cpp} "$scratch"
cd "$scratch"

cmake -S . -B build -G Ninja -DCMAKE_PREFIX_PATH="$scratch/prefix" >/dev/null
cmake --build build
build/with_shared
build/with_static

PKG_CONFIG_PATH=$(dirname "$(find "$scratch/prefix" -name orthant.pc)")
export PKG_CONFIG_PATH
read -ra flags < <(pkg-config --cflags --libs orthant)
cc -std=c99 solve.c "${flags[@]}" -lm -o with_pkg_config
LD_LIBRARY_PATH=$(pkg-config --variable=libdir orthant) ./with_pkg_config
