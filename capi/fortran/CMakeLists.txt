# Orthant::fortran. A compiled module suits only its own compiler, so the library is static, and the sources are
# installed too.
file(GLOB sources CONFIGURE_DEPENDS *.f90)
set(modules ${CMAKE_CURRENT_BINARY_DIR}/modules)
set(installed_modules ${CMAKE_INSTALL_LIBDIR}/orthant/fortran)

add_library(orthant_fortran STATIC ${sources})
add_library(Orthant::fortran ALIAS orthant_fortran)
set_target_properties(orthant_fortran PROPERTIES
  EXPORT_NAME fortran POSITION_INDEPENDENT_CODE ON Fortran_MODULE_DIRECTORY ${modules})
target_include_directories(orthant_fortran INTERFACE $<BUILD_INTERFACE:${modules}> $<INSTALL_INTERFACE:${installed_modules}>)
target_link_libraries(orthant_fortran PUBLIC orthant)
if(CMAKE_Fortran_COMPILER_ID STREQUAL "GNU")
  # Threads and callbacks enter these procedures more than once.
  target_compile_options(orthant_fortran PRIVATE -frecursive)
  # With -std=f2008, gfortran 13 and later finalize initial values, a rule that the standard's corrigenda withdrew.
  target_compile_options(orthant_fortran PRIVATE -std=$<IF:$<VERSION_LESS:$<Fortran_COMPILER_VERSION>,13>,f2008,f2018>)
  orthant_enable_warnings(orthant_fortran)
endif()

install(TARGETS orthant_fortran EXPORT Orthant)
install(DIRECTORY ${modules}/ DESTINATION ${installed_modules})
install(FILES ${sources} DESTINATION ${CMAKE_INSTALL_DATADIR}/orthant/fortran)
orthant_install_pkg_config(orthant-fortran)

# The module orthant_distributed is an object of its own in the archive, which only its users pull in.
if(ORTHANT_BUILD_DISTRIBUTED)
  target_sources(orthant_fortran PRIVATE distributed/orthant_distributed.f90)
  install(FILES distributed/orthant_distributed.f90 DESTINATION ${CMAKE_INSTALL_DATADIR}/orthant/fortran)
endif()
