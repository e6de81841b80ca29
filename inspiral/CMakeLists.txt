add_library(gsfdb_inspiral STATIC
  end_at_edge.cpp inspiral.cpp settings.cpp
  averaging/change_of_elements.cpp averaging/cycle_grid.cpp averaging/oscillation.cpp
  mean_motion/in_log_gap.cpp mean_motion/mean_track.cpp
  osculating/integrator.cpp osculating/osculating_track.cpp
  rates/mean_equations.cpp rates/averaged_force/higher_orders.cpp
  rows/periodic_terms.cpp rows/row_kernel.cpp)
target_include_directories(gsfdb_inspiral PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
# Only headers of Boost are used, so those who link the library do not need it.
target_include_directories(gsfdb_inspiral SYSTEM PRIVATE
  $<TARGET_PROPERTY:Boost::headers,INTERFACE_INCLUDE_DIRECTORIES>)
target_link_libraries(gsfdb_inspiral PUBLIC gsfdb_interp)
gsfdb_share_headers(gsfdb_inspiral PUBLIC inspiral)

gsfdb_kernel_source(rows/row_kernel.cpp)
