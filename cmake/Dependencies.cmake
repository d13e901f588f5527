# Finds the libraries that Orthant is built on and gathers them in the target orthant_dependencies.
find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(ZLIB REQUIRED)
find_package(fmt REQUIRED)
find_package(hwy REQUIRED)
find_package(FastFloat REQUIRED)
find_package(nlohmann_json REQUIRED)

include(${CMAKE_CURRENT_LIST_DIR}/Blas.cmake)

# SuiteSparse 5 ships no package files. Plain searches work for every version.
find_path(ORTHANT_SUITESPARSE_INCLUDE_DIR cholmod.h PATH_SUFFIXES suitesparse REQUIRED)
set(ORTHANT_NUMERICAL_LIBRARIES)
foreach(component spqr umfpack cholmod colamd amd suitesparseconfig)
  find_library(ORTHANT_${component}_LIBRARY ${component} REQUIRED)
  list(APPEND ORTHANT_NUMERICAL_LIBRARIES ${ORTHANT_${component}_LIBRARY})
endforeach()
list(APPEND ORTHANT_NUMERICAL_LIBRARIES ${ORTHANT_BLAS_LIBRARIES})

add_library(orthant_dependencies INTERFACE)
target_include_directories(orthant_dependencies SYSTEM INTERFACE
  ${ORTHANT_BLAS_INCLUDE_DIRS} ${ORTHANT_SUITESPARSE_INCLUDE_DIR})
target_link_libraries(orthant_dependencies INTERFACE
  ${ORTHANT_NUMERICAL_LIBRARIES} OpenMP::OpenMP_CXX ZLIB::ZLIB fmt::fmt hwy::hwy FastFloat::fast_float
  nlohmann_json::nlohmann_json ${CMAKE_DL_LIBS})
# Kernels are built for AVX-512, AVX2, SVE, NEON and plain C++. Each release of Highway adds levels between and above
# these, which would only add compile time.
target_compile_definitions(orthant_dependencies INTERFACE
  "HWY_DISABLED_TARGETS=(~(HWY_AVX3|HWY_AVX2|HWY_SVE|HWY_NEON|HWY_EMU128|HWY_SCALAR))")
