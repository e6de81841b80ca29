find_package(Catch2 2.13 REQUIRED)

add_library(gsfdb_test_support STATIC support/main.cpp support/reference.cpp)
target_link_libraries(gsfdb_test_support PUBLIC Catch2::Catch2 gsfdb_orbit)
target_compile_definitions(gsfdb_test_support PUBLIC GSFDB_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
# Catch2's macros are slow to optimize, and the work under test is in the libraries.
target_compile_options(gsfdb_test_support PUBLIC -O0)

# Link this to run the gsfdb command from a test.
add_library(gsfdb_test_program STATIC support/program.cpp)
target_link_libraries(gsfdb_test_program PUBLIC gsfdb_test_support)
target_compile_definitions(gsfdb_test_program PUBLIC GSFDB_PROGRAM="$<TARGET_FILE:gsfdb>")
add_dependencies(gsfdb_test_program gsfdb)

# gsfdb_add_test(name SOURCES ... LIBRARIES ...): one Catch2 program, run by CTest.
# Cases tagged [.slow] run only on demand.
function(gsfdb_add_test name)
  cmake_parse_arguments(TEST "" "" "SOURCES;LIBRARIES" ${ARGN})
  add_executable(test_${name} ${TEST_SOURCES})
  target_link_libraries(test_${name} PRIVATE gsfdb_test_support ${TEST_LIBRARIES})
  add_test(NAME ${name} COMMAND test_${name})
endfunction()

file(GLOB suites CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(suite ${suites})
  get_filename_component(folder ${suite} DIRECTORY)
  add_subdirectory(${folder})
endforeach()
