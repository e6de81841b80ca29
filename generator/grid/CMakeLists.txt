option(GSFDB_MPI "Let gsfdb build run under mpirun, if MPI is found" ON)
if(GSFDB_MPI)
  find_package(MPI QUIET COMPONENTS C)
endif()

# The commit is looked up on every build, and the header changes only when the commit does.
set(generated ${CMAKE_CURRENT_BINARY_DIR}/generated)
set(record_commit ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -DOUTPUT=${generated}/git_commit.hpp
                  -P ${CMAKE_CURRENT_SOURCE_DIR}/git_commit.cmake)
execute_process(COMMAND ${record_commit})
add_custom_target(gsfdb_git_commit COMMAND ${record_commit} BYPRODUCTS ${generated}/git_commit.hpp
                  COMMENT "Looking up the commit" VERBATIM)

add_library(gsfdb_grid STATIC build.cpp build_lock.cpp cluster.cpp ledger.cpp merge.cpp plan.cpp
                              provenance.cpp reuse.cpp solvers.cpp verify.cpp worker.cpp)
add_dependencies(gsfdb_grid gsfdb_git_commit)
target_link_libraries(gsfdb_grid PUBLIC gsfdb_store
                      PRIVATE gsfdb_solver fmt::fmt Threads::Threads)
gsfdb_share_headers(gsfdb_grid PUBLIC generator/grid)
target_compile_options(gsfdb_grid PRIVATE $<$<CONFIG:Release>:-O1>)
set_source_files_properties(provenance.cpp PROPERTIES
  INCLUDE_DIRECTORIES ${generated}
  COMPILE_DEFINITIONS "GSFDB_VERSION=\"${PROJECT_VERSION}\";GSFDB_COMPILER=\"${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}\"")

set(GSFDB_MPI_LAUNCHER "" CACHE INTERNAL "The MPI launcher, if gsfdb is built with MPI")
if(GSFDB_MPI AND MPI_C_FOUND)
  target_link_libraries(gsfdb_grid PRIVATE MPI::MPI_C)
  set_source_files_properties(cluster.cpp PROPERTIES
    COMPILE_DEFINITIONS "GSFDB_HAS_MPI;OMPI_SKIP_MPICXX;MPICH_SKIP_MPICXX")
  set(GSFDB_MPI_LAUNCHER ${MPIEXEC_EXECUTABLE} CACHE INTERNAL "")
endif()
