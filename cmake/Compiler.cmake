# Language levels, output folders and flags for everything in the project.
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_C_STANDARD 99)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
set(CMAKE_ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)

find_program(ORTHANT_CCACHE ccache)
if(ORTHANT_CCACHE AND PROJECT_IS_TOP_LEVEL AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  # With relative paths, checkouts share the cached objects that use no precompiled header.
  set(CMAKE_CXX_COMPILER_LAUNCHER env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} CCACHE_NOHASHDIR=1 CCACHE_DEPEND=1
    CCACHE_SLOPPINESS=pch_defines,time_macros,include_file_mtime,include_file_ctime ${ORTHANT_CCACHE})
  set(CMAKE_C_COMPILER_LAUNCHER ${CMAKE_CXX_COMPILER_LAUNCHER})
endif()

# A multiply and an add fuse only where the code says so: compensated sums depend on it.
add_compile_options("$<$<COMPILE_LANGUAGE:C,CXX>:-ffp-contract=off;-fno-math-errno;-Wno-psabi>")

if(ORTHANT_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_compile_definitions(ORTHANT_SANITIZED)
  add_link_options(-fsanitize=address,undefined)
endif()

# Nearly every file includes these, and parsing them would be a third of the build.
function(orthant_precompile_headers target)
  target_precompile_headers(${target} PRIVATE
    <algorithm> <array> <complex> <functional> <memory> <numeric> <optional> <span> <string> <variant> <vector> ${ARGN})
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fpch-preprocess>)
endfunction()

# The two targets must have the same flags.
function(orthant_reuse_precompiled_headers target owner)
  target_precompile_headers(${target} REUSE_FROM ${owner})
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fpch-preprocess>)
endfunction()

# Most of a file's time goes into instantiating and optimising the same templates as its neighbours, so the files of a
# folder are compiled as one. Their private names must therefore differ. A SIMD kernel includes itself, and stays alone.
function(orthant_compile_in_batches target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${ORTHANT_UNITY_BUILD} UNITY_BUILD_MODE GROUP
    UNITY_BUILD_CODE_BEFORE_INCLUDE "// NOLINTNEXTLINE(bugprone-suspicious-include)")
  get_target_property(sources ${target} SOURCES)
  foreach(source ${sources})
    cmake_path(ABSOLUTE_PATH source NORMALIZE)
    cmake_path(GET source PARENT_PATH folder)
    file(RELATIVE_PATH folder ${PROJECT_SOURCE_DIR} ${folder})
    string(MAKE_C_IDENTIFIER ${folder} batch)
    if(EXISTS ${source})
      file(STRINGS ${source} includes_itself REGEX "HWY_TARGET_INCLUDE")
    endif()
    if(EXISTS ${source} AND NOT includes_itself)
      set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${batch})
    elseif(includes_itself AND CMAKE_SYSTEM_PROCESSOR STREQUAL "aarch64")
      # GCC 12 crashes on <arm_sve.h> after a precompiled header.
      set_source_files_properties(${source} PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
    endif()
  endforeach()
endfunction()

function(orthant_enable_warnings target)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wconversion)
  # Clang warns of each SIMD hint that it does not take, and of the inside of libstdc++ 12's stable_sort.
  target_compile_options(${target} PRIVATE
    "$<$<COMPILE_LANG_AND_ID:CXX,Clang>:-Wno-pass-failed;-Wno-deprecated-declarations>")
  if(ORTHANT_WARNINGS_AS_ERRORS)
    target_compile_options(${target} PRIVATE -Werror)
  endif()
endfunction()
