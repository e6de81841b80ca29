#include "inspiral/forecast.hpp"

#include <cmath>
#include <limits>
#include <numbers>
#include <stdexcept>

#include "inspiral/settings.hpp"
#include "inspiral/track.hpp"
#include "numerics/number_text.hpp"

namespace gsfdb::detail {

Forecast forecast(const Model& model, const InspiralSettings& settings, double duration) {
  constexpr double turn = 2 * std::numbers::pi;
  const double period = turn / orbit_constants(settings.start).omega_r;
  Forecast result{std::abs(duration), false, std::numeric_limits<double>::infinity()};
  double cycles = result.duration / period;
  if (settings.parts != ForceParts::conservative ||
      (settings.extra_force && std::isinf(duration))) {
    const InspiralSettings adiabatic{.start = settings.start,
                                     .mass_ratio = settings.mass_ratio,
                                     .model = InspiralModel::adiabatic,
                                     .elements = InspiralElements::mean};
    const std::unique_ptr<Track> track = mean_track(model, adiabatic, duration);
    result.duration = std::abs(track->last.t);
    result.meets_edge = track->end != InspiralEnd::duration;
    cycles = std::abs(track->last.chi) / turn;
  } else if (std::isinf(duration)) {
    throw std::domain_error(
        "the conservative part of the force alone never takes the orbit to an edge; give a "
        "duration");
  }
  if (cycles > settings.max_cycles) {
    throw std::domain_error("this inspiral has about " + number_text(std::round(cycles)) +
                            " radial cycles, more than the limit of " +
                            number_text(settings.max_cycles) +
                            "; use the adiabatic model, the averaged one or a shorter duration, or "
                            "raise the limit on cycles");
  }
  if (settings.extra_force) {
    result.longest = 10 * (result.duration + 100 * period);
    if (std::isfinite(duration)) result.longest += settings.max_cycles * period;
  }
  return result;
}

void refuse_endless_run(const InspiralSettings& settings, double time) {
  const Clock clock(settings);
  throw std::domain_error(
      "with this extra_force the orbit has met no edge by t = " + clock.text(clock.from_m(time)) +
      ", over ten times as long as it takes without; give a duration that is "
      "within the limit on cycles");
}

}  // namespace gsfdb::detail
