// The settings of an inspiral, which gsfdb/_settings.py fills in.
#include <new>

#include <gsfdb/inspiral.hpp>

#include "module.hpp"
#include "queries.hpp"

namespace gsfdb::python {

void bind_settings(nb::module_& module) {
  nb::enum_<InspiralModel>(module, "InspiralModel")
      .value("osculating", InspiralModel::osculating)
      .value("adiabatic", InspiralModel::adiabatic)
      .value("averaged", InspiralModel::averaged);
  nb::enum_<InspiralElements>(module, "InspiralElements")
      .value("osculating", InspiralElements::osculating)
      .value("mean", InspiralElements::mean);

  using Settings = InspiralSettings;
  nb::class_<Settings>(module, "Settings")
      .def("__init__", [](Settings* settings,
                          double mass_ratio) { new (settings) Settings{.mass_ratio = mass_ratio}; })
      .def_static("binary",
                  [](double primary_mass, double secondary_mass) {
                    return binary_settings(primary_mass, secondary_mass, TimeUnit::years);
                  })
      .def_static("binary_in_seconds",
                  [](double primary_mass, double secondary_mass) {
                    return binary_settings(primary_mass, secondary_mass, TimeUnit::seconds);
                  })
      .def("set_start",
           [](Settings& settings, double p, double e, double chi, double phi) {
             settings.start = {p, e};
             settings.chi = chi;
             settings.phi = phi;
           })
      .def("set_times",
           [](Settings& settings, const Column& times) {
             settings.times.resize(times.size());
             for (std::size_t i = 0; i < times.size(); ++i) settings.times[i] = times(i);
           })
      .def_rw("model", &Settings::model)
      .def_rw("elements", &Settings::elements)
      .def_rw("duration", &Settings::duration)
      .def_rw("samples", &Settings::samples)
      .def_rw("step", &Settings::step)
      .def_rw("distant_time", &Settings::distant_time)
      .def_rw("tolerance", &Settings::tolerance)
      .def_rw("max_cycles", &Settings::max_cycles);

  module.attr("solar_mass_seconds") = solar_mass_seconds;
  module.attr("year_seconds") = year_seconds;
  module.attr("samples_max") = inspiral_limits::samples_max;
}

}  // namespace gsfdb::python
