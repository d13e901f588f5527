# The library, compiled once and linked twice: Orthant::orthant is shared and Orthant::orthant_static is static.
file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS
  ${PROJECT_SOURCE_DIR}/src/*.cpp ${PROJECT_SOURCE_DIR}/capi/src/*.cpp)
file(GLOB_RECURSE program_sources ${PROJECT_SOURCE_DIR}/src/cli/*.cpp)
file(GLOB distributed_sources ${PROJECT_SOURCE_DIR}/src/distributed/*.cpp ${PROJECT_SOURCE_DIR}/capi/src/distributed.cpp)
list(REMOVE_ITEM library_sources ${program_sources} ${distributed_sources})
set(public_includes ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/capi/include)

add_library(orthant_objects OBJECT ${library_sources})
target_include_directories(orthant_objects PRIVATE ${public_includes} ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(orthant_objects PRIVATE orthant_dependencies)
set_target_properties(orthant_objects PROPERTIES
  POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
set_source_files_properties(${PROJECT_SOURCE_DIR}/src/core/system_info.cpp PROPERTIES
  COMPILE_DEFINITIONS ORTHANT_VERSION_TEXT="${PROJECT_VERSION}")
# These guard state of the whole process, so the distributed library must share them.
set_source_files_properties(
  ${PROJECT_SOURCE_DIR}/src/core/blas_scope.cpp ${PROJECT_SOURCE_DIR}/src/sparse/metis_shield.cpp PROPERTIES
  COMPILE_OPTIONS -fvisibility=default SKIP_PRECOMPILE_HEADERS ON)
# Highway 1.0's gathers do not compile without optimisation.
set_source_files_properties(${PROJECT_SOURCE_DIR}/src/sparse/simd_products.cpp PROPERTIES
  COMPILE_OPTIONS -O2 SKIP_PRECOMPILE_HEADERS ON)
orthant_enable_warnings(orthant_objects)
orthant_precompile_headers(orthant_objects <fmt/core.h>)
# -O3 takes half as long again to compile, and the vectoriser is the only part of it that pays here.
# A project that includes Orthant and names no build type gets it optimised too.
target_compile_options(orthant_objects PRIVATE
  $<$<OR:$<CONFIG:Release>,$<CONFIG:>>:-O2> $<$<CXX_COMPILER_ID:GNU>:-fvect-cost-model=dynamic>)

add_library(orthant SHARED $<TARGET_OBJECTS:orthant_objects>)
add_library(orthant_static STATIC $<TARGET_OBJECTS:orthant_objects>)
foreach(library orthant orthant_static)
  add_library(Orthant::${library} ALIAS ${library})
  target_include_directories(${library} INTERFACE
    "$<BUILD_INTERFACE:${public_includes}>" $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  target_compile_features(${library} INTERFACE cxx_std_20)
  target_link_libraries(${library} PRIVATE $<BUILD_INTERFACE:orthant_dependencies>)
  set_target_properties(${library} PROPERTIES OUTPUT_NAME orthant)
endforeach()

set(version_script ${PROJECT_SOURCE_DIR}/cmake/orthant.map)
set_target_properties(orthant PROPERTIES
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR} LINK_DEPENDS ${version_script})
target_link_options(orthant PRIVATE LINKER:--version-script=${version_script})

# For the project's own programs, which also see the private headers.
add_library(orthant_internal INTERFACE)
target_include_directories(orthant_internal INTERFACE ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(orthant_internal INTERFACE orthant_static orthant_dependencies)
