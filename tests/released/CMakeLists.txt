# What users wrote and stored with each release, held against this commit. The folders of the releases are never edited.
orthant_add_test_program(released "Orthant::orthant;nlohmann_json::nlohmann_json" model_files_test.cpp)
target_compile_definitions(test_released PRIVATE ORTHANT_RELEASES="${CMAKE_CURRENT_SOURCE_DIR}")

if(ORTHANT_BUILD_CLI AND NOT CMAKE_CROSSCOMPILING)
  orthant_add_python_test(released.program program_test.py PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/cli)
endif()

# The examples of today already run under the sanitizers.
if(ORTHANT_SANITIZE OR CMAKE_CROSSCOMPILING)
  return()
endif()

orthant_add_python_test(released.loader loader_test.py
  ORTHANT_LIBRARY=$<TARGET_FILE:orthant> ORTHANT_C_COMPILER=${CMAKE_C_COMPILER})

file(GLOB releases RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS [0-9]*)
foreach(release ${releases})
  set(folder ${CMAKE_CURRENT_SOURCE_DIR}/${release})
  orthant_add_examples(released.${release} ${folder})
  if(ORTHANT_BUILD_DISTRIBUTED)
    orthant_add_distributed_examples(released.${release} ${folder} 2)
  endif()

  if(ORTHANT_CARGO)
    set(crate ${CMAKE_CURRENT_BINARY_DIR}/rust-${release})
    file(GLOB sources ${folder}/capi/rust/examples/*.rs)
    file(COPY ${sources} DESTINATION ${crate}/src/bin)
    file(CONFIGURE OUTPUT ${crate}/Cargo.toml CONTENT [[
[package]
name = "released"
version = "${release}"
edition = "2021"

[dependencies]
orthant = { path = "${PROJECT_SOURCE_DIR}/capi/rust" }

[workspace]
]])
    foreach(source ${sources})
      cmake_path(GET source STEM name)
      add_test(NAME released.${release}.${name}.rs COMMAND ${ORTHANT_CARGO} run --quiet --offline --bin ${name}
        WORKING_DIRECTORY ${crate})
      set_tests_properties(released.${release}.${name}.rs PROPERTIES
        ENVIRONMENT "PKG_CONFIG_PATH=${PROJECT_BINARY_DIR};LD_LIBRARY_PATH=$<TARGET_FILE_DIR:orthant>")
    endforeach()
  endif()

  if(ORTHANT_JULIA)
    orthant_add_julia_test(released.${release}.tour.jl ${folder}/capi/julia/examples/tour.jl)
  endif()
endforeach()
