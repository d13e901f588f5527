# Every test runs on 1, 2 and 3 ranks of this machine, over shared memory and loopback only.
set(launcher ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG})
set(environment OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1
  OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader OMPI_MCA_oob_tcp_if_include=lo OMPI_MCA_odls_base_sigkill_timeout=0
  OMPI_MCA_mpi_yield_when_idle=1 OPENBLAS_NUM_THREADS=1
  ASAN_OPTIONS=detect_leaks=0)  # Open MPI never frees some of its memory

function(orthant_add_ranks_test name target)
  target_link_libraries(${target} PRIVATE Orthant::distributed)
  foreach(ranks 1 2 3)
    add_test(NAME distributed.${name}.${ranks} COMMAND ${launcher} ${ranks} $<TARGET_FILE:${target}>)
    set_tests_properties(distributed.${name}.${ranks} PROPERTIES ENVIRONMENT "${environment}")
  endforeach()
endfunction()

add_executable(test_distributed solve_test.cpp models_test.cpp)
target_link_libraries(test_distributed PRIVATE test_support)
target_compile_options(test_distributed PRIVATE -O0)
orthant_add_ranks_test(library test_distributed)

add_executable(test_distributed_host host_test.c)
target_include_directories(test_distributed_host PRIVATE ..)
target_link_libraries(test_distributed_host PRIVATE PkgConfig::ORTHANT_PETSC m)
orthant_add_ranks_test(host test_distributed_host)

add_executable(example_distributed ${PROJECT_SOURCE_DIR}/examples/distributed/solve.cpp)
target_compile_options(example_distributed PRIVATE -O0)
orthant_enable_warnings(example_distributed)
orthant_add_ranks_test(example example_distributed)

if(TARGET Orthant::fortran)
  find_package(MPI REQUIRED COMPONENTS Fortran)
  add_executable(example_distributed_fortran ${PROJECT_SOURCE_DIR}/examples/distributed/fit.f90)
  target_link_libraries(example_distributed_fortran PRIVATE Orthant::fortran MPI::MPI_Fortran)
  orthant_add_ranks_test(fortran example_distributed_fortran)
endif()

if(ORTHANT_BUILD_CLI)
  list(JOIN launcher " " launcher_words)
  add_test(NAME distributed.program
    COMMAND Python3::Interpreter -B -m unittest discover -s ${CMAKE_CURRENT_SOURCE_DIR} -p *_test.py)
  set_tests_properties(distributed.program PROPERTIES ENVIRONMENT
    "${environment};PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/cli;ORTHANT_LAUNCHER=${launcher_words};ORTHANT_PROGRAM=$<TARGET_FILE:orthant_cli>;ORTHANT_MPI_PROGRAM=$<TARGET_FILE:orthant_mpi>;ORTHANT_BENCH_PROGRAM=$<TARGET_FILE:orthant_bench>")
endif()
