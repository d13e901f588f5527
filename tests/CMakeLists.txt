# One doctest program for each module, linked with the shared library so that a missing export fails the build.
# Tests in <module>/internal/ see private headers, and share a program linked with the static library.
file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support OBJECT ${support_sources})
target_include_directories(test_support PUBLIC . ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/src)
target_compile_definitions(test_support PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS DOCTEST_CONFIG_USE_STD_HEADERS)
set_source_files_properties(support/files.cpp PROPERTIES
  COMPILE_DEFINITIONS ORTHANT_SAMPLES="${CMAKE_CURRENT_SOURCE_DIR}/samples")
target_compile_options(test_support PRIVATE -Og)
orthant_compile_in_batches(test_support)
set_source_files_properties(support/main.cpp support/mgh.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_link_libraries(test_support PUBLIC doctest::doctest OpenMP::OpenMP_CXX)

foreach(module core dense sparse iterative linear smooth conic nonsmooth constrained models io fuzz robustness)
  file(GLOB sources CONFIGURE_DEPENDS ${module}/*.cpp)
  if(sources)
    orthant_add_test_program(${module} Orthant::orthant ${sources})
  endif()
endforeach()

target_include_directories(test_robustness SYSTEM PRIVATE ${ORTHANT_SUITESPARSE_INCLUDE_DIR})
target_link_libraries(test_robustness PRIVATE ${ORTHANT_suitesparseconfig_LIBRARY})

# For libFuzzer the parsers, and the code that takes their numbers on trust, are compiled again with its probes.
if(CMAKE_CXX_COMPILER_ID STREQUAL "Clang")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/io/*.cpp)
  foreach(name core/memory sparse/assembly sparse/csr models/check_model models/predict models/clusters/hierarchical
      models/ratings/recommender models/ratings/neighbours)
    list(APPEND sources ${PROJECT_SOURCE_DIR}/src/${name}.cpp)
  endforeach()
  add_executable(fuzz_readers EXCLUDE_FROM_ALL fuzz/readers.cpp ${sources})
  target_link_libraries(fuzz_readers PRIVATE orthant_internal)
  target_compile_definitions(fuzz_readers PRIVATE ORTHANT_SANITIZED _GLIBCXX_ASSERTIONS)
  target_compile_options(fuzz_readers PRIVATE -O1 -g1 -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
  target_link_options(fuzz_readers PRIVATE -fsanitize=fuzzer,address,undefined)
endif()

file(GLOB sources CONFIGURE_DEPENDS */internal/*.cpp)
orthant_add_test_program(internal orthant_internal ${sources})

# Test cases tagged [threads] run again in the environments where OpenBLAS is known to hang.
foreach(program internal core dense sparse iterative linear smooth conic nonsmooth constrained models robustness)
  foreach(setting OMP_THREAD_LIMIT=1 OMP_DYNAMIC=true)
    if(TARGET test_${program})
      add_test(NAME ${program}.${setting} COMMAND test_${program} --test-case=*[threads]*)
      set_tests_properties(${program}.${setting} PROPERTIES ENVIRONMENT ${setting} TIMEOUT 300)
    endif()
  endforeach()
endforeach()

# An emulator is too slow for whole modules. Their [threads] cases reach every SIMD kernel but those of these files.
if(CMAKE_CROSSCOMPILING_EMULATOR)
  add_test(NAME models.clusters COMMAND test_models --source-file=*/clusters_test.cpp --test-case-exclude=*[threads]*)
  add_test(NAME nonsmooth.operators COMMAND test_nonsmooth --source-file=*/operators_test.cpp --test-case-exclude=*nuclear*)
endif()

# The C ABI is tested from C.
file(GLOB sources CONFIGURE_DEPENDS capi/*_test.c)
foreach(source ${sources})
  cmake_path(GET source STEM name)
  add_executable(capi_${name} ${source})
  target_link_libraries(capi_${name} PRIVATE Orthant::orthant m)
  target_compile_options(capi_${name} PRIVATE -O0 -pedantic-errors)
  add_test(NAME capi.${name} COMMAND capi_${name})
endforeach()

add_custom_command(OUTPUT misuse_test.c
  COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/capi/misuse/write_calls.py misuse_test.c
  DEPENDS capi/misuse/write_calls.py ${PROJECT_SOURCE_DIR}/tools/c_header.py ${PROJECT_SOURCE_DIR}/capi/include/orthant.h)
add_executable(capi_misuse_test misuse_test.c)
target_include_directories(capi_misuse_test PRIVATE .)
target_link_libraries(capi_misuse_test PRIVATE Orthant::orthant m)
target_compile_options(capi_misuse_test PRIVATE -O0)
add_test(NAME capi.misuse_test COMMAND capi_misuse_test)

if(TARGET Orthant::fortran)
  add_executable(test_fortran fortran/module_test.f90)
  target_link_libraries(test_fortran PRIVATE Orthant::fortran)
  add_test(NAME fortran COMMAND test_fortran)
  add_test(NAME fortran.stale COMMAND test_fortran stale)
  set_tests_properties(fortran.stale PROPERTIES PASS_REGULAR_EXPRESSION "outlived its original")
endif()

if(ORTHANT_BUILD_CLI AND NOT CMAKE_CROSSCOMPILING)
  add_subdirectory(cli)
endif()

if(ORTHANT_BUILD_DISTRIBUTED)
  add_subdirectory(distributed)
endif()

add_subdirectory(released)

# What follows loads the library into programs that are built without the sanitizers.
if(ORTHANT_SANITIZE OR CMAKE_CROSSCOMPILING)
  return()
endif()

add_test(NAME bench.harness COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/bench/harness_test.py)
set_tests_properties(bench.harness PROPERTIES ENVIRONMENT PYTHONPATH=${PROJECT_SOURCE_DIR}/bench)

if(ORTHANT_BUILD_CLI)
  add_test(NAME bench COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/bench/suite_test.py)
  set_tests_properties(bench PROPERTIES ENVIRONMENT ORTHANT_BENCH_PROGRAM=$<TARGET_FILE:orthant_bench>)
  add_test(NAME package COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/package/check.sh install ${PROJECT_BINARY_DIR})
endif()

if(ORTHANT_CARGO)
  set(crate --quiet --offline --manifest-path ${PROJECT_SOURCE_DIR}/capi/rust/Cargo.toml --target-dir ${PROJECT_BINARY_DIR}/rust)
  add_test(NAME rust COMMAND ${ORTHANT_CARGO} test ${crate})
  add_test(NAME example.solve.rs COMMAND ${ORTHANT_CARGO} run ${crate} --example solve)
  add_test(NAME example.tour.rs COMMAND ${ORTHANT_CARGO} run ${crate} --example tour)
  set_tests_properties(rust example.solve.rs example.tour.rs PROPERTIES ENVIRONMENT PKG_CONFIG_PATH=${PROJECT_BINARY_DIR})
endif()

if(ORTHANT_JULIA)
  orthant_add_julia_test(julia ${PROJECT_SOURCE_DIR}/capi/julia/test/runtests.jl)
endif()
