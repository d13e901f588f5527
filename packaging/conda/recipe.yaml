# For rattler-build; `./dev recipe` runs it. The version follows CMakeLists.txt.
context:
  version: "0.2.0"

package:
  name: orthant
  version: ${{ version }}

source:
  path: ../..

build:
  number: 0
  skip: not linux
  script:
    # Against conda-forge's generic BLAS, so that an environment can choose OpenBLAS, MKL or BLIS afterwards.
    - cmake -S . -B build -G Ninja ${CMAKE_ARGS} -DCMAKE_BUILD_TYPE=Release -DBLA_VENDOR=Generic -DORTHANT_BUILD_TESTS=OFF
    - cmake --build build --parallel ${CPU_COUNT}
    - cmake --install build

requirements:
  build:
    - ${{ compiler('c') }}
    - ${{ compiler('cxx') }}
    - ${{ compiler('fortran') }}
    - ${{ stdlib('c') }}
    - cmake >=3.25
    - ninja
  host:
    - cli11
    - fast_float
    - fmt >=9
    - libblas * *netlib
    - libcblas * *netlib
    - libgomp
    - libhwy >=1.0.3
    - liblapack * *netlib
    - liblapacke * *netlib
    - nlohmann_json
    - suitesparse >=5.12
    - zlib
  run_exports:
    # A C++ program runs only with the minor release that it was built against.
    - ${{ pin_subpackage('orthant', upper_bound='x.x') }}

tests:
  - package_contents:
      bin: [orthant, orthant-bench]
      lib: [orthant]
      include: [orthant.h, orthant/orthant.hpp]
  - files:
      source: [examples/solve.c, examples/solve.cpp, examples/solve.f90, examples/data/bridge.mtx]
    requirements:
      run:
        - ${{ compiler('c') }}
        - ${{ compiler('cxx') }}
        - ${{ compiler('fortran') }}
        - pkg-config
    script:
      - orthant solve examples/data/bridge.mtx
      - ${CC} examples/solve.c $(pkg-config --cflags --libs orthant) ${LDFLAGS} -lm -o with_c
      - ./with_c
      - ${CXX} -std=c++20 examples/solve.cpp $(pkg-config --cflags --libs orthant) ${LDFLAGS} -o with_cpp
      - ./with_cpp
      - ${FC} examples/solve.f90 $(pkg-config --cflags --libs orthant-fortran) ${LDFLAGS} -o with_fortran
      - ./with_fortran

about:
  summary: Numerical linear algebra, optimisation and model fitting
  license: BSD-3-Clause
  license_file: LICENSE
