# The ways in which tests and examples are built and run.
find_package(doctest REQUIRED)
find_package(Python3 REQUIRED)
find_program(ORTHANT_CARGO cargo)
find_program(ORTHANT_JULIA julia)

function(orthant_add_test_program name libraries)
  add_executable(test_${name} ${ARGN})
  target_link_libraries(test_${name} PRIVATE test_support ${libraries})
  # The work happens in the library; optimising the tests would only slow the build.
  target_compile_options(test_${name} PRIVATE -O0)
  orthant_compile_in_batches(test_${name})
  # Whole collections would take many minutes under the sanitizers.
  add_test(NAME ${name} COMMAND test_${name} $<$<BOOL:${ORTHANT_SANITIZE}>:--test-case-exclude=*[collection]*>)
endfunction()

# Runs the files of this folder that match the pattern. Further arguments are for the environment.
function(orthant_add_python_test name pattern)
  add_test(NAME ${name} COMMAND Python3::Interpreter -B -m unittest discover -s ${CMAKE_CURRENT_SOURCE_DIR} -p ${pattern})
  set(environment ORTHANT_SANITIZED=$<BOOL:${ORTHANT_SANITIZE}> ${ARGN})
  if(ORTHANT_BUILD_CLI)
    list(APPEND environment ORTHANT_PROGRAM=$<TARGET_FILE:orthant_cli> ORTHANT_BENCH_PROGRAM=$<TARGET_FILE:orthant_bench>)
  endif()
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "${environment}")
endfunction()

# Not through Pkg, which would fetch its registry and write into the source tree.
function(orthant_add_julia_test name script)
  add_test(NAME ${name} COMMAND ${ORTHANT_JULIA} --startup-file=no --threads=2 ${script})
  set_tests_properties(${name} PROPERTIES
    ENVIRONMENT "ORTHANT_LIBRARY=$<TARGET_FILE:orthant>;JULIA_LOAD_PATH=${PROJECT_SOURCE_DIR}/capi/julia:@stdlib")
endfunction()

# Sets `target` to a program of one file.
function(orthant_add_example_program prefix source)
  cmake_path(GET source FILENAME file)
  string(MAKE_C_IDENTIFIER "${prefix}_${file}" target)
  add_executable(${target} ${source})
  target_link_libraries(${target} PRIVATE Orthant::orthant m)
  target_compile_options(${target} PRIVATE -O0)
  orthant_enable_warnings(${target})
  if(file MATCHES "f90$")
    target_link_libraries(${target} PRIVATE Orthant::fortran)
    set_target_properties(${target} PROPERTIES Fortran_MODULE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/${target}_modules)
  endif()
  set(target ${target} PARENT_SCOPE)
endfunction()

# Every example below `root` is a test: it returns 0 only when its answer is right.
function(orthant_add_examples prefix root)
  file(GLOB sources CONFIGURE_DEPENDS ${root}/examples/*.cpp ${root}/examples/*.c ${root}/examples/*.f90)
  if(NOT TARGET Orthant::fortran)
    list(FILTER sources EXCLUDE REGEX "f90$")
  endif()
  foreach(source ${sources})
    orthant_add_example_program(${prefix} ${source})
    cmake_path(GET source FILENAME file)
    add_test(NAME ${prefix}.${file} COMMAND ${target} WORKING_DIRECTORY ${root})
    # Parsing the headers is most of the time that an example takes to compile.
    if(file MATCHES "cpp$" AND ORTHANT_UNITY_BUILD)
      get_property(owner GLOBAL PROPERTY orthant_first_example)
      if(owner)
        orthant_reuse_precompiled_headers(${target} ${owner})
      else()
        orthant_precompile_headers(${target} <iostream> <orthant/orthant.hpp>)
        set_property(GLOBAL PROPERTY orthant_first_example ${target})
      endif()
    endif()
  endforeach()
endfunction()

# Tests on several ranks run on this machine, over shared memory and loopback only.
set(ranks_environment OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1
  OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader OMPI_MCA_oob_tcp_if_include=lo OMPI_MCA_odls_base_sigkill_timeout=0
  OMPI_MCA_mpi_yield_when_idle=1 OPENBLAS_NUM_THREADS=1
  ASAN_OPTIONS=detect_leaks=0)  # Open MPI never frees some of its memory

# Further arguments are the numbers of ranks.
function(orthant_add_ranks_test name target)
  target_link_libraries(${target} PRIVATE Orthant::distributed)
  foreach(ranks ${ARGN})
    add_test(NAME ${name}.${ranks} COMMAND ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} ${ranks} $<TARGET_FILE:${target}>)
    set_tests_properties(${name}.${ranks} PROPERTIES ENVIRONMENT "${ranks_environment}")
  endforeach()
endfunction()

function(orthant_add_distributed_examples prefix root)
  orthant_add_example_program(${prefix}_ranks ${root}/examples/distributed/solve.cpp)
  orthant_add_ranks_test(${prefix}.example ${target} ${ARGN})
  if(TARGET Orthant::fortran)
    find_package(MPI REQUIRED COMPONENTS Fortran)
    orthant_add_example_program(${prefix}_ranks ${root}/examples/distributed/fit.f90)
    target_link_libraries(${target} PRIVATE MPI::MPI_Fortran)
    orthant_add_ranks_test(${prefix}.fortran ${target} ${ARGN})
  endif()
endfunction()
