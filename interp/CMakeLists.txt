add_library(gsfdb_interp STATIC
  derivatives.cpp error_gauge.cpp flux_nodes.cpp force_errors.cpp kernels.cpp model.cpp resampler.cpp
  spline.cpp split_plane.cpp table_builder.cpp tables.cpp)
target_include_directories(gsfdb_interp PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(gsfdb_interp PUBLIC gsfdb_orbit PRIVATE gsfdb_store Threads::Threads)
# Fused multiply-adds, where the target has them. The kernels are vectorized by hand, and packing
# their scalar steps too only slows them.
set_source_files_properties(kernels.cpp PROPERTIES COMPILE_OPTIONS
  "-ffp-contract=fast;-fno-tree-slp-vectorize")
gsfdb_share_headers(gsfdb_interp PUBLIC interp)
