add_library(gsfdb_numerics STATIC chebyshev.cpp number_text.cpp)
target_compile_features(gsfdb_numerics PUBLIC cxx_std_20)
gsfdb_share_headers(gsfdb_numerics PUBLIC numerics)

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
