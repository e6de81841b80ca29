// The public functions, which lay out the waves of a `WaveRun` as their callers want them.
#include <gsfdb/waveform.hpp>

#include <algorithm>
#include <stdexcept>
#include <string>
#include <utility>

#include "inspiral/requirements.hpp"
#include "waveform/run.hpp"

namespace gsfdb {
namespace {

using Complex = std::complex<double>;

detail::Deliver into(std::span<WaveformPoint> result) {
  return [result](std::size_t offset, std::span<const InspiralPoint> points,
                  std::span<const Complex> waves) {
    for (std::size_t k = 0; k < points.size(); ++k)
      result[offset + k] = {points[k].t, waves[k].real(), 0 - waves[k].imag()};
  };
}

void require_track(const Model& model, std::span<const InspiralPoint> track) {
  for (std::size_t k = 0; k < track.size(); ++k) {
    const InspiralPoint& point = track[k];
    if (model.contains({point.p, point.e}) && std::isfinite(point.chi) && std::isfinite(point.phi))
      continue;
    try {
      detail::require_point(model, point);
    } catch (const std::domain_error& error) {
      throw std::domain_error("at point " + std::to_string(k) + " of the track, " + error.what());
    }
  }
}

}  // namespace

WaveformStream::WaveformStream(const Model& model, WaveformSettings settings, double size_max)
    : run_(std::make_unique<detail::WaveRun>(model, std::move(settings), false, size_max)) {}
WaveformStream::WaveformStream(WaveformStream&&) noexcept = default;
WaveformStream& WaveformStream::operator=(WaveformStream&&) noexcept = default;
WaveformStream::~WaveformStream() = default;

InspiralPoint WaveformStream::last() const noexcept { return run_->track().last(); }
InspiralEnd WaveformStream::end() const noexcept { return run_->track().end(); }
const std::vector<InspiralWarning>& WaveformStream::warnings() const noexcept {
  return run_->warnings;
}
std::size_t WaveformStream::size() const noexcept { return run_->size(); }
std::size_t WaveformStream::batch() const noexcept { return run_->batch(); }
void WaveformStream::read(std::size_t first, std::span<WaveformPoint> points) {
  run_->read(first, points.size(), into(points));
}

Waveform waveform(const Model& model, const WaveformSettings& settings) {
  WaveformStream stream(model, settings, inspiral_limits::held_rows_max);
  Waveform result{std::vector<WaveformPoint>(stream.size()), stream.last(), stream.end(),
                  stream.warnings()};
  stream.read(0, result.points);
  return result;
}

Waveform waveform_along(const Model& model, std::span<const InspiralPoint> track,
                        const WaveformSettings& settings) {
  const detail::Projection projection = detail::strain_projection(model, settings);
  detail::Crew crew(detail::ModeSum(model, projection, detail::strain_scale(settings)),
                    settings.threads, track.size());
  require_track(model, track);
  Waveform result{.points = std::vector<WaveformPoint>(track.size()),
                  .last = track.empty() ? InspiralPoint{} : track.back(),
                  .warnings = detail::warnings_about_observer(settings)};
  const detail::Deliver deliver = into(result.points);
  for (std::size_t done = 0; done < track.size();) {
    const std::size_t more = std::min(crew.batch(), track.size() - done);
    crew.share(more, [&](std::size_t member, std::size_t first, std::size_t count) {
      const std::span<const InspiralPoint> points = track.subspan(done + first, count);
      deliver(done + first, points, crew[member](points));
    });
    done += more;
    if (settings.inspiral.progress)
      settings.inspiral.progress(static_cast<double>(done) / static_cast<double>(track.size()));
  }
  return result;
}

MultipoleStream::MultipoleStream(const Model& model, WaveformSettings settings, double size_max)
    : run_(std::make_unique<detail::WaveRun>(model, std::move(settings), true, size_max)) {}
MultipoleStream::MultipoleStream(MultipoleStream&&) noexcept = default;
MultipoleStream& MultipoleStream::operator=(MultipoleStream&&) noexcept = default;
MultipoleStream::~MultipoleStream() = default;

InspiralPoint MultipoleStream::last() const noexcept { return run_->track().last(); }
InspiralEnd MultipoleStream::end() const noexcept { return run_->track().end(); }
const std::vector<InspiralWarning>& MultipoleStream::warnings() const noexcept {
  return run_->warnings;
}
const std::vector<MultipoleIndex>& MultipoleStream::indices() const noexcept {
  return run_->indices;
}
std::size_t MultipoleStream::size() const noexcept { return run_->size(); }
std::size_t MultipoleStream::batch() const noexcept { return run_->batch(); }

void MultipoleStream::read(std::size_t first, std::span<double> t, std::span<Complex> values) {
  if (values.size() != t.size() * indices().size()) {
    throw std::invalid_argument(std::to_string(indices().size()) + " multipoles at " +
                                std::to_string(t.size()) + " times do not make " +
                                std::to_string(values.size()) + " values");
  }
  const auto deliver = [&](std::size_t offset, std::span<const InspiralPoint> points,
                           std::span<const Complex> waves) {
    std::ranges::transform(points, &t[offset], &InspiralPoint::t);
    for (std::size_t j = 0; j < indices().size(); ++j) {
      const auto [l, m] = indices()[j];
      const auto channel = std::ranges::find(run_->channels, MultipoleIndex{l, std::abs(m)});
      const auto own =
          waves.subspan((channel - run_->channels.begin()) * points.size(), points.size());
      Complex* place = &values[j * t.size() + offset];
      if (m >= 0) {
        std::ranges::copy(own, place);
      } else {
        const double sign = l % 2 == 0 ? 1 : -1;
        std::ranges::transform(own, place, [sign](Complex h) { return sign * std::conj(h); });
      }
    }
  };
  run_->read(first, t.size(), deliver);
}

MultipoleWaves multipoles(const Model& model, const WaveformSettings& settings) {
  MultipoleStream stream(model, settings, inspiral_limits::held_rows_max);
  MultipoleWaves result{stream.indices(),
                        std::vector<double>(stream.size()),
                        std::vector<Complex>(stream.size() * stream.indices().size()),
                        stream.last(),
                        stream.end(),
                        stream.warnings()};
  stream.read(0, result.t, result.values);
  return result;
}

std::span<const Complex> MultipoleWaves::operator[](MultipoleIndex index) const {
  const auto found = std::ranges::find(indices, index);
  if (found != indices.end())
    return std::span(values).subspan((found - indices.begin()) * t.size(), t.size());
  throw std::out_of_range("the multipole (" + std::to_string(index.l) + ", " +
                          std::to_string(index.m) + ") was not asked for");
}

}  // namespace gsfdb
