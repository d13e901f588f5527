# `cpack` in the build folder makes a .deb and a .tar.gz.
set(CPACK_GENERATOR DEB TGZ)
set(CPACK_PACKAGE_NAME orthant)
set(CPACK_PACKAGE_CONTACT "The Orthant project")
set(CPACK_PACKAGE_DESCRIPTION
  "The library with its C++, C and Fortran interfaces, and the orthant program.")
set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
set(CPACK_STRIP_FILES ON)

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
# Of the three builds of OpenBLAS that would satisfy the loader, only this one shares its threads with Orthant.
if(BLA_VENDOR STREQUAL "OpenBLAS")
  set(CPACK_DEBIAN_PACKAGE_DEPENDS libopenblas0-openmp)
endif()
# For linking with the static library.
set(CPACK_DEBIAN_PACKAGE_SUGGESTS
  "libopenblas-openmp-dev, liblapacke-dev, libsuitesparse-dev, libhwy-dev, libfmt-dev, zlib1g-dev")
include(CPack)
