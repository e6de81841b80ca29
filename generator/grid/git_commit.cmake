# cmake -DSOURCE=<repository> -DOUTPUT=<header> -P git_commit.cmake
cmake_minimum_required(VERSION 3.21)
set(commit "")
if(EXISTS ${SOURCE}/.git)
  execute_process(COMMAND git describe --always --dirty --abbrev=12 --exclude=*
                  WORKING_DIRECTORY ${SOURCE} OUTPUT_VARIABLE commit
                  OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
endif()
if(commit STREQUAL "")
  set(commit unknown)
endif()
file(CONFIGURE OUTPUT ${OUTPUT} CONTENT "#define GSFDB_GIT_COMMIT \"@commit@\"\n" @ONLY)
