# A project of its own: cmake -S examples -B build-examples -DCMAKE_PREFIX_PATH=<gsfdb's prefix>
cmake_minimum_required(VERSION 3.21)
project(gsfdb_examples LANGUAGES C CXX)

if(NOT TARGET gsfdb::interp)
  find_package(gsfdb 1 REQUIRED)
endif()

foreach(example force inspiral)
  foreach(language cpp c)
    add_executable(${example}_${language} ${example}.${language})
    target_link_libraries(${example}_${language} PRIVATE gsfdb::interp)
  endforeach()
endforeach()

add_executable(own_evolver own_evolver.cpp)
target_link_libraries(own_evolver PRIVATE gsfdb::interp)

include(CheckLanguage)
check_language(Fortran)
if(CMAKE_Fortran_COMPILER)
  enable_language(Fortran)
  add_library(gsfdb_module STATIC ${gsfdb_FORTRAN_SOURCE})
  target_link_libraries(gsfdb_module PUBLIC gsfdb::interp)
  foreach(example force inspiral)
    add_executable(${example}_fortran ${example}.f90)
    target_link_libraries(${example}_fortran PRIVATE gsfdb_module)
  endforeach()
endif()
