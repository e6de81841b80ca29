// The start from which an inspiral meets the inner edge in a given time.
#include <gsfdb/inspiral.hpp>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <stdexcept>

#include <gsfdb/inspiral_models.hpp>

#include "inspiral/edges.hpp"
#include "inspiral/settings.hpp"
#include "numerics/bracketed_root.hpp"
#include "numerics/number_text.hpp"

namespace gsfdb {
namespace {

/// Runs towards the edge from any p. Its times are in units of M.
class Lifetimes {
 public:
  Lifetimes(const Model& model, InspiralSettings settings, double duration)
      : model_(model),
        settings_(std::move(settings)),
        longest_(16 * duration + 1 / settings_.mass_ratio) {
    settings_.start.e =
        detail::without_round_off(model.domain(), {model.domain().p_max, settings_.start.e}).e;
    settings_.time_unit = TimeUnit::M;
    settings_.duration = longest_;
    settings_.step.reset();
    settings_.samples = 2;
    fast_ = settings_;
    if (!model_info(settings_.model).has_mean_elements) {
      fast_.model = InspiralModel::averaged;
      fast_.parts = ForceParts::all;
      fast_.extra_force = nullptr;
    }
    fast_.row_elements = InspiralElements::mean;  // Only the time is of use.
  }

  /// With mean rates: the settings' own, or for the osculating model the averaged ones.
  Trajectory fast_run(double p) const { return run(fast_, p); }

  /// Until the inner edge. A run that lasts far too long, or meets another edge, is cut short.
  double of(const Trajectory& trajectory) const {
    return trajectory.end() == InspiralEnd::gap_min ? trajectory.last().t : longest_;
  }
  double of(double p) const { return of(fast_run(p)); }

  /// The fast run outlasts `duration` by round-off at most.
  double start_for(double duration) const {
    const auto [least, greatest] = model_.p_range(settings_.start.e);
    // The lifetime goes as p^4, so its fourth root is nearly a straight line.
    double p =
        bracketed_root([&](double trial) { return std::sqrt(std::sqrt(of(trial) / duration)) - 1; },
                       least, greatest, 1e-15);
    for (double nudge = 2e-16 * p; p < greatest && of(p) < duration; nudge *= 2) {
      p = std::min(greatest, p + nudge);
    }
    return p;
  }

  /// The osculating elements first touch the edge at one phase of a cycle, so their lifetime jumps
  /// by up to a period as p changes. The averaged model foresees it but for a few cycles.
  double osculating_start_for(double duration) const {
    double short_p = model_.p_range(settings_.start.e).first;
    double long_p = model_.domain().p_max;
    double aim = duration;
    for (int round = 0; round < 60; ++round) {
      double p = aim > 0 && round < 8 ? start_for(aim) : short_p;
      if (!(short_p < p && p < long_p)) p = std::min((short_p + long_p) / 2, 2 * short_p - 6);
      const Trajectory trajectory = run(settings_, p);
      const InspiralPoint last = trajectory.last();
      const double period = 2 * std::numbers::pi / orbit_constants({last.p, last.e}).omega_r;
      const double excess = of(trajectory) - duration;
      if (0 <= excess && excess <= period) return p;
      (excess < 0 ? short_p : long_p) = p;
      aim = of(p) - excess + period / 2;
      if (long_p - short_p < 1e-14 * p) break;
    }
    return long_p;
  }

 private:
  Trajectory run(InspiralSettings settings, double p) const {
    settings.start.p = p;
    return {model_, std::move(settings)};
  }

  const Model& model_;
  InspiralSettings settings_, fast_;
  double longest_;
};

}  // namespace

double p_ending_at_edge(const Model& model, const InspiralSettings& settings) {
  const detail::Clock clock(settings);
  if (!settings.times.empty() || !settings.duration) {
    throw std::domain_error("to end at the edge, an inspiral needs a duration, and no times");
  }
  if (!(*settings.duration > 0 && std::isfinite(*settings.duration))) {
    throw std::domain_error("to end at the edge, the duration must be positive and finite, not " +
                            clock.text(*settings.duration));
  }
  detail::require_valid_equations(settings);
  if (settings.parts == ForceParts::conservative && !settings.extra_force) {
    throw std::domain_error("the conservative part of the force alone never reaches the edge");
  }
  const double duration = clock.in_m(*settings.duration);
  const Lifetimes lifetimes(model, settings, duration);
  const std::string from = "from e = " + number_text(settings.start.e);

  const double longest = lifetimes.of(model.domain().p_max);
  if (longest < duration) {
    throw std::domain_error("no inspiral " + from + " lasts " + clock.text(*settings.duration) +
                            ": the longest, from p_max = " + number_text(model.domain().p_max) +
                            ", takes " + clock.text(clock.from_m(longest)));
  }
  const double p = lifetimes.start_for(duration);
  if (const InspiralEnd end = lifetimes.fast_run(p).end(); end != InspiralEnd::gap_min) {
    throw std::domain_error(
        "the inspiral " + from + " that lasts " + clock.text(*settings.duration) +
        (end == InspiralEnd::duration
             ? " never meets the inner edge"
             : " meets the edge " + std::string(to_string(end)) + " before the inner one"));
  }
  return model_info(settings.model).has_mean_elements ? p
                                                      : lifetimes.osculating_start_for(duration);
}

}  // namespace gsfdb
