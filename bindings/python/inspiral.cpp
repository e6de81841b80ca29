// Runs inspirals.
#include <cmath>

#include <gsfdb/inspiral.hpp>

#include "module.hpp"
#include "runs.hpp"

namespace gsfdb::python {
namespace {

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

}  // namespace

void bind_inspiral(nb::module_& module) {
  module.def("evolve", run_inspiral);
  module.def("p_ending_at_edge", find_start);
}

}  // namespace gsfdb::python
