gsfdb_add_test(inspiral SOURCES command.cpp inspiral.cpp LIBRARIES gsfdb_inspiral gsfdb_test_program)
