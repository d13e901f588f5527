cmake_minimum_required(VERSION 3.25)
project(Orthant
  VERSION 0.1.0
  DESCRIPTION "Numerical linear algebra, optimisation and model fitting"
  LANGUAGES C CXX)

option(ORTHANT_BUILD_CLI "Build the orthant program" ${PROJECT_IS_TOP_LEVEL})
option(ORTHANT_BUILD_TESTS "Build the tests and examples" ${PROJECT_IS_TOP_LEVEL})
option(ORTHANT_BUILD_BENCHMARKS "Build the benchmark programs" OFF)
option(ORTHANT_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(ORTHANT_WARNINGS_AS_ERRORS "Fail on a compiler warning in the source" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The build type" FORCE)
endif()

include(GNUInstallDirs)
include(cmake/Compiler.cmake)
include(cmake/Dependencies.cmake)
include(cmake/Library.cmake)
include(cmake/Install.cmake)

if(ORTHANT_BUILD_CLI)
  add_subdirectory(src/cli)
endif()
if(ORTHANT_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(examples)
  add_subdirectory(tools)
endif()
if(ORTHANT_BUILD_BENCHMARKS)
  add_subdirectory(bench)
endif()
