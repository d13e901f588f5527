# One program for Orthant and one for each peer library, so that each side is timed in a process of its own.
# A peer that is not installed is left out.
find_package(benchmark REQUIRED)
find_package(Eigen3 QUIET)
find_package(PkgConfig QUIET)
if(PkgConfig_FOUND)
  pkg_check_modules(PETSC QUIET IMPORTED_TARGET PETSc mpi-c)
endif()

add_custom_target(benchmarks DEPENDS orthant_cli)

function(orthant_add_benchmark name)
  add_executable(bench_${name} EXCLUDE_FROM_ALL ${ARGN})
  target_link_libraries(bench_${name} PRIVATE bench_problems)
  add_dependencies(benchmarks bench_${name})
  orthant_enable_warnings(bench_${name})
endfunction()

add_library(bench_problems STATIC EXCLUDE_FROM_ALL problems.cpp)
target_include_directories(bench_problems PUBLIC .)
target_link_libraries(bench_problems PUBLIC orthant_internal benchmark::benchmark_main)

file(GLOB sources CONFIGURE_DEPENDS programs/*.cpp)
orthant_add_benchmark(orthant ${sources})

# Peers get the best code for this processor; Orthant gets its default build.
set(best_code -march=native -ffp-contract=fast)
orthant_add_benchmark(direct peers/direct.cpp)
target_compile_options(bench_direct PRIVATE ${best_code})
if(Eigen3_FOUND)
  orthant_add_benchmark(eigen peers/eigen.cpp)
  target_link_libraries(bench_eigen PRIVATE Eigen3::Eigen)
  target_compile_options(bench_eigen PRIVATE ${best_code} -Wno-maybe-uninitialized)
endif()
if(PETSC_FOUND)
  orthant_add_benchmark(petsc peers/petsc.cpp)
  target_link_libraries(bench_petsc PRIVATE PkgConfig::PETSC)
  target_compile_definitions(bench_petsc PRIVATE OMPI_SKIP_MPICXX)
endif()
