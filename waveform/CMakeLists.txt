add_library(gsfdb_waveform STATIC
  bandwidth.cpp cells.cpp mode_sum.cpp projection.cpp run.cpp sectors.cpp waveform.cpp)
target_include_directories(gsfdb_waveform PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(gsfdb_waveform PUBLIC gsfdb_inspiral PRIVATE Threads::Threads)
gsfdb_share_headers(gsfdb_waveform PUBLIC waveform)

# The kernels are vectorized by hand.
gsfdb_kernel_source(mode_sum.cpp -fno-tree-vectorize -fno-tree-slp-vectorize)
