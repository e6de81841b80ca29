gsfdb_add_test(interp SOURCES evenness.cpp first_use.cpp invariants.cpp kernels.cpp model.cpp shipped.cpp toy_force.cpp
  tracker.cpp
  LIBRARIES gsfdb_interp gsfdb_store gsfdb_test_program)
set_source_files_properties(toy_force.cpp PROPERTIES COMPILE_OPTIONS -O2)
