add_library(gsfdb_interp STATIC
  splines/resampler.cpp splines/spline.cpp
  serving/amplitude_table.cpp serving/kernels.cpp serving/model.cpp serving/redshift.cpp serving/tables.cpp
  opening/build_amplitudes.cpp opening/build_tables.cpp opening/error_gauge.cpp opening/flux_nodes.cpp
  opening/force_errors.cpp opening/force_nodes.cpp)
target_include_directories(gsfdb_interp PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(gsfdb_interp PUBLIC gsfdb_orbit PRIVATE gsfdb_store Threads::Threads)
gsfdb_share_headers(gsfdb_interp PUBLIC interp)

# The kernels are vectorized by hand, and packing their scalar steps too only slows them.
gsfdb_kernel_source(serving/kernels.cpp -fno-tree-vectorize -fno-tree-slp-vectorize)
