add_library(gsfdb_orbit STATIC
  find_orbit.cpp force_series.cpp frequencies.cpp geodesic.cpp multipole_series.cpp
  osculating.cpp secular.cpp)
target_include_directories(gsfdb_orbit PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(gsfdb_orbit PUBLIC gsfdb_numerics)
gsfdb_share_headers(gsfdb_orbit PUBLIC orbit)
