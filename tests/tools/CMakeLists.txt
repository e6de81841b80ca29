gsfdb_add_test(command
  SOURCES test_orbit_list.cpp test_output.cpp test_query.cpp test_round_trip.cpp
    ${PROJECT_SOURCE_DIR}/tools/numbers.cpp
  LIBRARIES gsfdb_test_program gsfdb_interp)
gsfdb_share_headers(test_command PRIVATE tools/numbers.hpp)
