gsfdb_add_test(store SOURCES store_test.cpp LIBRARIES gsfdb_store gsfdb_test_program ${gsfdb_sqlite})
