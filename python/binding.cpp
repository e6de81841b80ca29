// gsfdb._core: the loops behind the Python package. Results are flat rows of numbers, in the order
// of the C++ structures' members; the package gives them names and shapes.
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <array>
#include <bit>
#include <filesystem>
#include <memory>
#include <stdexcept>
#include <string>

#include <gsfdb/inspiral.hpp>
#include <gsfdb/model.hpp>

#include "unlocked.hpp"

namespace gsfdb::python {
namespace {

namespace nb = nanobind;

using Column = nb::ndarray<const double, nb::ndim<1>, nb::device::cpu>;
using Table = nb::ndarray<nb::numpy, double, nb::ndim<2>>;

template <class Result>
using Members = std::array<double, sizeof(Result) / sizeof(double)>;

template <class Result>
Members<Result> members(const Result& result) {
  return std::bit_cast<Members<Result>>(result);
}

/// Row k of the table holds member k of `result(i)` for each i. It is filled without the GIL.
template <class Function>
Table tabulate(std::size_t count, const Function& result) {
  constexpr std::size_t width = std::tuple_size_v<decltype(members(result(0)))>;
  auto values = std::make_unique_for_overwrite<double[]>(width * count);
  Unlocked::run([&](Unlocked& unlocked) {
    for (std::size_t i = 0; i < count; ++i) {
      if (i % 256 == 0) unlocked.check_signals();
      const auto column = members(result(i));
      for (std::size_t k = 0; k < width; ++k) values[k * count + i] = column[k];
    }
  });
  const nb::capsule owner(values.get(),
                          [](void* data) noexcept { delete[] static_cast<double*>(data); });
  return {values.release(), {width, count}, owner};
}

template <class Structure>
Table tabulate(const std::vector<Structure>& rows) {
  return tabulate(rows.size(), [&](std::size_t i) { return rows[i]; });
}

/// Binds `query(model, orbit, chi, kind)` twice: for numbers, and for columns of one length.
template <class Query>
void bind_query(nb::class_<Model>& type, const char* name, Query query) {
  type.def(name, [query](const Model& model, double p, double e, double chi, ForceKind kind) {
    return members(query(model, {p, e}, chi, kind));
  });
  type.def(name, [query](const Model& model, const Column& p, const Column& e, const Column& chi,
                         ForceKind kind) {
    if (e.size() != p.size() || chi.size() != p.size()) {
      throw std::invalid_argument("p, e and chi differ in length");
    }
    return tabulate(p.size(), [&](std::size_t i) {
      try {
        return query(model, {p(i), e(i)}, chi(i), kind);
      } catch (const std::domain_error& error) {
        throw std::domain_error(error.what() + (" (at flat index " + std::to_string(i) + ")"));
      }
    });
  });
}

template <auto Method>
void bind_point_query(nb::class_<Model>& type, const char* name) {
  bind_query(type, name, [](const Model& model, Orbit orbit, double chi, ForceKind kind) {
    return (model.*Method)(orbit, chi, kind);
  });
}

/// It takes chi and the kind of force too, unused, so that Python calls every query in one way.
template <auto Method>
void bind_orbit_query(nb::class_<Model>& type, const char* name) {
  bind_query(type, name, [](const Model& model, Orbit orbit, double, ForceKind) {
    return (model.*Method)(orbit);
  });
}

/// The overload for a single orbit that was broadcast, whose own work is then done once.
Table force_along_one_orbit(const Model& model, const Column& p, const Column& e, const Column& chi,
                            ForceKind kind) {
  if (p.size() == 0 || e.size() == 0 || p.stride(0) != 0 || e.stride(0) != 0) {
    throw nb::next_overload();
  }
  const OrbitForce force = model.along({p(0), e(0)}, kind);
  return tabulate(chi.size(), [&](std::size_t i) { return force(chi(i)); });
}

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
  type.def("p_range", &Model::p_range);
  type.def("harmonics", [](const Model& model, double p, double e, ForceKind kind) {
    return tabulate(model.harmonics({p, e}, kind));
  });
  type.def("force", &force_along_one_orbit);
  bind_point_query<&Model::force>(type, "force");
  bind_point_query<&Model::derivatives>(type, "derivatives");
  bind_point_query<&Model::rates>(type, "rates");
  bind_orbit_query<&Model::force_error>(type, "force_error");
  bind_orbit_query<&Model::fluxes>(type, "fluxes");
  bind_orbit_query<&Model::alpha>(type, "alpha");
  bind_orbit_query<&Model::constants>(type, "constants");
  bind_orbit_query<&Model::averages>(type, "averages");
  bind_query(type, "contains", [](const Model& model, Orbit orbit, double, ForceKind) {
    return model.contains(orbit) ? 1.0 : 0.0;
  });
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
  return nb::make_tuple(tabulate(track.points), members(track.last),
                        std::string(to_string(track.end)));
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

}  // namespace
}  // namespace gsfdb::python

NB_MODULE(_core, module) {
  nanobind::set_leak_warnings(false);  // A daemon thread keeps its model past Python's exit.
  gsfdb::python::bind_model(module);
  gsfdb::python::bind_inspiral(module);
}
