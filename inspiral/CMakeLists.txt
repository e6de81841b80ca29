add_library(gsfdb_inspiral STATIC
  end_at_edge.cpp inspiral.cpp integrator.cpp osculating_track.cpp settings.cpp
  averaged/averaging.cpp averaged/corrections.cpp averaged/cycle.cpp averaged/mean_equations.cpp
  averaged/mean_track.cpp averaged/oscillation.cpp averaged/rows.cpp
  averaged/segment_waves.cpp averaged/segments.cpp)
target_include_directories(gsfdb_inspiral PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
# Only headers of Boost are used, so those who link the library do not need it.
target_include_directories(gsfdb_inspiral SYSTEM PRIVATE
  $<TARGET_PROPERTY:Boost::headers,INTERFACE_INCLUDE_DIRECTORIES>)
target_link_libraries(gsfdb_inspiral PUBLIC gsfdb_interp)
gsfdb_share_headers(gsfdb_inspiral PUBLIC inspiral)

gsfdb_kernel_source(averaged/rows.cpp)
