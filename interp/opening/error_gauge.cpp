#include "interp/opening/error_gauge.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "numerics/cos_sin.hpp"

namespace gsfdb::detail {
namespace {

constexpr int samples = std::tuple_size_v<GaugePhases::Samples>;

/// Each set of phases resolves this many more harmonics.
constexpr int harmonics_per_set = 12;

}  // namespace

GaugePhases::GaugePhases(int harmonics, double offset) : cosines(harmonics), sines(harmonics) {
  for (int k = 0; k < samples; ++k) {
    // Dense near periapsis, where the force and its errors peak, and uneven, so that no harmonic
    // vanishes at all of them.
    const double chi = std::numbers::pi * std::pow((k + offset) / (samples - 1), 1.7);
    const CosSin turn{std::cos(chi), std::sin(chi)};
    CosSin phase{1, 0};
    for (int n = 0; n < harmonics; ++n) {
      cosines[n][k] = static_cast<float>(phase.cos);
      sines[n][k] = static_cast<float>(phase.sin);
      phase = {phase.cos * turn.cos - phase.sin * turn.sin,
               phase.sin * turn.cos + phase.cos * turn.sin};
    }
  }
}

std::vector<GaugePhases> phases_between(int harmonics) {
  std::vector<GaugePhases> sets;
  // Multiples of the golden ratio always fall into one of the widest gaps.
  for (int set = 1; set <= harmonics / harmonics_per_set; ++set) {
    sets.emplace_back(harmonics, std::fmod(set * std::numbers::phi, 1.0));
  }
  return sets;
}

ErrorGauge::Weights::Weights(const GaugePhases& phases, const ForceFrame<double>& frame) {
  // The common factor keeps wide orbits clear of underflow.
  const double p2 = frame.p * frame.p;
  for (int k = 0; k < samples; ++k) {
    const auto basis = frame.at(phases.cosines[1][k], phases.sines[1][k]);
    t_per_radial[k] = static_cast<float>(p2 * basis.t(1, 0));
    r_per_radial[k] = static_cast<float>(p2 * basis.r_per_radial);
    t_per_torque[k] = static_cast<float>(p2 * basis.t(0, 1));
  }
}

ErrorGauge::ErrorGauge(const GaugePhases& phases, Orbit orbit, std::span<const Harmonic> harmonics)
    : phases_(&phases), frame_(force_frame(Geodesic(orbit.p, orbit.e))), weights_(phases, frame_) {
  Sums sums;
  add(phases, harmonics, 0, sums);
  sizes_ = largest_parts(weights_, sums);
}

double ErrorGauge::operator()(std::span<const Harmonic> change) const {
  Sums sums;
  add(*phases_, change, 0, sums);
  return relative_size(weights_, sums);
}

double ErrorGauge::resolved(std::span<const Harmonic> change,
                            std::span<const GaugePhases> between) const {
  double worst = (*this)(change);
  for (const GaugePhases& phases : between.first(change.size() / harmonics_per_set)) {
    Sums sums;
    add(phases, change, 0, sums);
    worst = std::max(worst, relative_size({phases, frame_}, sums));
  }
  return worst;
}

int ErrorGauge::pairs_needed(std::span<const Harmonic> harmonics, double allowed) const {
  Sums dropped;
  int pairs = static_cast<int>(harmonics.size()) / 2;
  for (; pairs > 0; --pairs) {
    const std::size_t first = 2 * pairs - 1;
    add(*phases_, harmonics.first(std::min(first + 2, harmonics.size())), first, dropped);
    if (relative_size(weights_, dropped) > allowed) break;
  }
  return pairs;
}

void ErrorGauge::add(const GaugePhases& phases, std::span<const Harmonic> harmonics,
                     std::size_t first, Sums& sums) {
  const auto add_series = [&](double Harmonic::*series, const std::vector<Samples>& waves,
                              Samples& total) {
    Samples sum = total;
    for (std::size_t n = first; n < harmonics.size(); ++n) {
      const auto amplitude = static_cast<float>(harmonics[n].*series);
      for (int k = 0; k < samples; ++k) sum[k] += amplitude * waves[n][k];
    }
    total = sum;
  };
  add_series(&Harmonic::radial_cons, phases.cosines, sums.radial_cons);
  add_series(&Harmonic::radial_diss, phases.sines, sums.radial_diss);
  add_series(&Harmonic::torque_cons, phases.sines, sums.torque_cons);
  add_series(&Harmonic::torque_diss, phases.cosines, sums.torque_diss);
}

ErrorGauge::Parts ErrorGauge::largest_parts(const Weights& weights, const Sums& sums) {
  Parts largest{};
  for (int k = 0; k < samples; ++k) {
    const Parts parts{weights.t_per_radial[k] * sums.radial_cons[k] +
                          weights.t_per_torque[k] * sums.torque_cons[k],
                      weights.t_per_radial[k] * sums.radial_diss[k] +
                          weights.t_per_torque[k] * sums.torque_diss[k],
                      weights.r_per_radial[k] * sums.radial_cons[k],
                      weights.r_per_radial[k] * sums.radial_diss[k]};
    for (int part = 0; part < 4; ++part) {
      largest[part] = std::max(largest[part], std::abs(parts[part]));
    }
  }
  return largest;
}

double ErrorGauge::relative_size(const Weights& weights, const Sums& sums) const {
  const Parts parts = largest_parts(weights, sums);
  float worst = 0;
  for (int part = 0; part < 4; ++part) {
    if (sizes_[part] > 0) worst = std::max(worst, parts[part] / sizes_[part]);
  }
  return worst;
}

}  // namespace gsfdb::detail
