add_library(gsfdb_orbit STATIC
  find_orbit.cpp force_series.cpp frequencies.cpp geodesic.cpp multipole_series.cpp
  number_text.cpp osculating.cpp secular.cpp)
target_include_directories(gsfdb_orbit PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_compile_features(gsfdb_orbit PUBLIC cxx_std_20)
gsfdb_share_headers(gsfdb_orbit PUBLIC orbit)

# For a source file that uses targets.hpp; any more arguments are its further compile options. It
# gets fused multiply-adds, where the target has them.
# With "fast", Clang fuses the copies of an unrolled loop differently, so that a result would depend
# on its lane. GCC before 14 fuses nothing with "on".
function(gsfdb_kernel_source file)
  set(options -ffp-contract=$<IF:$<CXX_COMPILER_ID:GNU>,fast,on> -Wno-psabi ${ARGN})
  if(CMAKE_CXX_COMPILER_ID MATCHES "Clang|IntelLLVM")
    list(APPEND options -mllvm -inline-threshold=20000)
  endif()
  set_source_files_properties(${file} PROPERTIES COMPILE_OPTIONS "${options}")
endfunction()
