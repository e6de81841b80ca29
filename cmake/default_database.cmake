# Tells interp/opening/default_database.cpp where the shipped database lies.
include(GNUInstallDirs)
set(data_folder ${CMAKE_INSTALL_FULL_DATADIR}/gsfdb)
file(RELATIVE_PATH data_from_libdir ${CMAKE_INSTALL_FULL_LIBDIR} ${data_folder})
file(RELATIVE_PATH data_from_bindir ${CMAKE_INSTALL_FULL_BINDIR} ${data_folder})

target_sources(gsfdb_interp PRIVATE interp/opening/default_database.cpp)
target_link_libraries(gsfdb_interp PRIVATE ${CMAKE_DL_LIBS})
set_property(SOURCE interp/opening/default_database.cpp TARGET_DIRECTORY gsfdb_interp
  PROPERTY COMPILE_DEFINITIONS
    GSFDB_DATA_FROM_LIBDIR="${data_from_libdir}"
    GSFDB_DATA_FROM_BINDIR="${data_from_bindir}"
    GSFDB_DATA_IN_SOURCE="${PROJECT_SOURCE_DIR}/data")
