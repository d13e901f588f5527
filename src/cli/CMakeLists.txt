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
