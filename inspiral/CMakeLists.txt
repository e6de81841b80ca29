file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(gsfdb_inspiral STATIC ${sources})
target_include_directories(gsfdb_inspiral PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
# Only headers of Boost are used, so those who link the library do not need it.
target_include_directories(gsfdb_inspiral SYSTEM PRIVATE
  $<TARGET_PROPERTY:Boost::headers,INTERFACE_INCLUDE_DIRECTORIES>)
target_link_libraries(gsfdb_inspiral PUBLIC gsfdb_interp)
gsfdb_share_headers(gsfdb_inspiral PUBLIC inspiral)

gsfdb_kernel_source(rows/row_kernel.cpp)
