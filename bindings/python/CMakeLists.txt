execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
  OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
# These libraries are built for the baseline processor, so that a wheel runs on any.
nanobind_add_module(_core NOMINSIZE NB_SUPPRESS_WARNINGS ${sources})
target_link_libraries(_core PRIVATE gsfdb_waveform)

install(TARGETS _core DESTINATION gsfdb COMPONENT python EXCLUDE_FROM_ALL)
install(FILES ${PROJECT_SOURCE_DIR}/data/gsfdb.sqlite DESTINATION gsfdb/gsfdb_data
  COMPONENT python EXCLUDE_FROM_ALL)
