# The toolchains of `./dev portable`, and the build of the conda recipe. Sourced by ./dev, whose functions it uses.
# Each prepare_NAME installs what the CMake preset NAME needs, and tells it the place in ORTHANT_TOOLCHAIN_PREFIX.
# shellcheck shell=bash
: "${root:?}" "${cache:?}"

# NEON alone, SVE of 256 bits, and SVE of 1024, which is more than the kernels use. QEMU counts the length in bytes.
emulated_processors=(neoverse-n1 'max,pauth=off,sve-default-vector-length='{32,128})

# The folder for a list of packages. A changed list gets a new one.
folder_for() { echo "$cache/$1-$(sha256sum <<<"${*:2}" | cut -c1-12)"; }

# use_conda_packages NAME PACKAGE...
use_conda_packages() {
  ORTHANT_TOOLCHAIN_PREFIX=$(folder_for "$@")
  export ORTHANT_TOOLCHAIN_PREFIX
  [[ ! -e $ORTHANT_TOOLCHAIN_PREFIX/complete ]] || return 0
  if ! command -v micromamba >/dev/null; then
    echo "This needs micromamba on the PATH, to install from conda-forge: ${*:2}" >&2
    exit 1
  fi
  echo "Installing ${*:2}" >&2
  micromamba create --yes --quiet --prefix "$ORTHANT_TOOLCHAIN_PREFIX" --override-channels --channel conda-forge "${@:2}" >&2 ||
    return
  touch "$ORTHANT_TOOLCHAIN_PREFIX/complete"
}

# Unpacks Debian's packages for AArch64 into a folder. Apt gets a state of its own, so the system's stays as it is.
use_arm64_packages() {
  local sysroot
  sysroot=$(folder_for aarch64 "$@")
  export ORTHANT_TOOLCHAIN_PREFIX=$sysroot
  [[ ! -e $sysroot/complete ]] || return 0
  echo "Unpacking for AArch64: $*" >&2
  local state=$sysroot/apt archive folder
  rm -rf "$sysroot"
  mkdir -p "$state"/{lists,archives}/partial
  touch "$state/status"
  local apt=(apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o APT::Sandbox::User="$(id -un)"
    -o Dir::State="$state" -o Dir::State::status="$state/status" -o Dir::Cache="$state")
  "${apt[@]}" update >&2 || echo "Some package lists could not be fetched; trying the others" >&2
  "${apt[@]}" install --yes --download-only --no-install-recommends "$@" >&2
  for archive in "$state"/archives/*.deb; do dpkg-deb --extract "$archive" "$sysroot"; done
  rm -r "$state"
  # The links that Debian's alternatives would make.
  for folder in "$sysroot"/usr/{lib,include}/aarch64-linux-gnu; do
    find "$folder/openblas-openmp" -maxdepth 1 \( -name '*.so*' -o -name '*.h' \) -exec ln -sfr -t "$folder" {} +
  done
  touch "$sysroot/complete"
}

prepare_clang() { install_packages clang-19 libomp-19-dev libclang-rt-19-dev liblapack-dev libblas-dev; }

prepare_conda() {
  use_conda_packages conda gxx gfortran 'fmt>=12' 'suitesparse>=7' 'libopenblas=*=openmp*' openblas 'petsc>=3.22=real*' \
    mpich libhwy fast_float nlohmann_json cli11 doctest zlib pkg-config
}

prepare_mkl() { use_conda_packages mkl mkl-devel 'libblas=*=*mkl' suitesparse; }

prepare_blis() {
  use_conda_packages blis blis 'libblas=*=*blis' 'liblapack=*=*netlib' 'liblapacke=*=*netlib' blas-devel suitesparse
}

prepare_aarch64() {
  install_packages g++-aarch64-linux-gnu qemu-user
  use_arm64_packages libc6-dev libopenblas-openmp-dev liblapacke-dev libsuitesparse-dev libhwy-dev libfast-float-dev \
    libfmt-dev zlib1g-dev nlohmann-json3-dev libcli11-dev doctest-dev
}

# portable [NAME] [CTEST ARGS]
portable() {
  local name=clang processor
  [[ ${1:--} == -* ]] || { name=$1 && shift; }
  declare -F "prepare_$name" >/dev/null || usage
  "prepare_$name"
  build "$name"
  cd "$root" || return
  if [[ $name != aarch64 ]]; then
    ctest --preset "$name" "$@"
    return
  fi
  for processor in "${emulated_processors[@]}"; do
    echo "On $processor"
    QEMU_CPU=$processor ctest --preset "$name" "$@"
  done
}

build_recipe() {
  use_conda_packages rattler-build rattler-build
  PATH=$ORTHANT_TOOLCHAIN_PREFIX/bin:$PATH rattler-build build --recipe "$root/packaging/conda" --channel conda-forge \
    --output-dir "$root/build/recipe"
}
