// From the settings to an inspiral, and from its points to waves, on one thread or several.
#include <gsfdb/waveform.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <stdexcept>
#include <string>
#include <utility>

#include <gsfdb/averaging.hpp>

#include "inspiral/edges.hpp"
#include "inspiral/requirements.hpp"
#include "inspiral/settings.hpp"
#include "waveform/in_parallel.hpp"
#include "waveform/mode_sum.hpp"

namespace gsfdb {
namespace {

using detail::rounded_text;

constexpr int threads_max = 1024;
/// The fewest points that are worth a thread.
constexpr std::size_t least_batch = 1024;
/// A step is too coarse if the harmonics that it aliases make up more than this of the rms of h.
constexpr double aliased_share = 0.01;

/// mu/D, or 1 without a distance.
double strain_scale(const WaveformSettings& settings) {
  if (!settings.distance) return 1;
  const InspiralSettings& source = settings.inspiral;
  if (!source.primary_mass) throw std::domain_error("a distance needs the two masses");
  detail::require_within("the distance, in Gpc,", *settings.distance, 1e-100, 1e100);
  return source.mass_ratio * *source.primary_mass * solar_mass_seconds /
         (*settings.distance * gigaparsec_seconds);
}

/// The waves need the particle's own phases, and a distant observer's clock.
InspiralSettings as_observed(const Model& model, InspiralSettings settings) {
  detail::require_valid(model, settings);
  settings.distant_time = true;
  if (settings.elements == InspiralElements::osculating) return settings;
  const InspiralPoint start = osculating_elements(
      model, {0, settings.start.p, settings.start.e, settings.chi, settings.phi},
      settings.mass_ratio);
  settings.elements = InspiralElements::osculating;
  settings.start = {start.p, start.e};
  settings.chi = start.chi;
  settings.phi = start.phi;
  if (model.contains(settings.start)) return settings;
  throw std::domain_error("this mean start is so near an edge that its osculating elements, p = " +
                          number_text(start.p) + " and e = " + number_text(start.e) +
                          ", lie outside the domain");
}

void require_size_within(std::size_t size, double limit) {
  if (static_cast<double>(size) <= limit) return;
  throw std::domain_error("this waveform has about " + rounded_text(static_cast<double>(size), 3) +
                          " points, more than the limit of " + rounded_text(limit) +
                          " for one held in memory; take a longer step or a shorter duration, or "
                          "stream it, as the command `gsfdb waveform` does");
}

/// An osculating run may take minutes, so the adiabatic model tells its size beforehand.
void forecast_size(const Model& model, InspiralSettings settings, double limit) {
  if (settings.model != InspiralModel::osculating || !settings.step) return;
  settings.model = InspiralModel::adiabatic;
  require_size_within(Trajectory(model, std::move(settings)).size(), limit);
}

}  // namespace

class WaveformStream::Run {
 public:
  Run(const Model& model, WaveformSettings settings, double size_max)
      : model_(model),
        projection_(model, settings),
        atlas_(projection_, settings.threads),
        scale_(strain_scale(settings)),
        source_(as_observed(model, std::move(settings.inspiral))),
        report_(std::exchange(source_.progress, {})),
        run_share_(source_.model == InspiralModel::osculating ? 0.5 : 0),
        // Rows cost as much as their sums. Threads compute their own, if the inspiral is cheap.
        copies_track_(source_.model != InspiralModel::osculating && source_.times.empty()) {
    detail::require_within("the number of threads", settings.threads, 1, threads_max);
    for (int k = 0; k < settings.threads; ++k) workers_.push_back({detail::ModeSum(atlas_)});
    forecast_size(model, source_, size_max);

    InspiralSettings reporting = source_;
    reporting.progress = [this](double share) { report(run_share_ * share); };
    workers_.front().track.emplace(model, std::move(reporting));
    require_size_within(track().size(), size_max);
    warnings = track().warnings();
    if (source_.times.empty()) warn_of_aliasing();
    source_.times = {};
  }

  Trajectory& track() { return *workers_.front().track; }

  void read(std::size_t first, std::span<WaveformPoint> waves) {
    const std::size_t size = track().size();
    if (first > size || waves.size() > size - first) {
      throw std::invalid_argument(std::to_string(waves.size()) + " points from number " +
                                  std::to_string(first) + " on pass the end of the " +
                                  std::to_string(size) + " that the waveform has");
    }
    while (!waves.empty()) {
      const std::size_t count = std::min(waves.size(), waveform_batch * workers_.size());
      read_batch(first, waves.first(count));
      waves = waves.subspan(count);
      first += count;
      report(std::lerp(run_share_, 1.0, static_cast<double>(first) / static_cast<double>(size)));
    }
  }

  std::vector<InspiralWarning> warnings;

 private:
  struct Worker {
    detail::ModeSum sum;
    std::optional<Trajectory> track = {};
  };

  /// Only the caller's thread comes here.
  void report(double share) {
    share_ = std::max(share_, share);
    if (report_) report_(share_);
  }

  void read_batch(std::size_t first, std::span<WaveformPoint> waves) {
    points_.resize(waves.size());
    if (!copies_track_) track().read(first, points_);
    const std::size_t threads =
        std::clamp<std::size_t>(waves.size() / least_batch, 1, workers_.size());
    detail::in_parallel(threads, [&](std::size_t thread) {
      Worker& worker = workers_[thread];
      const std::size_t begin = waves.size() * thread / threads;
      const std::size_t count = waves.size() * (thread + 1) / threads - begin;
      const auto points = std::span(points_).subspan(begin, count);
      if (copies_track_) {
        if (!worker.track) worker.track.emplace(model_, source_);
        worker.track->read(first + begin, points);
      }
      worker.sum(points, waves.subspan(begin, count));
      for (WaveformPoint& wave : waves.subspan(begin, count)) {
        wave.plus *= scale_;
        wave.cross *= scale_;
      }
    });
  }

  /// It looks at the run's two ends and its middle.
  void warn_of_aliasing() {
    const double duration = track().last().t;
    const double step = source_.step.value_or(std::abs(duration) / (source_.samples - 1));
    if (track().size() < 2 || step == 0) return;
    std::array<InspiralPoint, 3> probes{{{.t = 0}, {.t = duration / 2}, {.t = duration}}};
    track().fill(probes);

    const detail::Clock clock(source_);
    double finest = step;
    double when = 0;
    for (const InspiralPoint& probe : probes) {
      const Orbit orbit = detail::confined(model_.domain(), {probe.p, probe.e});
      const double frequency = projection_.bandwidth(orbit, aliased_share * aliased_share);
      const double half_period = clock.from_m(std::numbers::pi / frequency);
      if (half_period >= finest) continue;
      finest = half_period;
      when = probe.t;
    }
    if (finest == step) return;
    warnings.push_back({InspiralWarning::Kind::aliasing, when,
                        "the step of " + clock.text(step) +
                            " aliases the waveform: at t = " + clock.text(when) +
                            ", its strong harmonics need a step below " + clock.text(finest)});
  }

  Model model_;
  detail::Projection projection_;
  detail::Atlas atlas_;
  double scale_;
  InspiralSettings source_;
  std::function<void(double)> report_;
  double run_share_;  ///< Of the work, the share that comes before the points.
  double share_ = 0;
  bool copies_track_;
  std::vector<Worker> workers_;
  std::vector<InspiralPoint> points_;
};

WaveformStream::WaveformStream(const Model& model, WaveformSettings settings, double size_max)
    : run_(std::make_unique<Run>(model, std::move(settings), size_max)) {}

WaveformStream::WaveformStream(WaveformStream&&) noexcept = default;
WaveformStream& WaveformStream::operator=(WaveformStream&&) noexcept = default;
WaveformStream::~WaveformStream() = default;

InspiralPoint WaveformStream::last() const noexcept { return run_->track().last(); }
InspiralEnd WaveformStream::end() const noexcept { return run_->track().end(); }
const std::vector<InspiralWarning>& WaveformStream::warnings() const noexcept {
  return run_->warnings;
}
std::size_t WaveformStream::size() const noexcept { return run_->track().size(); }
void WaveformStream::read(std::size_t first, std::span<WaveformPoint> points) {
  run_->read(first, points);
}

Waveform waveform(const Model& model, const WaveformSettings& settings) {
  WaveformStream stream(model, settings, inspiral_limits::held_rows_max);
  Waveform result{std::vector<WaveformPoint>(stream.size()), stream.last(), stream.end(),
                  stream.warnings()};
  stream.read(0, result.points);
  return result;
}

}  // namespace gsfdb
