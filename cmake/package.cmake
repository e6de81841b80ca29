# The library that users link, and its installation. It is one shared library, so that C and
# Fortran programs need only -lgsfdb, and so that it can find the database from its own place.
include(CMakePackageConfigHelpers)

add_subdirectory(bindings/c)
add_library(gsfdb_shared SHARED)
foreach(part numerics orbit store interp inspiral waveform c)
  target_sources(gsfdb_shared PRIVATE $<TARGET_OBJECTS:gsfdb_${part}>)
endforeach()
foreach(part orbit interp inspiral waveform bindings/c)
  target_include_directories(gsfdb_shared PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/${part}/include>)
  install(DIRECTORY ${part}/include/ TYPE INCLUDE)
endforeach()
target_link_libraries(gsfdb_shared PRIVATE ${gsfdb_sqlite} Threads::Threads ${CMAKE_DL_LIBS})
# A project in C or Fortran alone has no C++ compiler to ask this of.
target_compile_features(gsfdb_shared PUBLIC $<$<BOOL:$<CXX_COMPILER_ID>>:cxx_std_20>)
set_target_properties(gsfdb_shared PROPERTIES
  LINKER_LANGUAGE CXX
  OUTPUT_NAME gsfdb
  EXPORT_NAME interp
  VERSION ${PROJECT_VERSION}
  SOVERSION ${PROJECT_VERSION_MAJOR})
add_library(gsfdb::interp ALIAS gsfdb_shared)
set(gsfdb_FORTRAN_SOURCE ${PROJECT_SOURCE_DIR}/bindings/fortran/gsfdb.f90 CACHE INTERNAL "")

install(TARGETS gsfdb_shared EXPORT gsfdb INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(FILES ${gsfdb_FORTRAN_SOURCE} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/gsfdb)
install(FILES data/gsfdb.sqlite DESTINATION ${CMAKE_INSTALL_DATADIR}/gsfdb)
install(FILES LICENSE CITATION.cff DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/gsfdb)
if(TARGET gsfdb)
  install(TARGETS gsfdb)
endif()

set(config_folder ${CMAKE_INSTALL_LIBDIR}/cmake/gsfdb)
install(EXPORT gsfdb NAMESPACE gsfdb:: FILE gsfdbTargets.cmake DESTINATION ${config_folder})
configure_package_config_file(cmake/gsfdbConfig.cmake.in package/gsfdbConfig.cmake
  INSTALL_DESTINATION ${config_folder}
  PATH_VARS CMAKE_INSTALL_INCLUDEDIR)
write_basic_package_version_file(package/gsfdbConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES
  ${PROJECT_BINARY_DIR}/package/gsfdbConfig.cmake
  ${PROJECT_BINARY_DIR}/package/gsfdbConfigVersion.cmake
  DESTINATION ${config_folder})

file(RELATIVE_PATH include_from_libdir ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/gsfdb.pc.in package/gsfdb.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/package/gsfdb.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
