// Runs inspirals.
#include <optional>

#include <gsfdb/averaging.hpp>
#include <gsfdb/inspiral.hpp>
#include <gsfdb/post_adiabatic.hpp>

#include "module.hpp"
#include "runs.hpp"

namespace gsfdb::python {
namespace {

/// It uses up `settings`.
nb::tuple run_inspiral(const Model& model, InspiralSettings& settings) {
  // The library sorts each batch of listed times and sweeps the track once for it. So theirs is as
  // large as a prompt Ctrl-C allows.
  const std::size_t batch = settings.times.empty() ? 2048 : 262'144;
  std::optional<Trajectory> track;
  std::optional<Table<InspiralPoint>> table;
  Unlocked::run([&](Unlocked& unlocked) {
    settings.progress = [&](double) { unlocked.check_signals(); };
    track.emplace(model, std::move(settings), inspiral_limits::held_rows_max);
    table = read_points<InspiralPoint>(*track, batch, unlocked);
  });
  return outcome(*table, *track);
}

/// A number that takes whole runs to find.
template <double (*Find)(const Model&, const InspiralSettings&)>
double from_runs(const Model& model, InspiralSettings settings) {
  double found = 0;
  Unlocked::run([&](Unlocked& unlocked) {
    settings.progress = [&](double) { unlocked.check_signals(); };
    found = Find(model, settings);
  });
  return found;
}

/// The kind and the message, or None.
nb::object doubt_about(const Model& model, double p, double e, const InspiralSettings& settings) {
  const std::optional<InspiralWarning> warning = validity_warning(model, {p, e}, settings);
  if (!warning) return nb::none();
  return nb::make_tuple(to_string(warning->kind), warning->message);
}

}  // namespace

void bind_inspiral(nb::module_& module) {
  module.def("evolve", run_inspiral);
  module.def("p_ending_at_edge", from_runs<p_ending_at_edge>);
  module.def("phase_error", from_runs<phase_error>);
  module.def("validity_warning", doubt_about);
}

}  // namespace gsfdb::python
