// The start from which an inspiral meets the inner edge in a given time.
#include <gsfdb/inspiral.hpp>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <stdexcept>

#include "inspiral/settings.hpp"
#include "numerics/bracketed_root.hpp"
#include "numerics/number_text.hpp"

namespace gsfdb {
namespace {

/// Runs to the edge from any p. Its times are in units of M.
class Lifetimes {
 public:
  Lifetimes(const Model& model, InspiralSettings settings)
      : model_(model), settings_(std::move(settings)) {
    settings_.time_unit = TimeUnit::M;
    settings_.duration.reset();
    settings_.step.reset();
    settings_.samples = 2;
  }

  Trajectory run(InspiralModel kind, double p) const {
    InspiralSettings settings = settings_;
    settings.model = kind;
    settings.start.p = p;
    return {model_, std::move(settings)};
  }

  double of(InspiralModel kind, double p) const { return run(kind, p).last().t; }

  /// For the adiabatic or the averaged model. The run outlasts `duration` by round-off at most.
  double start_for(InspiralModel kind, double duration) const {
    const auto [least, greatest] = model_.p_range(settings_.start.e);
    // The lifetime goes as p^4, so its fourth root is nearly a straight line.
    double p = bracketed_root(
        [&](double trial) { return std::sqrt(std::sqrt(of(kind, trial) / duration)) - 1; }, least,
        greatest, 1e-15);
    for (double nudge = 2e-16 * p; p < greatest && of(kind, p) < duration; nudge *= 2) {
      p = std::min(greatest, p + nudge);
    }
    return p;
  }

  /// The osculating elements first touch the edge at one phase of a cycle, so their lifetime jumps
  /// by up to a period as p changes. The averaged model foresees it but for a few cycles.
  double osculating_start_for(double duration) const {
    using enum InspiralModel;
    double short_p = model_.p_range(settings_.start.e).first;
    double long_p = model_.domain().p_max;
    double aim = duration;
    for (int round = 0; round < 60; ++round) {
      double p = aim > 0 && round < 8 ? start_for(averaged, aim) : short_p;
      if (!(short_p < p && p < long_p)) p = std::min((short_p + long_p) / 2, 2 * short_p - 6);
      const InspiralPoint last = run(osculating, p).last();
      const double period = 2 * std::numbers::pi / orbit_constants({last.p, last.e}).omega_r;
      const double excess = last.t - duration;
      if (0 <= excess && excess <= period) return p;
      (excess < 0 ? short_p : long_p) = p;
      aim = of(averaged, p) - excess + period / 2;
      if (long_p - short_p < 1e-14 * p) break;
    }
    return long_p;
  }

 private:
  const Model& model_;
  InspiralSettings settings_;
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
  const double duration = clock.in_m(*settings.duration);
  const bool osculating = settings.model == InspiralModel::osculating;
  const InspiralModel fast = osculating ? InspiralModel::averaged : settings.model;
  const Lifetimes lifetimes(model, settings);
  const std::string from = "from e = " + number_text(settings.start.e);

  const double longest = lifetimes.of(fast, model.domain().p_max);
  if (longest < duration) {
    throw std::domain_error("no inspiral " + from + " lasts " + clock.text(*settings.duration) +
                            ": the longest, from p_max = " + number_text(model.domain().p_max) +
                            ", takes " + clock.text(clock.from_m(longest)));
  }
  const double p = lifetimes.start_for(fast, duration);
  if (const InspiralEnd end = lifetimes.run(fast, p).end(); end != InspiralEnd::gap_min) {
    throw std::domain_error("the inspiral " + from + " that lasts " +
                            clock.text(*settings.duration) + " meets the edge " +
                            std::string(to_string(end)) + " before the inner one");
  }
  return osculating ? lifetimes.osculating_start_for(duration) : p;
}

}  // namespace gsfdb
