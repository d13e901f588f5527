# A user's project, built against an installed Orthant.
cmake_minimum_required(VERSION 3.16)
project(Consumer C CXX)
find_package(Orthant 0.1 REQUIRED)

add_executable(with_shared solve.cpp)
target_link_libraries(with_shared PRIVATE Orthant::orthant)
add_executable(with_static solve.c)
target_link_libraries(with_static PRIVATE Orthant::orthant_static)
