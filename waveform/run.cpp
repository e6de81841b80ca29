#include "waveform/run.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <stdexcept>
#include <string>
#include <thread>
#include <utility>

#include <gsfdb/inspiral_models.hpp>

#include "inspiral/edges.hpp"
#include "inspiral/requirements.hpp"
#include "inspiral/settings.hpp"
#include "waveform/bandwidth.hpp"
#include "waveform/in_parallel.hpp"

namespace gsfdb::detail {
namespace {

constexpr int threads_max = 1024;
/// The points that are summed at once, which stay in the cache. No fewer are worth a thread.
constexpr std::size_t stretch = 4096;
/// A step is too coarse if the harmonics that it aliases make up more than this of the rms of h.
constexpr double aliased_share = 0.01;

void require_size_within(std::size_t size, double limit) {
  if (static_cast<double>(size) <= limit) return;
  throw std::domain_error("this waveform has " + std::to_string(size) +
                          " points, more than the limit of " + rounded_text(limit) +
                          " for one held in memory; ask for fewer, or stream it");
}

/// The time between three or more that are evenly spaced but for round-off, or else 0.
double even_step(const std::vector<double>& times) {
  if (times.size() < 3) return 0;
  const double step = (times.back() - times.front()) / static_cast<double>(times.size() - 1);
  const auto uneven = [&](double a, double b) {
    return std::abs(b - a - step) > 1e-3 * std::abs(step);
  };
  return std::ranges::adjacent_find(times, uneven) == times.end() ? std::abs(step) : 0;
}

/// The times of a `Trajectory` that lasts for the whole duration. That refuses a bad step.
RowTimes padded_times(const InspiralSettings& settings) {
  if (!settings.times.empty()) return RowTimes(settings.times);
  const double duration = settings.duration.value_or(INFINITY);
  if (!std::isfinite(duration)) {
    throw std::domain_error("padding with zeros needs a finite duration, or a list of times");
  }
  if (settings.step > 0) {
    require_within("the number of padded points", RowTimes::count(settings, duration), 1,
                   inspiral_limits::streamed_rows_max);
  }
  return {settings, duration};
}

}  // namespace

void Crew::require_threads(int threads) {
  require_within("the number of threads", threads, 1, threads_max);
}

Crew::Crew(const ModeSum& sum, int threads, std::size_t points) {
  require_threads(threads);
  std::size_t members = std::clamp<std::size_t>(points / stretch, 1, threads);
  if (const unsigned cores = members > 1 ? std::thread::hardware_concurrency() : 0; cores > 0)
    members = std::min<std::size_t>(members, cores);
  sums_.assign(members, sum);
}

void Crew::share(std::size_t points,
                 const std::function<void(std::size_t, std::size_t, std::size_t)>& work) const {
  const std::size_t members = std::clamp<std::size_t>(points / stretch, 1, size());
  in_parallel(members, [&](std::size_t member) {
    const std::size_t end = points * (member + 1) / members;
    for (std::size_t first = points * member / members; first < end; first += stretch)
      work(member, first, std::min(stretch, end - first));
  });
}

WaveRun::WaveRun(const Model& model, WaveformSettings settings, bool separate, double size_max)
    : model_(model) {
  if (separate) {
    indices = separate_multipoles(model, settings);
    for (const auto [l, m] : indices) {
      const MultipoleIndex channel{l, std::abs(m)};
      if (std::ranges::find(channels, channel) == channels.end()) channels.push_back(channel);
    }
    size_max = std::floor(size_max / static_cast<double>(indices.size()));
  }
  projection_ = separate ? multipole_projection(channels) : strain_projection(model, settings);
  // What else may be refused comes before a long run.
  const double scale = strain_scale(settings);
  Crew::require_threads(settings.threads);
  const std::vector<InspiralWarning> doubts = warnings_about_observer(settings);

  source_ = std::move(settings.inspiral);
  report_ = std::exchange(source_.progress, {});
  // The waves need the particle's own phases, and a distant observer's clock.
  source_.row_elements = InspiralElements::osculating;
  source_.distant_time = true;
  if (settings.pad) require_size_within(padded_.emplace(padded_times(source_)).size(), size_max);

  const bool cheap = model_info(source_.model).has_mean_elements;
  run_share_ = cheap ? 0 : 0.5;
  InspiralSettings reporting = source_;
  reporting.progress = [this](double share) { report(run_share_ * share); };
  tracks_.emplace_back(std::in_place, model, std::move(reporting), size_max);
  require_size_within(size(), size_max);
  const bool stepped = source_.step && source_.times.empty();
  if (!padded_ || stepped || track().end() == InspiralEnd::duration) unpadded_ = track().size();

  crew_.emplace(ModeSum(model_, projection_, scale), settings.threads, size());
  // Points cost nearly as much as their sums, so each thread repeats a cheap run to make its own.
  // A user's function is never called on another thread.
  if (cheap && !source_.extra_rates && source_.times.empty()) tracks_.resize(crew_->size());
  warnings = track().warnings();
  warnings.insert(warnings.end(), doubts.begin(), doubts.end());
  warn_of_aliasing();
  source_.times = {};
}

void WaveRun::read(std::size_t first, std::size_t count, const Deliver& deliver) {
  if (first > size() || count > size() - first) {
    throw std::invalid_argument(std::to_string(count) + " points from number " +
                                std::to_string(first) + " on pass the end of the " +
                                std::to_string(size()) + " that the waveform has");
  }
  for (std::size_t done = 0; done < count;) {
    const std::size_t more = std::min(count - done, batch());
    read_batch(first + done, done, more, deliver);
    done += more;
    report(std::lerp(run_share_, 1.0,
                     static_cast<double>(first + done) / static_cast<double>(size())));
  }
}

void WaveRun::report(double share) {
  share_ = std::max(share_, share);
  if (report_) report_(share_);
}

/// A padded time that the run did not reach gets the run's last point for now.
void WaveRun::read_points(Trajectory& track, std::size_t first,
                          std::span<InspiralPoint> points) const {
  if (first + points.size() <= unpadded_) return track.read(first, points);
  std::size_t reached = 0;
  for (std::size_t k = 0; k < points.size(); ++k) {
    const double time = (*padded_)[first + k];
    points[k] = track.covers(time) ? InspiralPoint{.t = time} : track.last();
    if (points[k].t == time) reached = k + 1;
  }
  track.fill(points.first(reached));
}

std::span<const std::complex<double>> WaveRun::padded_waves(ModeSum& sum, std::size_t first,
                                                            std::span<InspiralPoint> points) const {
  std::vector<std::size_t> unreached;
  for (std::size_t k = 0; k < points.size(); ++k) {
    const double time = (*padded_)[first + k];
    if (std::exchange(points[k].t, time) != time) unreached.push_back(k);
  }
  if (unreached.size() == points.size()) return sum.zeros(points.size());
  const std::span<std::complex<double>> waves = sum(points);
  for (const std::size_t k : unreached) {
    for (std::size_t place = k; place < waves.size(); place += points.size()) waves[place] = 0;
  }
  return waves;
}

void WaveRun::read_batch(std::size_t first, std::size_t offset, std::size_t count,
                         const Deliver& deliver) {
  const bool own_points = tracks_.size() == crew_->size();
  points_.resize(own_points ? stretch * crew_->size() : count);
  if (!own_points) read_points(*tracks_.front(), first, points_);
  crew_->share(count, [&](std::size_t member, std::size_t begin, std::size_t size) {
    const auto points = std::span(points_).subspan(own_points ? member * stretch : begin, size);
    if (own_points) {
      std::optional<Trajectory>& own = tracks_[member];
      read_points(own ? *own : own.emplace(model_, source_), first + begin, points);
    }
    ModeSum& sum = (*crew_)[member];
    const bool plain = first + begin + size <= unpadded_;
    deliver(offset + begin, points, plain ? sum(points) : padded_waves(sum, first + begin, points));
  });
}

/// It looks at the first, the middle and the last of the times that the run covers.
void WaveRun::warn_of_aliasing() {
  Trajectory& run = *tracks_.front();
  const std::size_t count = run.size();
  if (count < 2) return;
  const double duration = padded_ ? (*padded_)[size() - 1] : run.last().t;
  const double step = source_.times.empty()
                          ? source_.step.value_or(std::abs(duration) / (source_.samples - 1))
                          : even_step(source_.times);
  if (step == 0) return;

  const Clock clock(source_);
  double finest = step;
  double when = 0;
  for (const std::size_t number : {std::size_t{0}, count / 2, count - 1}) {
    InspiralPoint probe;
    run.read(number, {&probe, 1});
    const Orbit orbit = confined(model_.domain(), {probe.p, probe.e});
    const auto half_period = [&](double omega) { return clock.from_m(std::numbers::pi / omega); };
    const double bound = bandwidth_bound(orbit, projection_);
    if (half_period(bound) >= finest) continue;
    const double needed = half_period(
        bandwidth(orbit, (*crew_)[0].series_at(orbit), bound, aliased_share * aliased_share));
    if (!(needed < finest)) continue;
    finest = needed;
    when = probe.t;
  }
  if (finest == step) return;
  // With masses, the command and Python take a step in seconds, whatever the duration's unit.
  const auto step_text = [&](double time) {
    return source_.time_unit == TimeUnit::years ? rounded_text(time * year_seconds) + " s"
                                                : clock.text(time);
  };
  warnings.push_back({InspiralWarning::Kind::aliasing, when,
                      "the step of " + step_text(step) +
                          " aliases the waveform: at t = " + clock.text(when) +
                          ", its strong harmonics need a step below " + step_text(finest)});
}

}  // namespace gsfdb::detail
