gsfdb_add_test(c_interface SOURCES c_interface.cpp LIBRARIES gsfdb_c)
