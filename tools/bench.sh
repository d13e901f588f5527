# Installs and builds what `./dev bench` runs. Sourced by ./dev, whose functions it uses.
# Each list in bench/environments becomes a link of the same name in build/bench/environments.
# shellcheck shell=bash
: "${root:?}"

bench_packages=(python3-venv python3-dev libbenchmark-dev libsdp-dev)
debian_peers=(libeigen3-dev libmumps-seq-dev liblbfgs-dev libceres-dev coinor-libclp-dev coinor-libipopt-dev libnlopt-dev
  r-cran-glmnet python3-scipy python3-threadpoolctl python3-petsc4py-real python3-slepc4py-real)

link_environment() { ln -sfn "$2" "$root/build/bench/environments/$1"; }

install_wheels() {
  local list
  for list in "$root"/bench/environments/*.pip; do
    (
      use_python_packages "$list"
      link_environment "$(basename "$list" .pip)" "$(dirname "$(dirname "$(command -v python3)")")"
    )
  done
}

install_from_conda_forge() {
  local list name packages
  command -v micromamba >/dev/null || return
  for list in "$root"/bench/environments/*.conda; do
    name=$(basename "$list" .conda)
    mapfile -t packages < <(grep -v '^#' "$list")
    use_conda_packages "bench-$name" "${packages[@]}" || return
    link_environment "$name" "$ORTHANT_TOOLCHAIN_PREFIX"
  done
}

install_from_debian() {
  local list
  echo "conda-forge is not at hand, so the compiled peers are Debian's, which are older" >&2
  install_packages "${debian_peers[@]}"
  for list in "$root"/bench/environments/*.conda; do link_environment "$(basename "$list" .conda)" /usr; done
}

install_peers() {
  mkdir -p "$root/build/bench/environments"
  install_packages "${bench_packages[@]}"
  install_wheels
  install_from_conda_forge || install_from_debian
}

# CMake remembers what it has found, so each installation gets a build of its own.
build_peers() {
  local prefix folder
  prefix=$(realpath "$root/build/bench/environments/native")
  folder=$root/build/bench/peers-$(basename "$prefix")
  [[ -e $folder/build.ninja ]] ||
    cmake -S "$root/bench/peers" -B "$folder" -G Ninja --log-level=WARNING -DCMAKE_BUILD_TYPE=Release \
      -DCMAKE_PREFIX_PATH="$prefix" >&2
  ninja -C "$folder" -j "$(nproc)" >&2
  ln -sfn "$folder" "$root/build/bench/peers"
}

bench() {
  export ORTHANT_DATA_DIR=${ORTHANT_DATA_DIR:-$root/../shared/data}
  install_peers
  add_distributed
  configure release -DORTHANT_BUILD_BENCHMARKS=ON -DORTHANT_JULIA="$(find_julia)"
  build release benchmarks
  build_peers
  python3 -B "$root/bench/run.py" "$@"
}
