# The orthant program. It is linked statically, so it runs from any folder.
find_package(CLI11 REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(orthant_cli ${sources})
target_link_libraries(orthant_cli PRIVATE orthant_internal CLI11::CLI11)
# No numerics happen here, and CLI11 is slow to optimise.
target_compile_options(orthant_cli PRIVATE -O0)
orthant_precompile_headers(orthant_cli <fmt/core.h>)
set_target_properties(orthant_cli PROPERTIES OUTPUT_NAME orthant)
orthant_enable_warnings(orthant_cli)
install(TARGETS orthant_cli)

# The program writes its own man page and completion.
if(NOT CMAKE_CROSSCOMPILING AND NOT ORTHANT_SANITIZE)
  add_custom_command(OUTPUT orthant.1 orthant.bash DEPENDS orthant_cli
    COMMAND orthant_cli --man-page > orthant.1
    COMMAND orthant_cli --bash-completion > orthant.bash)
  add_custom_target(orthant_cli_pages ALL DEPENDS orthant.1 orthant.bash)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/orthant.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/orthant.bash
    DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME orthant)
endif()
