# What all code that includes the solver's internal headers needs: they depend on the SIMD width.
add_library(gsfdb_solver_options INTERFACE)
target_link_libraries(gsfdb_solver_options INTERFACE
  gsfdb_orbit Boost::headers GSL::gsl fmt::fmt Threads::Threads)
set(public_headers
  generator/amplitudes.hpp generator/flux_sum.hpp generator/solve.hpp generator/threads.hpp)
gsfdb_share_headers(gsfdb_solver_options INTERFACE ${public_headers})
target_compile_options(gsfdb_solver_options INTERFACE -ffp-contract=fast -Wno-psabi)
# This heeds `#pragma omp simd`, and needs no OpenMP library.
target_compile_options(gsfdb_solver_options INTERFACE -fopenmp-simd)
include(CheckCXXCompilerFlag)
check_cxx_compiler_flag(-march=native GSFDB_HAS_MARCH_NATIVE)
if(GSFDB_NATIVE AND GSFDB_HAS_MARCH_NATIVE)
  target_compile_options(gsfdb_solver_options INTERFACE -march=native)
endif()

# The front door and the tests see every folder.
add_library(gsfdb_solver_internals INTERFACE)
target_link_libraries(gsfdb_solver_internals INTERFACE gsfdb_solver_options)
gsfdb_share_headers(gsfdb_solver_internals INTERFACE
  generator/classic generator/lorenz generator/numerics generator/rwz generator/windowed)

add_library(gsfdb_solver STATIC limits.cpp solve_dipole.cpp solve_force.cpp)
target_link_libraries(gsfdb_solver PUBLIC gsfdb_orbit PRIVATE gsfdb_solver_internals gsfdb_store)
gsfdb_share_headers(gsfdb_solver PUBLIC ${public_headers})

# Adds a folder's sources to gsfdb_solver. They see their own headers and those of USES alone.
function(add_solver_folder folder)
  cmake_parse_arguments(FOLDER "" "" "USES;SOURCES" ${ARGN})
  list(TRANSFORM FOLDER_SOURCES PREPEND ${folder}/)
  list(TRANSFORM FOLDER_USES PREPEND generator/)
  add_library(gsfdb_solver_${folder} OBJECT ${FOLDER_SOURCES})
  target_link_libraries(gsfdb_solver_${folder} PRIVATE gsfdb_solver_options)
  gsfdb_share_headers(gsfdb_solver_${folder} PRIVATE generator/${folder} ${FOLDER_USES})
  target_compile_options(gsfdb_solver_${folder} PRIVATE $<$<CONFIG:Release>:-O2>)
  # Boost's float128 needs the GNU dialect.
  set_target_properties(gsfdb_solver_${folder} PROPERTIES CXX_EXTENSIONS ON)
  target_sources(gsfdb_solver PRIVATE $<TARGET_OBJECTS:gsfdb_solver_${folder}>)
endfunction()

add_solver_folder(numerics SOURCES linear_algebra.cpp source_quadrature.cpp steps.cpp)
target_link_libraries(gsfdb_solver_numerics PRIVATE Eigen3::Eigen)
add_solver_folder(lorenz USES numerics SOURCES
  equations.cpp field_points.cpp mode_sum.cpp projection.cpp redshift.cpp regularization.cpp
  scalar_modes.cpp static_multipoles.cpp tail.cpp)
target_link_libraries(gsfdb_solver_lorenz PRIVATE gsfdb_store) # For the most harmonics that a file holds.
add_solver_folder(windowed USES numerics lorenz SOURCES windowed.cpp near_static.cpp)
add_solver_folder(classic USES numerics lorenz SOURCES
  classic.cpp multipole.cpp near_static.cpp runge_kutta.cpp side_difference.cpp static_modes.cpp)
add_solver_folder(rwz USES numerics SOURCES
  master_modes.cpp outgoing_wave.cpp solve_amplitudes.cpp solve_fluxes.cpp sources.cpp
  spinning_particle.cpp)

# Only the two innermost files repay the compile time of -O3.
set_source_files_properties(windowed/windowed.cpp rwz/master_modes.cpp
  PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O3>)
# Quad arithmetic is done in library calls, which unrolling and inlining do not speed up.
set_source_files_properties(windowed/near_static.cpp classic/near_static.cpp
  classic/static_modes.cpp PROPERTIES COMPILE_OPTIONS -O1)
# Its matrices are tiny. Without Eigen's own vector code it compiles faster.
set_source_files_properties(numerics/linear_algebra.cpp
  PROPERTIES COMPILE_OPTIONS -O1 COMPILE_DEFINITIONS EIGEN_DONT_VECTORIZE)

# Without libquadmath, numerics/quad.hpp takes a portable type.
include(CheckIncludeFileCXX)
check_include_file_cxx(quadmath.h GSFDB_HAS_QUADMATH)
if(GSFDB_HAS_QUADMATH)
  target_link_libraries(gsfdb_solver PRIVATE quadmath)
endif()

add_subdirectory(grid)
