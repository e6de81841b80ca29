find_package(Iconv REQUIRED) # Part of the C library on Linux, but not on macOS.

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(gsfdb ${sources})
set_target_properties(gsfdb PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
set_source_files_properties(main.cpp PROPERTIES COMPILE_DEFINITIONS GSFDB_VERSION="${PROJECT_VERSION}")
# The work is in the libraries, and a lighter optimization shortens the first build.
target_compile_options(gsfdb PRIVATE $<$<CONFIG:Release>:-O1>)
# These see every character of a long list.
set_source_files_properties(fields.cpp npy.cpp numbers.cpp row_writer.cpp text_lines.cpp PROPERTIES
  COMPILE_OPTIONS $<$<CONFIG:Release>:-O2>)
target_link_libraries(gsfdb PRIVATE gsfdb_all Boost::program_options Iconv::Iconv fmt::fmt)
gsfdb_share_headers(gsfdb PRIVATE tools)
if(Boost_VERSION VERSION_LESS 1.80) # It uses std::unary_function, which libc++ has dropped.
  target_compile_definitions(gsfdb PRIVATE BOOST_NO_CXX98_FUNCTION_BASE)
endif()
