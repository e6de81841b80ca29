// By default GSL aborts the process on an error, which would end a whole build for one orbit.
// Every call of GSL that can fail goes through these, and so throws instead.
#pragma once

#include <gsl/gsl_errno.h>

#include <new>
#include <stdexcept>
#include <string>

namespace gsfdb::generator {

/// The handler is GSL's own global state. It is set once, before our first call on any thread.
inline void keep_gsl_from_aborting() {
  [[maybe_unused]] static const auto previous = gsl_set_error_handler_off();
}

/// Calls a GSL function that returns a status. `what` names it in the std::runtime_error.
template <class Function, class... Arguments>
void call_gsl(const char* what, Function function, Arguments... arguments) {
  keep_gsl_from_aborting();
  if (const int status = function(arguments...); status != GSL_SUCCESS) {
    throw std::runtime_error(std::string(what) + " failed in GSL: " + gsl_strerror(status));
  }
}

/// Calls a GSL function that returns a new workspace.
template <class Function, class... Arguments>
auto* allocate_gsl(Function function, Arguments... arguments) {
  keep_gsl_from_aborting();
  auto* const workspace = function(arguments...);
  if (workspace == nullptr) throw std::bad_alloc();
  return workspace;
}

}  // namespace gsfdb::generator
