gsfdb_add_test(inspiral SOURCES averaged.cpp extra_physics.cpp inspiral.cpp osculating.cpp post_adiabatic.cpp rows.cpp spin.cpp
  LIBRARIES gsfdb_inspiral)
if(GSFDB_GENERATOR)
  gsfdb_add_test(inspiral_command SOURCES command.cpp LIBRARIES gsfdb_inspiral gsfdb_test_program)
endif()
