gsfdb_add_test(orbit SOURCES geodesic.cpp multipole_series.cpp)
