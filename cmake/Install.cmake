# Install rules, the CMake package and the pkg-config file. The installed tree can be moved.
include(CMakePackageConfigHelpers)

# What a program linked with the static library needs, as plain names, so that it needs none of their headers.
set(static_dependencies)
foreach(path ${ORTHANT_NUMERICAL_LIBRARIES} ${ZLIB_LIBRARIES} ${OpenMP_CXX_LIBRARIES})
  if(path MATCHES "/lib([^/]+)\\.(so|a)[.0-9]*$" AND NOT CMAKE_MATCH_1 STREQUAL "pthread")
    list(APPEND static_dependencies -l${CMAKE_MATCH_1})
  endif()
endforeach()
list(APPEND static_dependencies -lfmt -lhwy -lstdc++ -lm -ldl -lpthread)
target_link_libraries(orthant_static INTERFACE "$<INSTALL_INTERFACE:${static_dependencies}>")

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/Orthant)
install(TARGETS orthant orthant_static EXPORT Orthant)
install(DIRECTORY include/ capi/include/ TYPE INCLUDE PATTERN *distributed* EXCLUDE)
install(DIRECTORY docs/ DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/orthant FILES_MATCHING PATTERN *.md PATTERN *.svg)
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/orthant)
install(EXPORT Orthant NAMESPACE Orthant:: DESTINATION ${package_folder})
write_basic_package_version_file(OrthantConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/OrthantConfig.cmake ${PROJECT_BINARY_DIR}/OrthantConfigVersion.cmake DESTINATION ${package_folder})

file(RELATIVE_PATH ORTHANT_PC_TO_PREFIX ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
file(RELATIVE_PATH ORTHANT_RELATIVE_LIBDIR ${CMAKE_INSTALL_PREFIX} ${CMAKE_INSTALL_FULL_LIBDIR})
file(RELATIVE_PATH ORTHANT_RELATIVE_INCLUDEDIR ${CMAKE_INSTALL_PREFIX} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
list(JOIN static_dependencies " " ORTHANT_PC_PRIVATE_LIBRARIES)

function(orthant_install_pkg_config name)
  configure_file(${PROJECT_SOURCE_DIR}/pkgconfig/${name}.pc.in ${PROJECT_BINARY_DIR}/${name}.pc @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/${name}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endfunction()
orthant_install_pkg_config(orthant)
configure_file(pkgconfig/orthant-uninstalled.pc.in orthant-uninstalled.pc @ONLY)
