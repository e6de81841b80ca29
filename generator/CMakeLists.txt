# What code that includes the solver's internal headers needs: they depend on the SIMD width.
add_library(gsfdb_solver_internals INTERFACE)
target_link_libraries(gsfdb_solver_internals INTERFACE
  gsfdb_orbit Boost::headers Eigen3::Eigen GSL::gsl Threads::Threads)
gsfdb_share_headers(gsfdb_solver_internals INTERFACE
  generator/classic generator/lorenz generator/numerics generator/rwz generator/windowed)
target_compile_options(gsfdb_solver_internals INTERFACE -ffp-contract=fast -Wno-psabi)
# This heeds `#pragma omp simd`, and needs no OpenMP library.
target_compile_options(gsfdb_solver_internals INTERFACE -fopenmp-simd)
include(CheckCXXCompilerFlag)
check_cxx_compiler_flag(-march=native GSFDB_HAS_MARCH_NATIVE)
if(GSFDB_NATIVE AND GSFDB_HAS_MARCH_NATIVE)
  target_compile_options(gsfdb_solver_internals INTERFACE -march=native)
endif()

add_library(gsfdb_solver STATIC
  windowed/windowed.cpp
  windowed/near_static.cpp
  classic/classic.cpp
  classic/multipole.cpp
  classic/near_static.cpp
  classic/runge_kutta.cpp
  classic/side_difference.cpp
  classic/static_modes.cpp
  limits.cpp
  solve_dipole.cpp
  solve_force.cpp
  lorenz/equations.cpp
  lorenz/field_points.cpp
  lorenz/mode_sum.cpp
  lorenz/projection.cpp
  lorenz/regularization.cpp
  lorenz/static_multipoles.cpp
  lorenz/tail.cpp
  numerics/source_quadrature.cpp
  numerics/steps.cpp
  rwz/master_modes.cpp
  rwz/outgoing_wave.cpp
  rwz/solve_amplitudes.cpp
  rwz/solve_fluxes.cpp
  rwz/sources.cpp)
target_link_libraries(gsfdb_solver PUBLIC gsfdb_orbit PRIVATE gsfdb_solver_internals gsfdb_store fmt::fmt)
gsfdb_share_headers(gsfdb_solver PUBLIC
  generator/amplitudes.hpp generator/flux_sum.hpp generator/solve.hpp generator/threads.hpp)
# Only the two innermost files repay the compile time of -O3.
target_compile_options(gsfdb_solver PRIVATE $<$<CONFIG:Release>:-O2>)
set_source_files_properties(windowed/windowed.cpp rwz/master_modes.cpp
  PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O3>)
# Quad arithmetic is done in library calls, which unrolling and inlining do not speed up.
set_source_files_properties(windowed/near_static.cpp classic/near_static.cpp
  classic/static_modes.cpp PROPERTIES COMPILE_OPTIONS -O1)

# Boost's float128 needs the GNU dialect and libquadmath; without them it takes a portable type.
set_target_properties(gsfdb_solver PROPERTIES CXX_EXTENSIONS ON)
include(CheckIncludeFileCXX)
check_include_file_cxx(quadmath.h GSFDB_HAS_QUADMATH)
if(GSFDB_HAS_QUADMATH)
  target_link_libraries(gsfdb_solver PRIVATE quadmath)
endif()

add_subdirectory(grid)
