# Finds the libraries that we build on, and names all that are missing at once. The versions are
# the oldest that we support.
set(THREADS_PREFER_PTHREAD_FLAG ON)
find_package(Threads REQUIRED)

set(missing_names "")
set(missing_text "")
# gsfdb_need(NAME VERSION [more arguments of find_package]), for a NAME in packages.txt. The version
# is compared here, since Eigen 5 and Catch2 3 refuse a request for an older one.
macro(gsfdb_need name least)
  find_package(${name} QUIET ${ARGN})
  if(NOT ${name}_FOUND)
    list(APPEND missing_names ${name})
    string(APPEND missing_text "  ${name} ${least} or later\n")
  elseif(${name}_VERSION VERSION_LESS ${least})
    list(APPEND missing_names ${name})
    string(APPEND missing_text "  ${name} ${least} or later, not the ${${name}_VERSION} that was found\n")
  endif()
endmacro()

gsfdb_need(SQLite3 3.31)
gsfdb_need(Boost 1.74)
if(GSFDB_GENERATOR)
  find_package(Boost QUIET COMPONENTS program_options)
  if(NOT TARGET Boost::program_options)
    list(APPEND missing_names program_options)
    string(APPEND missing_text "  Boost.Program_options\n")
  endif()
  gsfdb_need(fmt 8)
  gsfdb_need(Eigen3 3.4 NO_MODULE)
  gsfdb_need(GSL 2.6)
endif()
if(GSFDB_PYTHON)
  find_package(Python 3.10 QUIET COMPONENTS Interpreter Development.Module)
  if(NOT Python_FOUND)
    list(APPEND missing_names Python)
    string(APPEND missing_text "  Python 3.10 or later, with its headers\n")
  endif()
endif()
if(GSFDB_TESTS)
  gsfdb_need(Catch2 2.13)
endif()

if(missing_names)
  execute_process(COMMAND bash ${CMAKE_CURRENT_LIST_DIR}/install_hints.sh ${missing_names}
    OUTPUT_VARIABLE hints)
  message(FATAL_ERROR "gsfdb needs these, and did not find them:\n${missing_text}${hints}"
    "If they are installed elsewhere, name the place in the environment variable CMAKE_PREFIX_PATH.")
endif()

if(TARGET SQLite3::SQLite3) # The name since CMake 4.3.
  set(gsfdb_sqlite SQLite3::SQLite3)
else()
  set(gsfdb_sqlite SQLite::SQLite3)
endif()
