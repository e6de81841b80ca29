// Runs an inspiral to its end, then samples it from checkpoints.
#include <gsfdb/inspiral.hpp>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <stdexcept>
#include <string>

#include "inspiral/equations.hpp"
#include "orbit/number_text.hpp"

namespace gsfdb {
namespace {

using detail::Cursor;

void require_within(const std::string& name, double value, double least, double greatest) {
  if (least <= value && value <= greatest) return;
  throw std::domain_error(name + " = " + number_text(value) + " is outside [" + number_text(least) +
                          ", " + number_text(greatest) + "]");
}

void require_ordered(const std::vector<double>& times) {
  const double direction = times.back() < 0 ? -1 : 1;
  double previous = 0;
  for (const double time : times) {
    if (!(std::isfinite(time) && direction * (time - previous) >= 0)) {
      throw std::domain_error("the time " + number_text(time) + " cannot follow " +
                              number_text(previous) +
                              ": times must be finite and lead away from 0 in one direction");
    }
    previous = time;
  }
}

void require_valid(const Model& model, const InspiralSettings& settings) {
  using namespace inspiral_limits;
  model.force(settings.start, settings.chi);  // Its errors name the edge.
  require_within("the mass ratio mu/M", settings.mass_ratio, mass_ratio_min, mass_ratio_max);
  require_within("the tolerance", settings.tolerance, tolerance_min, tolerance_max);
  require_within("the limit on cycles", settings.max_cycles, 1,
                 std::numeric_limits<double>::infinity());
  if (settings.duration && std::isnan(*settings.duration)) {
    throw std::domain_error("the duration is not a number; it is in units of M");
  }
  if (!settings.times.empty()) {
    if (settings.duration) throw std::domain_error("give either a duration or times, not both");
    require_ordered(settings.times);
  } else if (settings.samples < 2 || settings.samples > samples_max) {
    throw std::domain_error("the number of samples " + std::to_string(settings.samples) +
                            " is outside [2, " + std::to_string(samples_max) +
                            "]: both ends are included");
  }
}

/// Cursors from every so many steps. When they fill up, every other one is forgotten.
class Checkpoints {
 public:
  void offer(const Cursor& cursor) {
    if (offered_++ % spacing_ != 0) return;
    if (kept_.size() == capacity) {
      for (std::size_t k = 0; k < capacity / 2; ++k) kept_[k] = kept_[2 * k];
      kept_.resize(capacity / 2);
      spacing_ *= 2;
    }
    kept_.push_back(cursor);
  }

  /// The last one that is not beyond `time`.
  const Cursor& before(double time) const {
    return *(std::ranges::partition_point(
                 kept_,
                 [&](const Cursor& cursor) { return std::abs(cursor.clock()) <= std::abs(time); }) -
             1);
  }

 private:
  static constexpr std::size_t capacity = 16384;

  std::vector<Cursor> kept_;
  std::size_t offered_ = 0;
  std::size_t spacing_ = 1;
};

/// One inspiral, run to its end on construction. The clock starts at 0 and keeps one sign.
class Track {
 public:
  /// `on_step` is told the time after each step, those taken for `at` included.
  Track(InspiralModel kind, const Model& model, const InspiralSettings& settings,
        std::function<void(double)> on_step)
      : settings_(settings),
        equations_(detail::make_equations(kind, model, settings)),
        integrator_(*equations_, equations_->control()),
        on_step_(std::move(on_step)) {
    const double duration =
        settings.times.empty() ? settings.duration.value_or(std::numeric_limits<double>::infinity())
                               : settings.times.back();
    from_ = to_ = integrator_.start(0, equations_->initial_state(), duration < 0 ? -1 : 1);
    checkpoints_.offer(to_);
    while (std::abs(to_.clock()) < std::abs(duration)) {
      if (!step()) {
        end_ = equations_->nearest_edge(to_.state);
        break;
      }
      checkpoints_.offer(to_);
    }
    last_ = point(end_ == InspiralEnd::duration ? integrator_.locate(from_, to_, duration) : to_);
    from_ = to_ = checkpoints_.before(0);
  }

  InspiralEnd end() const { return end_; }
  const InspiralPoint& last() const { return last_; }

  /// Successive times must lead from 0 towards the last point.
  InspiralPoint at(double time) {
    if (time == last_.t) return last_;
    const Cursor& checkpoint = checkpoints_.before(time);
    if (std::abs(checkpoint.clock()) > std::abs(to_.clock())) from_ = to_ = checkpoint;
    while (std::abs(to_.clock()) < std::abs(time) && step()) {
    }
    return point(integrator_.locate(from_, to_, time));
  }

 private:
  bool step() {
    from_ = to_;
    on_step_(to_.clock());
    return integrator_.advance(to_);
  }

  InspiralPoint point(const Cursor& cursor) const {
    // The start is returned as it was given, free of round-off.
    if (cursor.clock() == 0) {
      return {0, settings_.start.p, std::abs(settings_.start.e), settings_.chi, 0};
    }
    return equations_->point(cursor);
  }

  const InspiralSettings& settings_;
  std::unique_ptr<detail::InspiralEquations> equations_;
  detail::Integrator integrator_;
  std::function<void(double)> on_step_;
  Checkpoints checkpoints_;
  Cursor from_, to_;  ///< The ends of the latest step.
  InspiralEnd end_ = InspiralEnd::duration;
  InspiralPoint last_;
};

/// How long an osculating run will last, from the adiabatic model. Throws if that is too long.
double forecast_duration(const Model& model, const InspiralSettings& settings) {
  const InspiralPoint last = Track(InspiralModel::adiabatic, model, settings, [](double) {}).last();
  const double cycles = std::abs(last.chi - settings.chi) / (2 * std::numbers::pi);
  if (cycles > settings.max_cycles) {
    throw std::domain_error(
        "this inspiral has about " + number_text(std::round(cycles)) +
        " radial cycles, more than the limit of " + number_text(settings.max_cycles) +
        "; use the adiabatic model or a shorter duration, or raise the limit on cycles");
  }
  return last.t;
}

/// Passes the share of the work done on to the caller's function, once in a while.
class Progress {
 public:
  explicit Progress(const std::function<void(double)>& report) : report_(report) {}

  void update(double share) {
    share_ = std::clamp(share, share_, 1.0);
    if (report_ && ++updates_ % 256 == 0) report_(share_);
  }

 private:
  const std::function<void(double)>& report_;
  double share_ = 0;
  std::size_t updates_ = 0;
};

}  // namespace

std::string_view to_string(InspiralEnd end) noexcept {
  switch (end) {
    case InspiralEnd::gap_min:
      return "gap_min";
    case InspiralEnd::p_max:
      return "p_max";
    case InspiralEnd::e_max:
      return "e_max";
    case InspiralEnd::duration:
      break;
  }
  return "duration";
}

Inspiral evolve(const Model& model, const InspiralSettings& settings) {
  require_valid(model, settings);
  const double forecast =
      settings.model == InspiralModel::osculating ? forecast_duration(model, settings) : 0;
  const double run_share = forecast == 0 ? 0 : 0.9;
  Progress progress(settings.progress);
  Track track(settings.model, model, settings, [&](double time) {
    progress.update(forecast == 0 ? 0 : run_share * std::min(1.0, time / forecast));
  });

  Inspiral inspiral{.points = {}, .last = track.last(), .end = track.end()};
  const bool even = settings.times.empty();
  const std::size_t count = even ? settings.samples : settings.times.size();
  inspiral.points.reserve(count);
  for (std::size_t k = 0; k < count; ++k) {
    const double share = static_cast<double>(k) / std::max(1.0, count - 1.0);
    const double time = even ? share * inspiral.last.t : settings.times[k];
    if (std::abs(time) > std::abs(inspiral.last.t)) break;
    inspiral.points.push_back(track.at(time));
    progress.update(run_share + (1 - run_share) * share);
  }
  return inspiral;
}

}  // namespace gsfdb
