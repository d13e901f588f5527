add_executable(test_distributed solve_test.cpp models_test.cpp)
target_link_libraries(test_distributed PRIVATE test_support)
target_compile_options(test_distributed PRIVATE -O0)
orthant_compile_in_batches(test_distributed)
orthant_add_ranks_test(distributed.library test_distributed 1 2 3)

add_executable(test_distributed_host host_test.c)
target_include_directories(test_distributed_host PRIVATE ..)
target_link_libraries(test_distributed_host PRIVATE PkgConfig::ORTHANT_PETSC m)
orthant_add_ranks_test(distributed.host test_distributed_host 1 2 3)

orthant_add_distributed_examples(distributed ${PROJECT_SOURCE_DIR} 1 2 3)

if(ORTHANT_BUILD_CLI)
  orthant_add_python_test(distributed.program program_test.py ${ranks_environment} PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/cli
    "ORTHANT_LAUNCHER=${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG}" ORTHANT_MPI_PROGRAM=$<TARGET_FILE:orthant_mpi>)
endif()
