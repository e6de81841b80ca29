#include "interp/opening/error_gauge.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "orbit/force_basis.hpp"

namespace gsfdb::detail {
namespace {

constexpr int samples = std::tuple_size_v<GaugePhases::Samples>;

}  // namespace

GaugePhases::GaugePhases(int harmonics) : cosines(harmonics), sines(harmonics) {
  for (int k = 0; k < samples; ++k) {
    // Dense near periapsis, where the force and its errors peak, and uneven, so that no harmonic
    // vanishes at all of them.
    const double chi = std::numbers::pi * std::pow(k / (samples - 1.0), 1.7);
    for (int n = 0; n < harmonics; ++n) {
      cosines[n][k] = static_cast<float>(std::cos(n * chi));
      sines[n][k] = static_cast<float>(std::sin(n * chi));
    }
  }
}

ErrorGauge::ErrorGauge(const GaugePhases& phases, Orbit orbit, std::span<const Harmonic> harmonics)
    : phases_(&phases) {
  const auto frame = force_frame(Geodesic(orbit.p, orbit.e));
  for (int k = 0; k < samples; ++k) {
    const auto basis = frame.at(phases.cosines[1][k], phases.sines[1][k]);
    // The common factor keeps wide orbits clear of underflow.
    const double p2 = orbit.p * orbit.p;
    t_per_radial_[k] = static_cast<float>(p2 * basis.t(1, 0));
    r_per_radial_[k] = static_cast<float>(p2 * basis.r_per_radial);
    t_per_torque_[k] = static_cast<float>(p2 * basis.t(0, 1));
  }
  Sums sums;
  add(harmonics, 0, sums);
  sizes_ = largest_parts(sums);
}

double ErrorGauge::operator()(std::span<const Harmonic> change) const {
  Sums sums;
  add(change, 0, sums);
  return relative_size(sums);
}

int ErrorGauge::pairs_needed(std::span<const Harmonic> harmonics, double allowed) const {
  Sums dropped;
  int pairs = static_cast<int>(harmonics.size()) / 2;
  for (; pairs > 0; --pairs) {
    const std::size_t first = 2 * pairs - 1;
    add(harmonics.first(std::min(first + 2, harmonics.size())), first, dropped);
    if (relative_size(dropped) > allowed) break;
  }
  return pairs;
}

void ErrorGauge::add(std::span<const Harmonic> harmonics, std::size_t first, Sums& sums) const {
  const auto add_series = [&](double Harmonic::*series, const std::vector<Samples>& waves,
                              Samples& total) {
    Samples sum = total;
    for (std::size_t n = first; n < harmonics.size(); ++n) {
      const auto amplitude = static_cast<float>(harmonics[n].*series);
      for (int k = 0; k < samples; ++k) sum[k] += amplitude * waves[n][k];
    }
    total = sum;
  };
  add_series(&Harmonic::radial_cons, phases_->cosines, sums.radial_cons);
  add_series(&Harmonic::radial_diss, phases_->sines, sums.radial_diss);
  add_series(&Harmonic::torque_cons, phases_->sines, sums.torque_cons);
  add_series(&Harmonic::torque_diss, phases_->cosines, sums.torque_diss);
}

ErrorGauge::Parts ErrorGauge::largest_parts(const Sums& sums) const {
  Parts largest{};
  for (int k = 0; k < samples; ++k) {
    const Parts parts{
        t_per_radial_[k] * sums.radial_cons[k] + t_per_torque_[k] * sums.torque_cons[k],
        t_per_radial_[k] * sums.radial_diss[k] + t_per_torque_[k] * sums.torque_diss[k],
        r_per_radial_[k] * sums.radial_cons[k], r_per_radial_[k] * sums.radial_diss[k]};
    for (int part = 0; part < 4; ++part) {
      largest[part] = std::max(largest[part], std::abs(parts[part]));
    }
  }
  return largest;
}

double ErrorGauge::relative_size(const Sums& sums) const {
  const Parts parts = largest_parts(sums);
  float worst = 0;
  for (int part = 0; part < 4; ++part) {
    if (sizes_[part] > 0) worst = std::max(worst, parts[part] / sizes_[part]);
  }
  return worst;
}

}  // namespace gsfdb::detail
