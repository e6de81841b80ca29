# An outside project that takes gsfdb through FetchContent. It knows only C; the examples add C++.
cmake_minimum_required(VERSION 3.21)
project(fetches_gsfdb LANGUAGES C)

include(FetchContent)
FetchContent_Declare(gsfdb SOURCE_DIR ${GSFDB_COPY})
FetchContent_MakeAvailable(gsfdb)
add_executable(only_c ${GSFDB_COPY}/examples/force.c)
target_link_libraries(only_c PRIVATE gsfdb::interp)
add_subdirectory(${GSFDB_COPY}/examples examples)
