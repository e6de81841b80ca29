add_library(gsfdb_interp STATIC
  opening/build_amplitudes.cpp
  opening/build_even_plane.cpp
  opening/build_fluxes.cpp
  opening/build_force.cpp
  opening/build_spin_fluxes.cpp
  opening/build_tables.cpp
  opening/build_time_means.cpp
  opening/error_gauge.cpp
  opening/force_errors.cpp
  opening/force_nodes.cpp
  opening/fork_delay.cpp

  serving/amplitude_spline.cpp
  serving/amplitude_table.cpp
  serving/flux_table.cpp
  serving/force_table.cpp
  serving/kernels.cpp
  serving/model.cpp
  serving/spin_flux_table.cpp
  serving/time_mean_table.cpp

  tracking/local_force.cpp
  tracking/tracker.cpp

  splines/resampler.cpp
  splines/spline.cpp)
target_include_directories(gsfdb_interp PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(gsfdb_interp PUBLIC gsfdb_orbit PRIVATE gsfdb_store Threads::Threads)
gsfdb_share_headers(gsfdb_interp PUBLIC interp)

# The kernels are vectorized by hand, and packing their scalar steps too only slows them.
gsfdb_kernel_source(serving/kernels.cpp -fno-tree-vectorize -fno-tree-slp-vectorize)
gsfdb_kernel_source(tracking/local_force.cpp -fno-tree-vectorize -fno-tree-slp-vectorize)
gsfdb_kernel_source(serving/amplitude_spline.cpp)
