# orthant-bench, which needs no peer, Python or network.
set(commit_source ${CMAKE_CURRENT_BINARY_DIR}/commit.cpp)
add_custom_target(orthant_bench_commit BYPRODUCTS ${commit_source}
  COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -DOUTPUT=${commit_source} -P ${CMAKE_CURRENT_SOURCE_DIR}/commit.cmake
  COMMENT "Looking up the commit")

add_library(orthant_bench_cases STATIC
  measure.cpp one_machine_cases.cpp partitioned_cases.cpp ../problems.cpp ${commit_source})
target_include_directories(orthant_bench_cases PUBLIC ..)
target_link_libraries(orthant_bench_cases PUBLIC orthant_commands)
target_compile_options(orthant_bench_cases PRIVATE $<$<CONFIG:Release>:-O2>)
orthant_enable_warnings(orthant_bench_cases)
orthant_compile_in_batches(orthant_bench_cases)

orthant_add_program(orthant_bench orthant-bench main.cpp run.cpp)
target_link_libraries(orthant_bench PRIVATE orthant_bench_cases)
target_compile_options(orthant_bench PRIVATE -O0)
if(ORTHANT_BUILD_DISTRIBUTED)
  orthant_add_program(orthant_bench_mpi orthant-bench-mpi mpi_main.cpp)
  target_link_libraries(orthant_bench_mpi PRIVATE orthant_bench_cases orthant_mpi_commands)
  target_compile_options(orthant_bench_mpi PRIVATE -O0)
endif()

install(PROGRAMS report.py TYPE BIN RENAME orthant-bench-report)
install(FILES orthant-bench.sbatch DESTINATION ${CMAKE_INSTALL_DATADIR}/orthant)
