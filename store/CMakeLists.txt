# The SQL in schema/ is compiled in, with the two numbers that identify the format.
set(schema_files ${PROJECT_SOURCE_DIR}/schema/tables.sql ${PROJECT_SOURCE_DIR}/schema/views.sql)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${schema_files})
set(schema_sql "")
foreach(schema_file ${schema_files})
  file(READ ${schema_file} text)
  string(APPEND schema_sql "${text}")
endforeach()
string(REGEX MATCH "PRAGMA application_id = ([0-9]+)" _ "${schema_sql}")
set(schema_application_id ${CMAKE_MATCH_1})
string(REGEX MATCH "PRAGMA user_version = ([0-9]+)" _ "${schema_sql}")
set(schema_version ${CMAKE_MATCH_1})
configure_file(schema.hpp.in generated/store/schema.hpp @ONLY)

add_library(gsfdb_store STATIC
  columns.cpp contents.cpp format.cpp packed_multipoles.cpp reader.cpp settings.cpp sqlite.cpp
  writer.cpp)
target_include_directories(gsfdb_store PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)
target_link_libraries(gsfdb_store PUBLIC gsfdb_orbit PRIVATE ${gsfdb_sqlite})
gsfdb_share_headers(gsfdb_store PUBLIC store)
