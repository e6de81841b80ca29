# A project of its own: cmake -S examples -B build-examples -DCMAKE_PREFIX_PATH=<gsfdb's prefix>
cmake_minimum_required(VERSION 3.21)
project(gsfdb_examples LANGUAGES C CXX)

if(NOT TARGET gsfdb::interp)
  find_package(gsfdb 1 REQUIRED)
endif()

add_executable(force_cpp force.cpp)
target_link_libraries(force_cpp PRIVATE gsfdb::interp)

add_executable(force_c force.c)
target_link_libraries(force_c PRIVATE gsfdb::interp)

include(CheckLanguage)
check_language(Fortran)
if(CMAKE_Fortran_COMPILER)
  enable_language(Fortran)
  add_executable(force_fortran force.f90 ${gsfdb_FORTRAN_SOURCE})
  target_link_libraries(force_fortran PRIVATE gsfdb::interp)
endif()
