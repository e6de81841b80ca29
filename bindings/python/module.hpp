// The parts of gsfdb._core, each in the file of its name.
#pragma once

#include <nanobind/nanobind.h>

namespace gsfdb::python {

void bind_model(nanobind::module_& module);
void bind_queries(nanobind::module_& module);
void bind_settings(nanobind::module_& module);
void bind_inspiral(nanobind::module_& module);
void bind_waveform(nanobind::module_& module);

}  // namespace gsfdb::python
