# An outside project that takes gsfdb through FetchContent.
cmake_minimum_required(VERSION 3.21)
project(fetches_gsfdb LANGUAGES C CXX)

include(FetchContent)
FetchContent_Declare(gsfdb SOURCE_DIR ${GSFDB_COPY})
FetchContent_MakeAvailable(gsfdb)
add_subdirectory(${GSFDB_COPY}/examples examples)
