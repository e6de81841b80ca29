add_library(gsfdb_interp STATIC
  splines/resampler.cpp splines/spline.cpp
  serving/amplitude_table.cpp serving/kernels.cpp serving/model.cpp serving/redshift.cpp serving/tables.cpp
  opening/build_amplitudes.cpp opening/build_tables.cpp opening/error_gauge.cpp opening/flux_nodes.cpp
  opening/force_errors.cpp opening/force_nodes.cpp)
target_include_directories(gsfdb_interp PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(gsfdb_interp PUBLIC gsfdb_orbit PRIVATE gsfdb_store Threads::Threads)
gsfdb_share_headers(gsfdb_interp PUBLIC interp)

# Fused multiply-adds, where the target has them. The kernels are vectorized by hand, and packing
# their scalar steps too only slows them.
set(kernel_options -ffp-contract=fast -fno-tree-vectorize -fno-tree-slp-vectorize)
if(CMAKE_CXX_COMPILER_ID MATCHES "Clang|IntelLLVM")
  list(APPEND kernel_options -mllvm -inline-threshold=20000) # See kernels.cpp.
endif()
set_source_files_properties(serving/kernels.cpp PROPERTIES COMPILE_OPTIONS "${kernel_options}")
