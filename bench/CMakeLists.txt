# Orthant's compiled sides, and the baselines. The peers are in a project of their own.
find_package(benchmark REQUIRED)

add_custom_target(benchmarks DEPENDS orthant orthant_cli)

function(orthant_add_benchmark name)
  add_executable(bench_${name} EXCLUDE_FROM_ALL ${ARGN})
  target_link_libraries(bench_${name} PRIVATE bench_problems)
  add_dependencies(benchmarks bench_${name})
  orthant_enable_warnings(bench_${name})
endfunction()

add_library(bench_problems STATIC EXCLUDE_FROM_ALL problems.cpp ${PROJECT_SOURCE_DIR}/tests/support/optimal_control.cpp)
target_include_directories(bench_problems PUBLIC . ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(bench_problems PUBLIC orthant_internal benchmark::benchmark_main)

file(GLOB sources CONFIGURE_DEPENDS programs/*.cpp)
orthant_add_benchmark(baselines ${sources})
orthant_compile_in_batches(bench_baselines)
orthant_add_benchmark(limits limits.cpp)

add_library(bench_calls MODULE EXCLUDE_FROM_ALL calls.cpp)
target_link_libraries(bench_calls PRIVATE Orthant::orthant)
orthant_enable_warnings(bench_calls)
add_dependencies(benchmarks bench_calls)

if(ORTHANT_BUILD_DISTRIBUTED)
  foreach(side orthant petsc)
    orthant_add_benchmark(mpi_${side} programs/mpi/${side}.cpp)
    target_link_libraries(bench_mpi_${side} PRIVATE orthant_distributed_static)
  endforeach()
  add_dependencies(benchmarks orthant_bench_mpi)
endif()

# The linters see the peers that the system has.
if(ORTHANT_LINT_PEERS)
  add_subdirectory(peers EXCLUDE_FROM_ALL)
endif()

# The same solve through each language.
add_executable(bench_solve_cpp EXCLUDE_FROM_ALL bindings/solve.cpp)
target_link_libraries(bench_solve_cpp PRIVATE Orthant::orthant)
orthant_enable_warnings(bench_solve_cpp)
add_dependencies(benchmarks bench_solve_cpp)
if(TARGET Orthant::fortran)
  add_executable(bench_solve_fortran EXCLUDE_FROM_ALL bindings/solve.f90)
  target_link_libraries(bench_solve_fortran PRIVATE Orthant::fortran)
  add_dependencies(benchmarks bench_solve_fortran)
endif()
find_program(ORTHANT_RUSTC rustc)
if(ORTHANT_RUSTC)
  file(GLOB crate CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/capi/rust/src/*.rs)
  set(program ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/bench_solve_rust)
  set(rustc ${ORTHANT_RUSTC} --edition 2021 -C opt-level=3)
  add_custom_command(OUTPUT ${program} DEPENDS bindings/solve.rs ${crate} orthant
    COMMAND ${rustc} --crate-type rlib --crate-name orthant ${PROJECT_SOURCE_DIR}/capi/rust/src/lib.rs
    COMMAND ${rustc} ${CMAKE_CURRENT_SOURCE_DIR}/bindings/solve.rs --extern orthant=liborthant.rlib -o ${program}
      -C link-arg=$<TARGET_FILE:orthant> -C link-arg=-Wl,-rpath,${CMAKE_LIBRARY_OUTPUT_DIRECTORY})
  add_custom_target(bench_solve_rust_program DEPENDS ${program})
  add_dependencies(benchmarks bench_solve_rust_program)
endif()
find_program(ORTHANT_JULIA julia)
if(ORTHANT_JULIA)
  # Julia may bring an OpenBLAS of the same SONAME, and both sides must run on one.
  list(GET LAPACK_LIBRARIES 0 lapack)
  file(GENERATE OUTPUT ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/bench_solve_julia CONTENT "#!/bin/sh
export LD_PRELOAD='${lapack}'
export ORTHANT_LIBRARY='$<TARGET_FILE:orthant>' JULIA_LOAD_PATH='${PROJECT_SOURCE_DIR}/capi/julia:@stdlib'
exec '${ORTHANT_JULIA}' --startup-file=no '${CMAKE_CURRENT_SOURCE_DIR}/bindings/solve.jl' \"$@\"
" FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
endif()
