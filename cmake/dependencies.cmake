# Finds the libraries that we build on. The versions are the oldest that we support.
set(THREADS_PREFER_PTHREAD_FLAG ON)
find_package(Threads REQUIRED)
find_package(SQLite3 3.31 REQUIRED)
if(TARGET SQLite3::SQLite3) # The name since CMake 4.3.
  set(gsfdb_sqlite SQLite3::SQLite3)
else()
  set(gsfdb_sqlite SQLite::SQLite3)
endif()

if(GSFDB_GENERATOR)
  find_package(Boost 1.74 REQUIRED COMPONENTS program_options)
  find_package(GSL 2.6 REQUIRED) # The first with gsl_linalg_LQ_lssolve.
  find_package(fmt 8 REQUIRED)
  # Asked for 3.4, Eigen 5 refuses, though it serves.
  find_package(Eigen3 REQUIRED NO_MODULE)
  if(Eigen3_VERSION VERSION_LESS 3.4)
    message(FATAL_ERROR "gsfdb needs Eigen 3.4 or later, and ${Eigen3_DIR} has ${Eigen3_VERSION}")
  endif()
else()
  find_package(Boost 1.74 REQUIRED)
endif()
