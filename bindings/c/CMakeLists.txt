# cmake/package.cmake puts these objects into the shared library.
add_library(gsfdb_c STATIC inspiral.cpp options.cpp queries.cpp waveform.cpp)
target_include_directories(gsfdb_c PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(gsfdb_c PUBLIC gsfdb_waveform PRIVATE gsfdb_store)
gsfdb_share_headers(gsfdb_c PRIVATE bindings/c)
