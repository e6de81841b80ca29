# gsfdb_share_headers(TARGET PUBLIC|PRIVATE|INTERFACE PATH...)
#
# Lets the target, or those that link it, include these folders or files by their paths from the
# project's root. The root itself is on no include path, so a file that includes a header of a part
# that it does not link fails to compile.
function(gsfdb_share_headers target scope)
  set(view ${PROJECT_BINARY_DIR}/headers/${target}-${scope})
  foreach(path ${ARGN})
    get_filename_component(parent ${view}/${path} DIRECTORY)
    file(MAKE_DIRECTORY ${parent})
    file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${path} ${view}/${path} RESULT failure SYMBOLIC)
    if(failure) # This file system has no links. The build works, without the check.
      set(view ${PROJECT_SOURCE_DIR})
      break()
    endif()
  endforeach()
  target_include_directories(${target} ${scope} $<BUILD_INTERFACE:${view}>)
endfunction()

# A link that is no longer asked for would keep a header visible.
file(REMOVE_RECURSE ${PROJECT_BINARY_DIR}/headers)
