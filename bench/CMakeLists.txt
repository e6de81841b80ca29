# bench/NAME.cpp is the target bench_NAME, and the program <build>/bench/NAME.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
foreach(source ${sources})
  get_filename_component(name ${source} NAME_WE)
  add_executable(bench_${name} ${source})
  set_target_properties(bench_${name} PROPERTIES OUTPUT_NAME ${name})
  target_link_libraries(bench_${name} PRIVATE gsfdb_all GSL::gsl fmt::fmt ${CMAKE_DL_LIBS})
  gsfdb_share_headers(bench_${name} PRIVATE bench)
endforeach()
