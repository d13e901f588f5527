# The orthant program. It is linked statically, so it runs from any folder.
find_package(CLI11 REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/(main|address_space_guard)\\.cpp$")
add_library(orthant_commands STATIC ${sources})
target_link_libraries(orthant_commands PUBLIC orthant_internal PRIVATE CLI11::CLI11)
# No numerics happen here, and CLI11 is slow to optimise.
target_compile_options(orthant_commands PRIVATE -O0)
orthant_compile_in_batches(orthant_commands)
orthant_enable_warnings(orthant_commands)

function(orthant_add_program target name)
  add_executable(${target} ${ARGN})
  target_link_libraries(${target} PRIVATE orthant_commands)
  set_target_properties(${target} PROPERTIES OUTPUT_NAME ${name})
  orthant_enable_warnings(${target})
  orthant_compile_in_batches(${target})
  install(TARGETS ${target})
endfunction()

orthant_add_program(orthant_cli orthant main.cpp address_space_guard.cpp)
if(ORTHANT_BUILD_DISTRIBUTED)
  add_library(orthant_mpi_commands STATIC mpi/world.cpp mpi/solve.cpp mpi/fit.cpp)
  target_link_libraries(orthant_mpi_commands PUBLIC orthant_commands orthant_distributed_static)
  target_compile_options(orthant_mpi_commands PRIVATE -O0)
  orthant_enable_warnings(orthant_mpi_commands)
  orthant_compile_in_batches(orthant_mpi_commands)
  orthant_add_program(orthant_mpi orthant-mpi mpi/main.cpp)
  target_link_libraries(orthant_mpi PRIVATE orthant_mpi_commands)
endif()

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
