# One doctest program for each module, linked with the shared library so that a missing export fails the build.
# Tests in <module>/internal/ see private headers, and share a program linked with the static library.
find_package(doctest REQUIRED)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support OBJECT ${support_sources})
target_include_directories(test_support PUBLIC . ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/src)
target_compile_definitions(test_support PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS DOCTEST_CONFIG_USE_STD_HEADERS)
target_compile_options(test_support PRIVATE -O1)
target_link_libraries(test_support PUBLIC doctest::doctest OpenMP::OpenMP_CXX)

function(orthant_add_test_program name library)
  add_executable(test_${name} ${ARGN})
  target_link_libraries(test_${name} PRIVATE test_support ${library})
  # The work happens in the library; optimising the tests would only slow the build.
  target_compile_options(test_${name} PRIVATE -O0)
  add_test(NAME ${name} COMMAND test_${name})
endfunction()

foreach(module core dense sparse iterative linear smooth io)
  file(GLOB sources CONFIGURE_DEPENDS ${module}/*.cpp)
  if(sources)
    orthant_add_test_program(${module} Orthant::orthant ${sources})
  endif()
endforeach()

file(GLOB sources CONFIGURE_DEPENDS */internal/*.cpp)
orthant_add_test_program(internal orthant_internal ${sources})

# Test cases tagged [threads] run again in the environments where OpenBLAS is known to hang.
foreach(program internal core dense sparse iterative linear)
  foreach(setting OMP_THREAD_LIMIT=1 OMP_DYNAMIC=true)
    if(TARGET test_${program})
      add_test(NAME ${program}.${setting} COMMAND test_${program} --test-case=*[threads]*)
      set_tests_properties(${program}.${setting} PROPERTIES ENVIRONMENT ${setting} TIMEOUT 300)
    endif()
  endforeach()
endforeach()
