// Computes waveforms.
#include <gsfdb/waveform.hpp>

#include "module.hpp"
#include "runs.hpp"

namespace gsfdb::python {
namespace {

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

}  // namespace

void bind_waveform(nb::module_& module) {
  module.def("waveform", run_waveform, nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg().none(),
             nb::arg().none(), nb::arg().none(), nb::arg());
}

}  // namespace gsfdb::python
