// A database, and what it gives for one orbit or for arrays of them.
#include <filesystem>
#include <new>
#include <vector>

#include <gsfdb/averaging.hpp>
#include <gsfdb/find_orbit.hpp>
#include <gsfdb/model.hpp>
#include <gsfdb/post_adiabatic.hpp>

#include "module.hpp"
#include "queries.hpp"
#include "records.hpp"
#include "unlocked.hpp"

namespace gsfdb::python {
namespace {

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

struct ForceRecord {
  Record whole{"Force"};
  Record part{"ForceVector"};

  nb::object operator()(const Force& force) const {
    return whole.with(std::array<nb::object, 6>{nb::float_(force.t), nb::float_(force.r),
                                                nb::float_(force.phi), part(force.conservative),
                                                part(force.dissipative), nb::float_(force.error)});
  }
};

double contains(Numbers<2> x, const Model& model) { return model.contains({x[0], x[1]}) ? 1 : 0; }

Numbers<2> p_range(Numbers<1> e, const Model& model) {
  const auto [least, greatest] = model.p_range(e[0]);
  return {least, greatest};
}

double precession(Numbers<1> p, const Model& model) { return periapsis_advance(model, p[0]); }

Binding binding_of(Numbers<2> x, const Model& model) { return binding(model, {x[0], x[1]}); }

/// From p, e, the mass ratio, the spin and the second-order shift.
MeanRates rates_of_mean_elements(Numbers<5> x, const Model& model, InspiralModel method,
                                 bool distant_time) {
  return mean_rates(model, {x[0], x[1]},
                    {.mass_ratio = x[2],
                     .model = method,
                     .distant_time = distant_time,
                     .secondary_spin = x[3],
                     .second_order_shift = x[4]});
}

/// From p, e, chi, phi and the mass ratio, the other set of those four elements.
template <auto Transform>
Numbers<4> transformed(Numbers<5> x, const Model& model) {
  const InspiralPoint point = Transform(model, {0, x[0], x[1], x[2], x[3]}, x[4]);
  return {point.p, point.e, point.chi, point.phi};
}

Orbit with_constants(Numbers<2> x) { return orbit_with_constants(x[0], x[1]); }

/// From E, L, the mass ratio and the spin.
Orbit start_with_constants(Numbers<4> x, const Model& model, InspiralModel method) {
  return orbit_with_constants(model, {.mass_ratio = x[2], .model = method, .secondary_spin = x[3]},
                              x[0], x[1]);
}

nb::list as_list(const std::vector<Orbit>& orbits) {
  nb::list list;
  for (const Orbit orbit : orbits) list.append(members(orbit));
  return list;
}

nb::list with_frequencies(double omega_r, double omega_phi) {
  return as_list(orbits_with_frequencies(omega_r, omega_phi));
}

/// From the two frequencies, the mass ratio and the spin.
nb::list starts_with_frequencies(Numbers<4> x, const Model& model, InspiralModel method) {
  return as_list(orbits_with_frequencies(
      model, {.mass_ratio = x[2], .model = method, .secondary_spin = x[3]}, x[0], x[1]));
}

}  // namespace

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
  type.def("has_redshift", &Model::has_redshift);
  type.def("has_spin_fluxes", &Model::has_spin_fluxes);
  type.def("amplitude_l_max", &Model::amplitude_l_max);
  type.def("amplitudes", [](const Model& model, double p, double e, int l_max) {
    Amplitudes amplitudes;
    Unlocked::run([&](Unlocked&) { amplitudes = model.amplitudes({p, e}, l_max); });
    const auto row = [&](std::size_t k) {
      const auto& [l, m, n, value] = amplitudes.modes[k];
      return Numbers<5>{1.0 * l, 1.0 * m, 1.0 * n, value.real(), value.imag()};
    };
    return nb::make_tuple(tabulate(amplitudes.modes.size(), {}, row), amplitudes.error);
  });
}

void bind_queries(nb::module_& module) {
  module.def("force", &force_along_one_orbit, nb::arg(), nb::arg().none(), nb::arg(), nb::arg());
  bind_query(module, "force", at_point<&Model::force>, ForceRecord{});
  bind_query(module, "derivatives", at_point<&Model::derivatives>);
  bind_query(module, "rates", at_point<&Model::rates>, Record("OsculatingRates"));
  bind_query(module, "force_error", of_orbit<&Model::force_error>);
  bind_query(module, "fluxes", of_orbit<&Model::fluxes>, Record("Fluxes"));
  bind_query(module, "spin_fluxes", of_orbit<&Model::spin_fluxes>);
  bind_query(module, "binding", binding_of);
  bind_query(module, "alpha", of_orbit<&Model::alpha>);
  bind_query(module, "constants", of_orbit<&Model::constants>, Record("OrbitConstants"));
  bind_query(module, "averages", of_orbit<&Model::averages>, Record("AveragedRates"));
  bind_query(module, "redshift_derivatives", of_orbit<&Model::redshift_derivatives>);
  bind_query(module, "contains", contains);
  bind_query(module, "p_range", p_range);
  bind_query(module, "precession", precession);
  bind_query(module, "mean_rates", rates_of_mean_elements, Record("MeanRates"));
  bind_query(module, "mean_elements", transformed<mean_elements>);
  bind_query(module, "osculating_elements", transformed<osculating_elements>);
  bind_query(module, "orbit_with_constants", with_constants);
  module.def("orbits_with_frequencies", with_frequencies);
  bind_query(module, "start_with_constants", start_with_constants);
  module.def("starts_with_frequencies", starts_with_frequencies);
}

}  // namespace gsfdb::python
