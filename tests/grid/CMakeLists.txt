gsfdb_add_test(grid SOURCES grid_test.cpp LIBRARIES gsfdb_grid gsfdb_test_program)
gsfdb_add_test(grid_commands SOURCES commands_test.cpp LIBRARIES gsfdb_test_program)
target_compile_definitions(test_grid_commands PRIVATE GSFDB_MPI_LAUNCHER="${GSFDB_MPI_LAUNCHER}")
