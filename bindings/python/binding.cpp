// gsfdb._core: the loops behind the Python package, which checks the type of every argument.
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <new>
#include <vector>

#include <gsfdb/averaging.hpp>
#include <gsfdb/find_orbit.hpp>
#include <gsfdb/inspiral.hpp>
#include <gsfdb/model.hpp>
#include <gsfdb/waveform.hpp>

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
  type.def("has_redshift", &Model::has_redshift);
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

double precession(Numbers<1> p, const Model& model) { return periapsis_advance(model, p[0]); }

MeanRates rates_of_mean_elements(Numbers<3> x, const Model& model, bool distant_time) {
  return mean_rates(model, {x[0], x[1]}, x[2], distant_time);
}

/// From p, e, chi, phi and the mass ratio, the other set of those four elements.
template <auto Transform>
Numbers<4> transformed(Numbers<5> x, const Model& model) {
  const InspiralPoint point = Transform(model, {0, x[0], x[1], x[2], x[3]}, x[4]);
  return {point.p, point.e, point.chi, point.phi};
}

Orbit with_constants(Numbers<2> x) { return orbit_with_constants(x[0], x[1]); }

nb::list with_frequencies(double omega_r, double omega_phi) {
  nb::list orbits;
  for (const Orbit orbit : orbits_with_frequencies(omega_r, omega_phi)) {
    orbits.append(members(orbit));
  }
  return orbits;
}

void bind_queries(nb::module_& module) {
  module.def("force", &force_along_one_orbit, nb::arg(), nb::arg().none(), nb::arg(), nb::arg());
  bind_query(module, "force", at_point<&Model::force>);
  bind_query(module, "derivatives", at_point<&Model::derivatives>);
  bind_query(module, "rates", at_point<&Model::rates>);
  bind_query(module, "force_error", of_orbit<&Model::force_error>);
  bind_query(module, "fluxes", of_orbit<&Model::fluxes>);
  bind_query(module, "alpha", of_orbit<&Model::alpha>);
  bind_query(module, "constants", of_orbit<&Model::constants>);
  bind_query(module, "averages", of_orbit<&Model::averages>);
  bind_query(module, "redshift_derivatives", of_orbit<&Model::redshift_derivatives>);
  bind_query(module, "contains", contains);
  bind_query(module, "p_range", p_range);
  bind_query(module, "precession", precession);
  bind_query(module, "mean_rates", rates_of_mean_elements);
  bind_query(module, "mean_elements", transformed<mean_elements>);
  bind_query(module, "osculating_elements", transformed<osculating_elements>);
  bind_query(module, "orbit_with_constants", with_constants);
  module.def("orbits_with_frequencies", with_frequencies);
}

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

/// Reads `batch` points at a time, so that they are held only once, and pass through the cache.
template <class Point, class Run>
Table<Point> read_points(Run& run, std::size_t batch, Unlocked& unlocked) {
  const std::size_t count = run.size();
  Table<Point> table(count);
  std::vector<Point> points;
  for (std::size_t first = 0; first < count; first += batch) {
    unlocked.check_signals();
    points.resize(std::min(batch, count - first));
    run.read(first, points);
    for (std::size_t i = 0; i < points.size(); ++i) table.set(first + i, points[i]);
  }
  return table;
}

Table<InspiralPoint> read_all(Trajectory& track, std::size_t batch, Unlocked& unlocked) {
  const std::size_t count = track.size();
  if (static_cast<double>(count) > inspiral_limits::held_rows_max) {
    throw std::domain_error(
        "this step gives " + std::to_string(count) + " rows, more than the limit of " +
        std::to_string(std::llround(inspiral_limits::held_rows_max)) +
        "; take a longer one, or stream the rows with the command `gsfdb inspiral`");
  }
  return read_points<InspiralPoint>(track, batch, unlocked);
}

/// The points, the last one, the end, and each warning's kind and message.
template <class Point, class Run>
nb::tuple outcome(Table<Point>& table, const Run& run) {
  nb::list warnings;
  for (const InspiralWarning& warning : run.warnings()) {
    warnings.append(nb::make_tuple(to_string(warning.kind), warning.message));
  }
  return nb::make_tuple(table.release(), members(run.last()), to_string(run.end()), warnings);
}

/// It uses up `settings`.
nb::tuple run_inspiral(const Model& model, InspiralSettings& settings) {
  // The library sorts each batch of listed times and sweeps the track once for it. So theirs is as
  // large as a prompt Ctrl-C allows.
  const std::size_t batch = settings.times.empty() ? 2048 : 262'144;
  std::optional<Trajectory> track;
  std::optional<Table<InspiralPoint>> table;
  Unlocked::run([&](Unlocked& unlocked) {
    settings.progress = [&](double) { unlocked.check_signals(); };
    table = read_all(track.emplace(model, std::move(settings)), batch, unlocked);
  });
  return outcome(*table, *track);
}

double find_start(const Model& model, InspiralSettings settings) {
  double p = 0;
  Unlocked::run([&](Unlocked& unlocked) {
    settings.progress = [&](double) { unlocked.check_signals(); };
    p = p_ending_at_edge(model, settings);
  });
  return p;
}

/// It uses up `source`.
nb::tuple run_waveform(const Model& model, InspiralSettings& source, double inclination,
                       double azimuth, std::optional<int> l_max, std::optional<double> distance,
                       std::optional<std::array<int, 2>> multipole, int threads) {
  WaveformSettings settings{std::move(source), inclination, azimuth, l_max, distance, {}, threads};
  if (multipole) settings.multipole = {(*multipole)[0], (*multipole)[1]};
  std::optional<WaveformStream> stream;
  std::optional<Table<WaveformPoint>> table;
  Unlocked::run([&](Unlocked& unlocked) {
    settings.inspiral.progress = [&](double) { unlocked.check_signals(); };
    stream.emplace(model, std::move(settings), inspiral_limits::held_rows_max);
    table = read_points<WaveformPoint>(*stream, waveform_batch * threads, unlocked);
  });
  return outcome(*table, *stream);
}

void bind_inspiral(nb::module_& module) {
  bind_settings(module);
  module.def("evolve", run_inspiral);
  module.def("p_ending_at_edge", find_start);
  module.def("waveform", run_waveform, nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg().none(),
             nb::arg().none(), nb::arg().none(), nb::arg());
}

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
  gsfdb::python::bind_inspiral(module);
}
