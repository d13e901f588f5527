add_executable(test_distributed solve_test.cpp models_test.cpp)
target_link_libraries(test_distributed PRIVATE test_support)
target_compile_options(test_distributed PRIVATE -O0)
orthant_compile_in_batches(test_distributed)
orthant_add_ranks_test(distributed.library test_distributed 1 2 3)

add_executable(test_distributed_host host_test.c)
target_include_directories(test_distributed_host PRIVATE ..)
target_link_libraries(test_distributed_host PRIVATE PkgConfig::ORTHANT_PETSC m)
orthant_add_ranks_test(distributed.host test_distributed_host 1 2 3)

# A program of its own, because it replaces functions of MPI.
add_executable(test_distributed_messages messages_test.cpp message_counter.cpp)
target_link_libraries(test_distributed_messages PRIVATE test_support PkgConfig::ORTHANT_PETSC)
target_compile_options(test_distributed_messages PRIVATE -O0)
orthant_compile_in_batches(test_distributed_messages)
orthant_add_ranks_test(distributed.messages test_distributed_messages 3)

orthant_add_distributed_examples(distributed ${PROJECT_SOURCE_DIR} 1 2 3)

if(ORTHANT_BUILD_CLI)
  set(on_ranks PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/cli "ORTHANT_LAUNCHER=${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG}"
    ORTHANT_MPI_PROGRAM=$<TARGET_FILE:orthant_mpi>)
  orthant_add_python_test(distributed.program program_test.py ${ranks_environment} ${on_ranks})
  orthant_add_python_test(distributed.job job_test.py ${ranks_environment} ${on_ranks})

  # The same across three hosts, for `./dev hosts`.
  get_directory_property(programs BUILDSYSTEM_TARGETS)
  list(TRANSFORM programs REPLACE ".+" "$<TARGET_FILE:\\0>" OUTPUT_VARIABLE files)
  list(JOIN files : files)
  add_custom_target(test_on_hosts USES_TERMINAL VERBATIM WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
    COMMAND ${CMAKE_COMMAND} -E env ${on_ranks} ORTHANT_RANKS_TESTS=${files} ASAN_OPTIONS=detect_leaks=0
      ORTHANT_PROGRAM=$<TARGET_FILE:orthant_cli> ORTHANT_BENCH_PROGRAM=$<TARGET_FILE:orthant_bench>
      bash hosts.sh $<TARGET_FILE:Python3::Interpreter> -B -m unittest --verbose hosts_test job_test program_test)
  add_dependencies(test_on_hosts ${programs} orthant_cli orthant_mpi orthant_bench orthant_bench_mpi)
endif()
