// The settings of an inspiral, which gsfdb/_settings.py fills in.
#include <cstring>
#include <new>
#include <span>
#include <string>

#include <gsfdb/inspiral.hpp>
#include <gsfdb/inspiral_models.hpp>

#include "module.hpp"
#include "queries.hpp"
#include "unlocked.hpp"

namespace gsfdb::python {
namespace {

// These two borrow the function, so that the library may copy and destroy them without the GIL.
// The settings' Python object owns it. gsfdb/_own_physics.py has checked what it returns.

void set_extra_rates(InspiralSettings& settings, nb::handle function) {
  settings.extra_rates = [function](std::span<const Orbit> orbits, std::span<MeanRates> added) {
    Unlocked::take();
    {
      const nb::bytes given(orbits.data(), orbits.size_bytes());
      const auto terms = nb::cast<nb::bytes>(Unlocked::call(function, nb::make_tuple(given)));
      if (terms.size() > added.size_bytes()) throw std::length_error("too many extra rates");
      std::memcpy(static_cast<void*>(added.data()), terms.data(), terms.size());
    }
    Unlocked::release();
  };
}

/// It keeps the GIL. Beside a busy thread, each of a million calls would wait 5 ms to take it back.
void set_extra_force(InspiralSettings& settings, nb::handle function) {
  settings.extra_force = [function](Orbit orbit, double chi) {
    Unlocked::take();
    const nb::object force = Unlocked::call(function, nb::make_tuple(orbit.p, orbit.e, chi));
    return std::bit_cast<AddedForce>(nb::cast<Numbers<2>>(force));
  };
}

}  // namespace

void bind_settings(nb::module_& module) {
  nb::enum_<InspiralModel> models(module, "InspiralModel");
  for (const InspiralModelInfo& info : inspiral_models()) {
    models.value(std::string(info.name).c_str(), info.model);
  }
  nb::enum_<ForceParts>(module, "ForceParts")
      .value("all", ForceParts::all)
      .value("dissipative", ForceParts::dissipative)
      .value("conservative", ForceParts::conservative);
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
      .def("set_extra_rates", set_extra_rates, nb::keep_alive<1, 2>())
      .def("set_extra_force", set_extra_force, nb::keep_alive<1, 2>())
      .def_rw("parts", &Settings::parts)
      .def_rw("secondary_spin", &Settings::secondary_spin)
      .def_rw("second_order_shift", &Settings::second_order_shift)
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
