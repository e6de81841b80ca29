find_package(SQLite3 REQUIRED)
gsfdb_add_test(store SOURCES store_test.cpp LIBRARIES gsfdb_store gsfdb_test_program SQLite::SQLite3)
