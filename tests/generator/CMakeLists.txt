gsfdb_add_test(generator SOURCES field_equations_test.cpp flux_test.cpp force_test.cpp
  linear_algebra_test.cpp spin_flux_test.cpp
  LIBRARIES gsfdb_solver gsfdb_solver_internals gsfdb_test_program Eigen3::Eigen)
gsfdb_add_test(amplitudes SOURCES amplitudes_test.cpp
  LIBRARIES gsfdb_solver gsfdb_solver_internals gsfdb_test_program)
