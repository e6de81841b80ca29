add_library(gsfdb_test_support STATIC support/reference.cpp)
if(Catch2_VERSION_MAJOR EQUAL 2)
  target_sources(gsfdb_test_support PRIVATE support/main.cpp)
  target_link_libraries(gsfdb_test_support PUBLIC Catch2::Catch2)
else()
  target_link_libraries(gsfdb_test_support PUBLIC Catch2::Catch2WithMain)
endif()
target_link_libraries(gsfdb_test_support PUBLIC gsfdb_orbit Threads::Threads)
gsfdb_share_headers(gsfdb_test_support PUBLIC tests)
target_compile_definitions(gsfdb_test_support PUBLIC GSFDB_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
  GSFDB_CATCH2_VERSION=${Catch2_VERSION_MAJOR})
# Catch2's macros are slow to optimize, and the work under test is in the libraries.
target_compile_options(gsfdb_test_support PUBLIC -O0)

# Link this for scratch folders, and to run the gsfdb command from a test.
add_library(gsfdb_test_program STATIC support/program.cpp)
target_link_libraries(gsfdb_test_program PUBLIC gsfdb_test_support)
target_compile_definitions(gsfdb_test_program PRIVATE GSFDB_PROGRAM="${PROJECT_BINARY_DIR}/gsfdb")
if(GSFDB_GENERATOR)
  add_dependencies(gsfdb_test_program gsfdb)
endif()

set(GSFDB_TEST_CASES "" CACHE STRING "A Catch2 pattern for the cases that CTest runs; by default all")
if(GSFDB_TEST_CASES AND Catch2_VERSION_MAJOR GREATER 2)
  list(APPEND GSFDB_TEST_CASES --allow-running-no-tests)
endif()
add_custom_target(test_programs)

# gsfdb_add_test(name SOURCES ... LIBRARIES ...): one Catch2 program, run by CTest.
# Cases tagged [.slow] run only on demand.
function(gsfdb_add_test name)
  cmake_parse_arguments(TEST "" "" "SOURCES;LIBRARIES" ${ARGN})
  add_executable(test_${name} ${TEST_SOURCES})
  target_link_libraries(test_${name} PRIVATE gsfdb_test_support ${TEST_LIBRARIES})
  add_test(NAME ${name} COMMAND test_${name} ${GSFDB_TEST_CASES})
  set_tests_properties(${name} PROPERTIES LABELS catch)
  add_dependencies(test_programs test_${name})
endfunction()

set(suites orbit store interp inspiral waveform bindings)
if(GSFDB_GENERATOR)
  list(APPEND suites classic generator grid package tools)
endif()
foreach(suite ${suites})
  add_subdirectory(${suite})
endforeach()

add_test(NAME equation_index
  COMMAND ${CMAKE_COMMAND} -P ${CMAKE_CURRENT_SOURCE_DIR}/equation_index.cmake)
