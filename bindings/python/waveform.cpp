// Computes waveforms and their multipoles. Each function uses up the settings that it is given.
#include <gsfdb/waveform.hpp>

#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/vector.h>

#include <gsfdb/averaging.hpp>
#include <gsfdb/inspiral_models.hpp>

#include "module.hpp"
#include "runs.hpp"

namespace gsfdb::python {
namespace {

using Complex = std::complex<double>;
using Index = std::pair<int, int>;

/// Rows of doubles, which are not set at first. Only `release` needs the GIL.
class Rows {
 public:
  Rows() = default;
  Rows(std::size_t rows, std::size_t length)
      : shape_{rows, length}, values_(std::make_unique_for_overwrite<double[]>(rows * length)) {
    ask_for_huge_pages(values_.get(), rows * length * sizeof(double));
  }

  std::span<double> reals() { return {values_.get(), shape_[0] * shape_[1]}; }
  std::span<Complex> complexes() {
    return {reinterpret_cast<Complex*>(values_.get()), reals().size() / 2};
  }
  Array2d release() {
    const nb::capsule owner(values_.get(),
                            [](void* data) noexcept { delete[] static_cast<double*>(data); });
    return {values_.release(), {shape_[0], shape_[1]}, owner};
  }

 private:
  std::array<std::size_t, 2> shape_{};
  std::unique_ptr<double[]> values_;
};

/// Makes a stream, and calls `read(stream, unlocked)`, both without the GIL.
template <class Stream, class Read>
Stream run_stream(const Model& model, InspiralSettings& source, WaveformSettings settings,
                  const Read& read) {
  settings.inspiral = std::move(source);
  std::optional<Stream> stream;
  Unlocked::run([&](Unlocked& unlocked) {
    settings.inspiral.progress = [&](double) { unlocked.check_signals(); };
    read(stream.emplace(model, std::move(settings), inspiral_limits::held_rows_max), unlocked);
  });
  return std::move(stream).value();
}

nb::tuple run_waveform(const Model& model, InspiralSettings& source,
                       const WaveformSettings& settings) {
  Table<WaveformPoint> table(0);
  const auto stream =
      run_stream<WaveformStream>(model, source, settings, [&](auto& run, Unlocked& unlocked) {
        table = read_points<WaveformPoint>(run, run.batch(), unlocked);
      });
  return outcome(table, stream);
}

/// h_plus - i h_cross, from a start in mean elements and with the reduced mass in front, whatever
/// the model.
nb::tuple run_emri_waveform(const Model& model, InspiralSettings& source,
                            const WaveformSettings& settings) {
  const InspiralModelInfo& info = model_info(source.model);
  const double scale = info.reduced_mass ? 1 : 1 / (1 + source.mass_ratio);
  if (!info.has_mean_elements) {
    Unlocked::run([&](Unlocked&) {
      const InspiralPoint start = osculating_elements(
          model, {0, source.start.p, source.start.e, source.chi, source.phi}, source.mass_ratio);
      source.start = {start.p, start.e};
      source.chi = start.chi;
      source.phi = start.phi;
      source.elements = InspiralElements::osculating;
    });
  }
  Rows strain;
  const auto stream = run_stream<WaveformStream>(model, source, settings, [&](auto& run, auto&) {
    strain = Rows(1, 2 * run.size());
    std::vector<WaveformPoint> points;
    for (std::size_t first = 0; first < run.size(); first += run.batch()) {
      points.resize(std::min(run.batch(), run.size() - first));
      run.read(first, points);
      std::ranges::transform(points, &strain.complexes()[first], [&](const WaveformPoint& h) {
        return Complex(scale * h.plus, 0 - scale * h.cross);
      });
    }
  });
  return outcome(strain, stream);
}

/// The multipoles' indices, the times, and the outcome with the values.
nb::tuple run_multipoles(const Model& model, InspiralSettings& source,
                         const WaveformSettings& settings) {
  Rows times, values;
  const auto stream = run_stream<MultipoleStream>(model, source, settings, [&](auto& run, auto&) {
    times = Rows(1, run.size());
    values = Rows(run.indices().size(), 2 * run.size());
    run.read(0, times.reals(), values.complexes());
  });
  std::vector<Index> indices;
  for (const auto [l, m] : stream.indices()) indices.emplace_back(l, m);
  return nb::make_tuple(indices, times.release(), outcome(values, stream));
}

/// The two polarizations, and the warnings. `mass` stands in front, in solar masses.
nb::tuple run_waveform_along(const Model& model, const Column& p, const Column& e,
                             const Column& chi, const Column& phi, std::optional<double> mass,
                             WaveformSettings settings) {
  settings.inspiral.primary_mass = mass;
  settings.inspiral.mass_ratio = 1;
  Table<Numbers<2>> table(p.size());
  std::vector<InspiralWarning> warnings;
  Unlocked::run([&](Unlocked& unlocked) {
    settings.inspiral.progress = [&](double) { unlocked.check_signals(); };
    std::vector<InspiralPoint> track(p.size());
    for (std::size_t k = 0; k < track.size(); ++k) track[k] = {0, p(k), e(k), chi(k), phi(k)};
    Waveform waves = waveform_along(model, track, settings);
    for (std::size_t k = 0; k < track.size(); ++k)
      table.set(k, {waves.points[k].plus, waves.points[k].cross});
    warnings = std::move(waves.warnings);
  });
  return nb::make_tuple(table.release(), listed(warnings));
}

void make_settings(WaveformSettings* place, double inclination, double azimuth, double polarization,
                   std::optional<double> distance, std::optional<int> l_max,
                   std::optional<Index> multipole, const std::vector<Index>& multipoles, bool pad,
                   int threads) {
  WaveformSettings& settings = *new (place) WaveformSettings{.inclination = inclination,
                                                             .azimuth = azimuth,
                                                             .l_max = l_max,
                                                             .distance = distance,
                                                             .threads = threads,
                                                             .pad = pad,
                                                             .polarization = polarization};
  if (multipole) settings.multipole = {multipole->first, multipole->second};
  for (const auto& [l, m] : multipoles) settings.multipoles.push_back({l, m});
}

}  // namespace

void bind_waveform(nb::module_& module) {
  nb::class_<WaveformSettings>(module, "WaveformSettings")
      .def("__init__", make_settings, nb::arg(), nb::arg(), nb::arg(), nb::arg().none(),
           nb::arg().none(), nb::arg().none(), nb::arg(), nb::arg(), nb::arg());
  module.def("waveform", run_waveform);
  module.def("emri_waveform", run_emri_waveform);
  module.def("multipoles", run_multipoles);
  module.def("waveform_along", run_waveform_along, nb::arg(), nb::arg(), nb::arg(), nb::arg(),
             nb::arg(), nb::arg().none(), nb::arg());
}

}  // namespace gsfdb::python
