#!/usr/bin/env bash
# check.sh ROUTE BUILD gets Orthant by one route, and solves a system with it from outside the checkout.
#   install  installs the build, and moves the installation
#   tar      unpacks CPack's archive
#   deb      unpacks CPack's Debian package, and has apt resolve its dependencies
#   git      builds the last commit through FetchContent and without optimisation, which takes minutes
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
route=$1
build=$(realpath "$2")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cp -r "$here/CMakeLists.txt" "$here"/../../examples/{solve.{c,cpp,f90},distributed} "$scratch"
cd "$scratch"

with_fortran=OFF
[[ ! -e $build/lib/liborthant_fortran.a ]] || with_fortran=ON

by_cmake() {
  cmake -S . -B build -G Ninja -DWITH_FORTRAN=$with_fortran "$@" >/dev/null
  cmake --build build -j "$(nproc)"
  local program
  for program in build/with_*; do "$program"; done
}

by_pkg_config() {
  PKG_CONFIG_PATH=$(dirname "$(find "$scratch/prefix" -name orthant.pc)")
  export PKG_CONFIG_PATH
  local flags
  read -ra flags < <(pkg-config --cflags --libs --static orthant)
  cc -std=c99 solve.c "${flags[@]/%-lorthant/-l:liborthant.a}" -o with_archive
  ./with_archive

  LD_LIBRARY_PATH=$(pkg-config --variable=libdir orthant)
  export LD_LIBRARY_PATH
  read -ra flags < <(pkg-config --cflags --libs orthant)
  cc -std=c99 solve.c "${flags[@]}" -lm -o with_c
  ./with_c
  [[ $with_fortran == ON ]] || return 0
  read -ra flags < <(pkg-config --cflags --libs orthant-fortran)
  gfortran solve.f90 "${flags[@]}" -o with_fortran
  ./with_fortran
}

case $route in
  install)
    cmake --install "$build" --prefix "$scratch/first" >/dev/null
    mv first prefix
    ;;
  tar)
    cpack --config "$build/CPackConfig.cmake" -G TGZ -B packages >/dev/null
    mkdir prefix
    tar -xf packages/*.tar.gz -C prefix --strip-components 1
    ;;
  deb)
    cpack --config "$build/CPackConfig.cmake" -G DEB -B packages >/dev/null
    dpkg-deb --field packages/*.deb Depends | grep 'libcholmod.*libopenblas\|libopenblas.*libcholmod'
    apt-get install --simulate ./packages/*.deb >/dev/null
    dpkg-deb --extract packages/*.deb root
    mv root/usr prefix
    ;;
  git)
    by_cmake -DCMAKE_BUILD_TYPE=None -DORTHANT_URL="file://$(git -C "$here" rev-parse --show-toplevel)" \
      -DORTHANT_TAG="$(git -C "$here" rev-parse HEAD)"
    exit
    ;;
  *)
    echo "The route is install, tar, deb or git" >&2
    exit 2
    ;;
esac

prefix/bin/orthant solve "$here/../../examples/data/bridge.mtx"
test -s prefix/share/man/man1/orthant.1
test -s prefix/share/bash-completion/completions/orthant
prefix/bin/orthant-bench run --cases cg --sizes 0.001
by_cmake -DCMAKE_PREFIX_PATH="$scratch/prefix"
if [[ -e prefix/bin/orthant-mpi ]]; then
  # As variables, which another MPI ignores.
  OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1 OMPI_MCA_pml=ob1 \
    OMPI_MCA_btl=self,vader OMPI_MCA_oob_tcp_if_include=lo mpiexec -n 2 build/on_ranks
fi
by_pkg_config
