# The library, compiled once and linked twice: Orthant::orthant is shared and Orthant::orthant_static is static.
file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/*.cpp)
file(GLOB c_interface_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/capi/src/*.cpp)
file(GLOB_RECURSE program_sources ${PROJECT_SOURCE_DIR}/src/cli/*.cpp)
file(GLOB distributed_sources ${PROJECT_SOURCE_DIR}/src/distributed/*.cpp ${PROJECT_SOURCE_DIR}/capi/src/distributed.cpp)
list(REMOVE_ITEM library_sources ${program_sources} ${distributed_sources})
list(REMOVE_ITEM c_interface_sources ${distributed_sources})
set(public_includes ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/capi/include)

set_source_files_properties(${PROJECT_SOURCE_DIR}/src/core/system_info.cpp PROPERTIES
  COMPILE_DEFINITIONS ORTHANT_VERSION_TEXT="${PROJECT_VERSION}")
# The library for clusters takes private objects from the archive, and this one must never come with them.
set_source_files_properties(${PROJECT_SOURCE_DIR}/src/core/shared_state.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# Highway 1.0's gathers do not compile without optimisation.
if(NOT CMAKE_BUILD_TYPE MATCHES "^(Release|RelWithDebInfo|)$")
  set_source_files_properties(${PROJECT_SOURCE_DIR}/src/sparse/simd_products.cpp PROPERTIES
    COMPILE_OPTIONS -O2 SKIP_PRECOMPILE_HEADERS ON)
endif()

# The C interface is apart, so that the program can be built without it.
add_library(orthant_objects OBJECT ${library_sources})
add_library(orthant_c_objects OBJECT ${c_interface_sources})
foreach(objects orthant_objects orthant_c_objects)
  target_include_directories(${objects} PRIVATE ${public_includes} ${PROJECT_SOURCE_DIR}/src)
  target_link_libraries(${objects} PRIVATE orthant_dependencies)
  set_target_properties(${objects} PROPERTIES
    POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
  orthant_enable_warnings(${objects})
  orthant_compile_in_batches(${objects})
  # GCC lets a large unit grow by only 40% through inlining, and a batch would then leave calls in its hottest loops.
  target_compile_options(${objects} PRIVATE $<$<CXX_COMPILER_ID:GNU>:--param=inline-unit-growth=400>)
  # -O3 takes half as long again to compile, and the vectoriser is the only part of it that pays here.
  # A project that includes Orthant and names no build type gets it optimised too.
  target_compile_options(${objects} PRIVATE
    $<$<OR:$<CONFIG:Release>,$<CONFIG:>>:-O2> $<$<CXX_COMPILER_ID:GNU>:-fvect-cost-model=dynamic>)
endforeach()
orthant_precompile_headers(orthant_objects [["core/format.hpp"]])
orthant_reuse_precompiled_headers(orthant_c_objects orthant_objects)

add_library(orthant SHARED $<TARGET_OBJECTS:orthant_objects> $<TARGET_OBJECTS:orthant_c_objects>)
add_library(orthant_static STATIC $<TARGET_OBJECTS:orthant_objects> $<TARGET_OBJECTS:orthant_c_objects>)
foreach(library orthant orthant_static)
  add_library(Orthant::${library} ALIAS ${library})
  target_include_directories(${library} INTERFACE
    "$<BUILD_INTERFACE:${public_includes}>" $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  target_compile_features(${library} INTERFACE cxx_std_20)
  target_link_libraries(${library} PRIVATE $<BUILD_INTERFACE:orthant_dependencies>)
  set_target_properties(${library} PROPERTIES OUTPUT_NAME orthant)
endforeach()

file(GLOB_RECURSE public_headers CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/include/*.hpp)
set(version_script ${PROJECT_BINARY_DIR}/orthant.map)
add_custom_command(OUTPUT ${version_script} DEPENDS ${public_headers} ${CMAKE_CURRENT_LIST_DIR}/orthant.map.in
  COMMAND ${CMAKE_COMMAND} -DHEADERS=${PROJECT_SOURCE_DIR}/include -DOUTPUT=${version_script}
    -P ${CMAKE_CURRENT_LIST_DIR}/VersionScript.cmake)

function(orthant_version_symbols library)
  target_sources(${library} PRIVATE ${version_script})
  set_target_properties(${library} PROPERTIES
    VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR} LINK_DEPENDS ${version_script})
  target_link_options(${library} PRIVATE LINKER:--version-script=${version_script})
endfunction()
orthant_version_symbols(orthant)

# For the project's own programs, which also see the private headers and have no use for the C interface.
add_library(orthant_internal STATIC $<TARGET_OBJECTS:orthant_objects>)
target_include_directories(orthant_internal INTERFACE ${public_includes} ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(orthant_internal INTERFACE orthant_dependencies)
