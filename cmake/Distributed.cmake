# Orthant::distributed, on PETSc and MPI. The main library never links either.
set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI REQUIRED COMPONENTS C)
find_package(PkgConfig REQUIRED)
pkg_check_modules(ORTHANT_PETSC REQUIRED IMPORTED_TARGET PETSc)
set(without_mpi_cxx OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)

add_library(orthant_distributed_objects OBJECT ${distributed_sources})
target_link_libraries(orthant_distributed_objects PUBLIC orthant_internal MPI::MPI_C PkgConfig::ORTHANT_PETSC)
target_compile_definitions(orthant_distributed_objects PUBLIC ${without_mpi_cxx})
target_compile_options(orthant_distributed_objects PRIVATE $<$<CONFIG:Release>:-O1>)
set_target_properties(orthant_distributed_objects PROPERTIES
  POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
orthant_enable_warnings(orthant_distributed_objects)
orthant_compile_in_batches(orthant_distributed_objects)

# For the project's own programs.
add_library(orthant_distributed_static STATIC)
target_link_libraries(orthant_distributed_static PUBLIC orthant_distributed_objects)

# What the main library exports comes from there, and that includes its state. Its private algorithms, which have
# none, are linked in a second time from the archive, so that they need not become part of its ABI.
add_library(orthant_distributed SHARED $<TARGET_OBJECTS:orthant_distributed_objects>)
add_library(Orthant::distributed ALIAS orthant_distributed)
target_link_libraries(orthant_distributed PUBLIC orthant MPI::MPI_C PRIVATE orthant_static orthant_dependencies PkgConfig::ORTHANT_PETSC)
target_compile_definitions(orthant_distributed INTERFACE ${without_mpi_cxx})
target_link_options(orthant_distributed PRIVATE LINKER:--exclude-libs,ALL)
set_target_properties(orthant_distributed PROPERTIES EXPORT_NAME distributed INSTALL_RPATH $ORIGIN)
orthant_version_symbols(orthant_distributed)

install(TARGETS orthant_distributed EXPORT OrthantDistributed)
install(DIRECTORY include/orthant/distributed DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/orthant)
install(FILES capi/include/orthant_distributed.h TYPE INCLUDE)
install(EXPORT OrthantDistributed NAMESPACE Orthant:: DESTINATION ${package_folder})
orthant_install_pkg_config(orthant-distributed)
