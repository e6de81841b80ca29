// gsfdb._core: the loops behind the Python package, which checks the type of every argument.
#include "module.hpp"

#include <new>
#include <stdexcept>

namespace gsfdb::python {
namespace {

void translate_failure(const std::exception_ptr& failure, void* /*payload*/) {
  try {
    std::rethrow_exception(failure);
  } catch (const std::bad_alloc&) {
    PyErr_SetString(PyExc_MemoryError, "the results do not fit in memory; ask for fewer at once");
  } catch (const std::runtime_error& error) {
    // Unlike nanobind's own translation, this survives a path that is not in UTF-8.
    PyErr_Format(PyExc_RuntimeError, "%s", error.what());
  }
}

}  // namespace
}  // namespace gsfdb::python

NB_MODULE(_core, module) {
  nanobind::set_leak_warnings(false);  // A daemon thread keeps its model past Python's exit.
  nanobind::register_exception_translator(gsfdb::python::translate_failure);
  gsfdb::python::bind_model(module);
  gsfdb::python::bind_queries(module);
  gsfdb::python::bind_settings(module);
  gsfdb::python::bind_inspiral(module);
  gsfdb::python::bind_waveform(module);
}
