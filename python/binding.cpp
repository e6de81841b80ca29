// gsfdb._core: the loops behind the Python package, which checks the type of every argument.
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <filesystem>
#include <new>

#include <gsfdb/inspiral.hpp>
#include <gsfdb/model.hpp>

#include "queries.hpp"
#include "unlocked.hpp"

namespace gsfdb::python {
namespace {

void bind_model(nb::module_& module) {
  nb::enum_<ForceKind>(module, "ForceKind")
      .value("hybrid", ForceKind::hybrid)
      .value("lorenz", ForceKind::lorenz);
  module.def("default_database", [] { return nb::bytes(default_database().c_str()); });

  nb::class_<Model> type(module, "Model");
  // The path comes as bytes. Converting a Path here would run Python code, in which a daemon
  // thread may be ended.
  type.def("__init__", [](Model* model, const nb::bytes& database) {
    const std::filesystem::path path(database.c_str());
    Unlocked::run([&](Unlocked&) { new (model) Model(path); });
  });
  type.def("domain", [](const Model& model) { return members(model.domain()); });
  type.def("harmonics", [](const Model& model, double p, double e, ForceKind kind) {
    const std::vector<Harmonic> series = model.harmonics({p, e}, kind);
    return tabulate(series.size(), {}, [&](std::size_t n) { return series[n]; });
  });
}

template <auto Method>
auto at_point(Numbers<3> x, const Model& model, ForceKind kind) {
  return (model.*Method)({x[0], x[1]}, x[2], kind);
}

template <auto Method>
auto of_orbit(Numbers<2> x, const Model& model) {
  return (model.*Method)({x[0], x[1]});
}

/// The overload for a single orbit that was broadcast, whose own work is then done once.
Array2d force_along_one_orbit(const std::array<Column, 3>& columns, const Mask& mask,
                              const Model& model, ForceKind kind) {
  const Column& p = columns[0];
  const Column& e = columns[1];
  const Column& chi = columns[2];
  if (mask || p.size() == 0 || e.size() == 0 || p.stride(0) != 0 || e.stride(0) != 0) {
    throw nb::next_overload();
  }
  const OrbitForce force = model.along({p(0), e(0)}, kind);
  return tabulate(chi.size(), {}, [&](std::size_t i) { return force(chi(i)); });
}

double contains(Numbers<2> x, const Model& model) { return model.contains({x[0], x[1]}) ? 1 : 0; }

Numbers<2> p_range(Numbers<1> e, const Model& model) {
  const auto [least, greatest] = model.p_range(e[0]);
  return {least, greatest};
}

void bind_queries(nb::module_& module) {
  module.def("force", &force_along_one_orbit);
  bind_query(module, "force", at_point<&Model::force>);
  bind_query(module, "derivatives", at_point<&Model::derivatives>);
  bind_query(module, "rates", at_point<&Model::rates>);
  bind_query(module, "force_error", of_orbit<&Model::force_error>);
  bind_query(module, "fluxes", of_orbit<&Model::fluxes>);
  bind_query(module, "alpha", of_orbit<&Model::alpha>);
  bind_query(module, "constants", of_orbit<&Model::constants>);
  bind_query(module, "averages", of_orbit<&Model::averages>);
  bind_query(module, "contains", contains);
  bind_query(module, "p_range", p_range);
}

nb::tuple evolve_track(const Model& model, std::pair<double, double> start, double mass_ratio,
                       double chi, InspiralModel method, std::optional<double> duration,
                       int samples, std::vector<double> times, bool distant_time,
                       std::optional<double> tolerance, std::optional<double> max_cycles) {
  InspiralSettings settings{.start = {start.first, start.second},
                            .mass_ratio = mass_ratio,
                            .chi = chi,
                            .model = method,
                            .duration = duration,
                            .samples = samples,
                            .times = std::move(times),
                            .distant_time = distant_time};
  settings.tolerance = tolerance.value_or(settings.tolerance);
  settings.max_cycles = max_cycles.value_or(settings.max_cycles);
  Inspiral track;
  Unlocked::run([&](Unlocked& unlocked) {
    settings.progress = [&](double) { unlocked.check_signals(); };
    track = evolve(model, settings);
  });
  return nb::make_tuple(
      tabulate(track.points.size(), {}, [&](std::size_t i) { return track.points[i]; }),
      members(track.last), std::string(to_string(track.end)));
}

void bind_inspiral(nb::module_& module) {
  using namespace nb::literals;
  nb::enum_<InspiralModel>(module, "InspiralModel")
      .value("osculating", InspiralModel::osculating)
      .value("adiabatic", InspiralModel::adiabatic);
  module.def("evolve", &evolve_track, "model"_a, "start"_a, "mass_ratio"_a, "chi"_a, "method"_a,
             "duration"_a.none(), "samples"_a, "times"_a, "distant_time"_a, "tolerance"_a.none(),
             "max_cycles"_a.none());
}

void explain_bad_alloc(const std::exception_ptr& failure, void* /*payload*/) {
  try {
    std::rethrow_exception(failure);
  } catch (const std::bad_alloc&) {
    PyErr_SetString(PyExc_MemoryError, "the results do not fit in memory; ask for fewer at once");
  }
}

}  // namespace
}  // namespace gsfdb::python

NB_MODULE(_core, module) {
  nanobind::set_leak_warnings(false);  // A daemon thread keeps its model past Python's exit.
  nanobind::register_exception_translator(gsfdb::python::explain_bad_alloc);
  gsfdb::python::bind_model(module);
  gsfdb::python::bind_queries(module);
  gsfdb::python::bind_inspiral(module);
}
