// From the settings to the tracks, and from those to the points that were asked for.
#include <gsfdb/inspiral.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <stdexcept>
#include <string>
#include <utility>

#include <gsfdb/inspiral_models.hpp>

#include "inspiral/edges.hpp"
#include "inspiral/forecast.hpp"
#include "inspiral/row_times.hpp"
#include "inspiral/settings.hpp"
#include "inspiral/track.hpp"
#include "numerics/number_text.hpp"

namespace gsfdb {
namespace {

using detail::rounded_text;
using detail::Track;

/// Passes the share of the work done on to the caller's function, once in a while.
class Progress {
 public:
  explicit Progress(const std::function<void(double)>& report) : report_(report) {}

  /// `work` counts Runge-Kutta steps, or what costs as much.
  void update(double share, std::size_t work) {
    share_ = std::clamp(share, share_, 1.0);
    work_ += work;
    if (!report_ || work_ < 256) return;
    work_ = 0;
    report_(share_);
  }

 private:
  const std::function<void(double)>& report_;
  double share_ = 0;
  std::size_t work_ = 0;
};

void require_rows_within(double rows, double limit) {
  if (rows <= limit) return;
  throw std::domain_error("this step gives " + rounded_text(rows) +
                          " rows, more than the limit of " + rounded_text(limit) +
                          (limit < inspiral_limits::streamed_rows_max
                               ? " for a run held in memory; stream it, as the command does, or"
                               : ";") +
                          " take a longer step or a shorter duration");
}

}  // namespace

/// Its times are in the caller's unit, and those of the tracks in M.
class Trajectory::Run {
 public:
  Run(const Model& model, InspiralSettings settings, double size_max)
      : model_(model), settings_(std::move(settings)), clock_(settings_), size_max_(size_max) {
    const std::vector<double> durations = detail::run_durations(settings_);
    std::vector<double> listed = std::exchange(settings_.times, {});
    warnings = detail::warnings_about(settings_);
    run(durations);

    if (listed.empty()) {
      space_rows();
    } else {
      std::erase_if(listed, [&](double time) { return !covers(time); });
      times_ = detail::RowTimes(std::move(listed));
    }
  }

  std::size_t size() const { return times_.size(); }

  void read(std::size_t first, std::span<InspiralPoint> points) {
    if (first > size() || points.size() > size() - first) {
      throw std::invalid_argument(std::to_string(points.size()) + " points from number " +
                                  std::to_string(first) + " on pass the end of the " +
                                  std::to_string(size()) + " that the inspiral has");
    }
    for (std::size_t k = 0; k < points.size(); ++k) points[k].t = times_[first + k];
    times_.is_listed() ? fill(points) : fill_sorted(points);
  }

  void fill(std::span<InspiralPoint> points) {
    for (const InspiralPoint& point : points) {
      if (covers(point.t)) continue;
      throw std::domain_error("the time " + clock_.text(point.t) +
                              " is outside the run, which covers " + clock_.text(earliest_) +
                              " to " + clock_.text(latest_));
    }
    // Each direction in turn, away from 0.
    const auto earlier = [](const InspiralPoint& a, const InspiralPoint& b) {
      return (a.t < 0) == (b.t < 0) ? std::abs(a.t) < std::abs(b.t) : b.t < 0;
    };
    if (std::ranges::is_sorted(points, earlier)) return fill_sorted(points);
    std::vector<std::size_t> order(points.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, earlier, [&](std::size_t k) { return points[k]; });
    std::array<InspiralPoint, batch> sorted;
    for (std::size_t first = 0; first < order.size(); first += batch) {
      const std::size_t count = std::min(batch, order.size() - first);
      for (std::size_t k = 0; k < count; ++k) sorted[k] = points[order[first + k]];
      fill_sorted({sorted.data(), count});
      for (std::size_t k = 0; k < count; ++k) points[order[first + k]] = sorted[k];
    }
  }

  bool covers(double time) const { return earliest_ <= time && time <= latest_; }

  InspiralPoint last;
  InspiralEnd end = InspiralEnd::duration;
  std::vector<InspiralWarning> warnings;

 private:
  static constexpr std::size_t batch = 256;

  /// A run that follows every cycle can be long, so it is looked at before it starts.
  std::vector<detail::Forecast> checked_forecasts(const std::vector<double>& durations) const {
    std::vector<detail::Forecast> forecasts;
    for (const double duration : durations) {
      const auto& ahead =
          forecasts.emplace_back(detail::forecast(model_, settings_, clock_.in_m(duration)));
      if (!settings_.step) continue;
      // The time of an edge is known only roughly.
      const double rows = std::floor(clock_.from_m(ahead.duration) / *settings_.step);
      if (rows > (ahead.meets_edge ? 1.05 : 1) * size_max_)
        require_rows_within(rows + 1, size_max_);
    }
    return forecasts;
  }

  void run(const std::vector<double>& durations) {
    std::vector<detail::Forecast> forecasts(durations.size());
    if (follows_cycles_) {
      forecasts = checked_forecasts(durations);
      run_share_ = 0.9;
    }
    double total = 0;
    for (const detail::Forecast& ahead : forecasts) total += ahead.duration;
    double covered = 0;
    for (std::size_t k = 0; k < durations.size(); ++k) {
      const double duration = durations[k];
      const auto on_step = [this, total, covered, longest = forecasts[k].longest](double time) {
        if (std::abs(time) > longest) detail::refuse_endless_run(settings_, time);
        const double share = total > 0 ? (covered + std::abs(time)) / total : 1;
        progress_.update(run_share_ * std::min(1.0, share), 1);
      };
      std::unique_ptr<Track>& track = duration < 0 ? backwards_ : forwards_;
      track = follows_cycles_
                  ? detail::osculating_track(model_, settings_, clock_.in_m(duration), on_step)
                  : detail::mean_track(model_, settings_, clock_.in_m(duration));
      covered += std::abs(track->last.t);

      const bool early = track->end != InspiralEnd::duration;
      const double stop = early ? clock_.from_m(track->last.t) : duration;
      (duration < 0 ? earliest_ : latest_) = stop;
      if (k == 0 || (early && end == InspiralEnd::duration)) {
        last = track->last;
        last.t = stop;
        end = track->end;
      }
      warn_about(*track, duration);
    }
  }

  void warn_about(const Track& track, double duration) {
    if (const std::optional<detail::Failure>& failure = track.failure) {
      const double time = clock_.from_m(failure->t);
      warnings.push_back(
          {failure->kind, time,
           failure->cause + ": at t = " + clock_.text(time) + ", " + failure->consequence});
    }
    if (track.end != InspiralEnd::duration && std::isfinite(duration)) {
      const double time = clock_.from_m(track.last.t);
      warnings.push_back({InspiralWarning::Kind::edge, time,
                          "the inspiral stopped at t = " + clock_.text(time) + ", short of the " +
                              clock_.text(duration) + " asked for, on " +
                              describe_edge(track.end, model_.domain())});
    }
  }

  void space_rows() {
    if (settings_.step) require_rows_within(detail::RowTimes::count(settings_, last.t), size_max_);
    times_ = detail::RowTimes(settings_, last.t);
    // Round-off may put the last row just past the end.
    const double final_time = times_[size() - 1];
    earliest_ = std::min(earliest_, final_time);
    latest_ = std::max(latest_, final_time);
  }

  void fill_sorted(std::span<InspiralPoint> points) {
    std::array<double, batch> given;
    while (!points.empty()) {
      const bool negative = points.front().t < 0;
      Track& track = negative || !forwards_ ? *backwards_ : *forwards_;
      const double stop = negative ? earliest_ : latest_;
      const double reach = std::abs(track.last.t);
      std::size_t count = 0;
      for (; count < std::min(batch, points.size()) && (points[count].t < 0) == negative; ++count) {
        double& t = points[count].t;
        given[count] = t;
        t = t == stop && t != 0 ? track.last.t : std::clamp(clock_.in_m(t), -reach, reach);
      }
      track.fill(points.first(count));
      for (std::size_t k = 0; k < count; ++k) points[k].t = given[k];
      points = points.subspan(count);
      rows_done_ += count;
      const double share = static_cast<double>(rows_done_) / std::max<double>(1, size());
      progress_.update(run_share_ + (1 - run_share_) * share, follows_cycles_ ? count : count / 64);
    }
  }

  Model model_;
  InspiralSettings settings_;
  detail::Clock clock_;
  double size_max_;
  bool follows_cycles_ = !model_info(settings_.model).has_mean_elements;
  Progress progress_{settings_.progress};
  double run_share_ = 0;  ///< Of the work, the share that comes before the rows.
  std::size_t rows_done_ = 0;

  std::unique_ptr<Track> forwards_, backwards_;
  double earliest_ = 0;
  double latest_ = 0;
  detail::RowTimes times_;
};

Trajectory::Trajectory(const Model& model, InspiralSettings settings)
    : Trajectory(model, std::move(settings), inspiral_limits::streamed_rows_max) {}

Trajectory::Trajectory(const Model& model, InspiralSettings settings, double size_max) {
  if (!model.contains(settings.start)) {
    settings.start = detail::without_round_off(model.domain(), settings.start);
  }
  detail::require_valid(model, settings);
  run_ = std::make_unique<Run>(model, std::move(settings),
                               std::min(size_max, inspiral_limits::streamed_rows_max));
}

Trajectory::Trajectory(Trajectory&&) noexcept = default;
Trajectory& Trajectory::operator=(Trajectory&&) noexcept = default;
Trajectory::~Trajectory() = default;

InspiralPoint Trajectory::last() const noexcept { return run_->last; }
InspiralEnd Trajectory::end() const noexcept { return run_->end; }
const std::vector<InspiralWarning>& Trajectory::warnings() const noexcept { return run_->warnings; }
std::size_t Trajectory::size() const noexcept { return run_->size(); }
void Trajectory::read(std::size_t first, std::span<InspiralPoint> points) {
  run_->read(first, points);
}
bool Trajectory::covers(double time) const noexcept { return run_->covers(time); }
void Trajectory::fill(std::span<InspiralPoint> points) { run_->fill(points); }

std::string_view to_string(InspiralEnd end) noexcept {
  constexpr std::array names{"duration", "gap_min", "p_max", "e_max"};
  return names[static_cast<int>(end)];
}

std::string_view to_string(InspiralWarning::Kind kind) noexcept {
  constexpr std::array names{"edge",      "averaging", "mass_ratio", "masses", "aliasing",
                             "expansion", "spin",      "distance",   "angle"};
  return names[static_cast<int>(kind)];
}

std::string describe_edge(InspiralEnd end, Domain domain) {
  if (end == InspiralEnd::duration) return "no edge";
  if (end == InspiralEnd::gap_min) {
    return "the inner edge of the domain, gap_min: p - 6 - 2e = " + number_text(domain.gap_min);
  }
  return end == InspiralEnd::p_max
             ? "the outer edge of the domain, p_max = " + number_text(domain.p_max)
             : "the edge of the domain at e_max = " + number_text(domain.e_max);
}

Inspiral evolve(const Model& model, const InspiralSettings& settings) {
  Trajectory trajectory(model, settings, inspiral_limits::held_rows_max);
  Inspiral inspiral{std::vector<InspiralPoint>(trajectory.size()), trajectory.last(),
                    trajectory.end(), trajectory.warnings()};
  trajectory.read(0, inspiral.points);
  return inspiral;
}

}  // namespace gsfdb
