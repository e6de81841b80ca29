// What the tests of waveforms share.
#pragma once

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>
#include <vector>

#include <gsfdb/waveform.hpp>

#include "tests/support/catch.hpp"
#include "waveform/projection.hpp"

namespace gsfdb::testing {

using Complex = std::complex<double>;
using Waves = std::vector<Complex>;
using detail::spin_weighted_harmonic;
using std::numbers::pi;

/// Made by `gsfdb build --gap-min 2 --p-max 400 --e-max 0.6 --nodes 5x3 --tol 1e-3 --flux-nodes
/// 14x9
/// --flux-tol 1e-7 --amplitude-nodes 12x8 --amplitude-tol 1e-5 --amplitude-lmax 5 --no-redshift`.
inline constexpr char small_database[] = GSFDB_SOURCE_DIR "/tests/waveform/small.sqlite";

inline const Model& small() {
  static const Model model(small_database);
  return model;
}

inline const Model& shipped() {
  static const Model model(GSFDB_SOURCE_DIR "/data/gsfdb.sqlite");
  return model;
}

inline WaveformSettings source(Orbit start, double mass_ratio, double duration, int samples) {
  return {.inspiral = {.start = start,
                       .mass_ratio = mass_ratio,
                       .model = InspiralModel::averaged,
                       .duration = duration,
                       .samples = samples,
                       .distant_time = true}};
}

inline Waves complex_form(const std::vector<WaveformPoint>& points) {
  Waves waves;
  for (const WaveformPoint& point : points) waves.emplace_back(point.plus, -point.cross);
  return waves;
}

inline Waves waves_of(const WaveformSettings& settings, const Model& model = small()) {
  return complex_form(waveform(model, settings).points);
}

inline double rms_error(const Waves& trial, const Waves& truth) {
  REQUIRE(trial.size() == truth.size());
  double miss = 0, size = 0;
  for (std::size_t k = 0; k < truth.size(); ++k) {
    miss += std::norm(trial[k] - truth[k]);
    size += std::norm(truth[k]);
  }
  return std::sqrt(miss / size);
}

}  // namespace gsfdb::testing
