#include "inspiral/averaged/cycle.hpp"

#include <cmath>
#include <numbers>

#include "orbit/geodesic.hpp"
#include "orbit/osculating_basis.hpp"

namespace gsfdb::detail {

Quantities Harmonics::at(double w) const {
  Quantities sum{};
  for (std::size_t n = sines.size(); n-- > 0;) {
    const auto [cosine, sine] = cos_sin(static_cast<double>(n) * w);
    for (int i = 0; i < of::count; ++i) sum[i] += sines[n][i] * sine + cosines[n][i] * cosine;
  }
  return sum;
}

double anomaly_lead(double w, double stretch) {
  const auto [cosine, sine] = cos_sin(w);
  return 2 * std::atan((stretch - 1) * sine / (1 + cosine + stretch * (1 - cosine)));
}

CycleGrid::CycleGrid(double stretch, int harmonics)
    : stretch_(stretch), points_(2 * harmonics), circle_(4 * harmonics) {
  const double half_step = std::numbers::pi / size();
  for (int k = 0; k < 2 * size(); ++k) circle_[k] = cos_sin(k * half_step);
  for (int k = 0; k < harmonics; ++k) {
    const double w = (2 * k + 1) * half_step;
    const double chi = w + anomaly_lead(w, stretch);
    const double cos_w = circle_[2 * k + 1].cos;
    const double weight = stretch / ((1 + cos_w + stretch * stretch * (1 - cos_w)) * harmonics);
    const CosSin phase = cos_sin(chi);
    points_[k] = {w, chi, weight, phase};
    points_[harmonics + k] = {-w, -chi, weight, {phase.cos, -phase.sin}};
  }
}

int CycleGrid::harmonics_needed(Orbit orbit, double stretch) {
  return 2 + static_cast<int>(25 / analytic_width(orbit, stretch));
}

CycleGrid CycleGrid::fine(Orbit orbit) {
  const double stretch = quadrature_anomaly(Geodesic(orbit.p, orbit.e)).stretch;
  // The force's harmonics have a slow tail, which is longer than the geodesic's.
  return {stretch, 12 + harmonics_needed(orbit, stretch)};
}

Samples CycleGrid::rates(const Model* model, Orbit orbit) const {
  Samples rates(points_.size());
  const auto fill = [&](const auto& force_at) {
    for (int k = 0; k < harmonics(); ++k) {
      const OsculatingBasis basis(orbit, points_[k].phase);
      const Force force = force_at(points_[k].chi);
      const double dt = basis.dt_dchi;
      const auto diss = basis.rates(dt * force.dissipative.r, dt * force.dissipative.phi);
      const auto cons = basis.rates(dt * force.conservative.r, dt * force.conservative.phi);
      // Each part of the force has a parity in chi, which gives the mirrored point for free.
      for (const int side : {1, -1}) {
        rates[side > 0 ? k : harmonics() + k] = {
            dt, basis.dphi_dchi, diss.dp_dt + side * cons.dp_dt, diss.de_dt + side * cons.de_dt,
            cons.e_dchi0_dt + side * diss.e_dchi0_dt};
      }
    }
  };
  if (model == nullptr) {
    fill([](double /*chi*/) { return Force{}; });
  } else {
    fill(model->along(orbit));
  }
  return rates;
}

template <class Use>
void CycleGrid::for_each_wave(int k, const Use& use) const {
  const int count = harmonics();
  int angle = 0;
  for (int n = 1; n < count; ++n) {
    angle += 2 * k + 1;
    if (angle >= 4 * count) angle -= 4 * count;
    use(n, circle_[angle].cos, circle_[angle].sin);
  }
}

Quantities CycleGrid::mean(const Samples& samples) const {
  Quantities sum{};
  for (int k = 0; k < size(); ++k) {
    for (int i = 0; i < of::count; ++i) sum[i] += points_[k].weight * samples[k][i];
  }
  return sum;
}

Harmonics CycleGrid::expand(const Samples& samples) const {
  Harmonics series{Samples(harmonics()), Samples(harmonics())};
  const double share = 1.0 / harmonics();
  for (int k = 0; k < harmonics(); ++k) {
    Quantities even;
    Quantities odd;
    for (int i = 0; i < of::count; ++i) {
      even[i] = share * (samples[k][i] + samples[harmonics() + k][i]);
      odd[i] = share * (samples[k][i] - samples[harmonics() + k][i]);
      series.cosines[0][i] += even[i] / 2;
    }
    for_each_wave(k, [&](int n, double cosine, double sine) {
      for (int i = 0; i < of::count; ++i) series.cosines[n][i] += even[i] * cosine;
      for (int i = 0; i < of::count; ++i) series.sines[n][i] += odd[i] * sine;
    });
  }
  return series;
}

Integrals CycleGrid::integrate(Samples rates) const {
  for (int k = 0; k < size(); ++k) {
    for (double& rate : rates[k]) rate *= points_[k].weight * size();
  }
  Harmonics series = expand(rates);
  Integrals result{series.cosines[0], {std::move(series.cosines), std::move(series.sines)}};
  auto& [sines, cosines] = result.periodic;
  sines[0] = {};
  // The mean of cos(n w) over chi is the n-th power of that of cos(w).
  const double mean_cosine = (stretch_ - 1) / (stretch_ + 1);
  double power = 1;
  for (int n = 1; n < harmonics(); ++n) {
    power *= mean_cosine;
    const double inverse = 1.0 / n;
    for (int i = 0; i < of::count; ++i) {
      sines[n][i] *= inverse;
      cosines[n][i] *= -inverse;
      cosines[0][i] -= power * cosines[n][i];
    }
  }
  return result;
}

Samples CycleGrid::oscillations(const Integrals& integrals) const {
  const Harmonics& series = integrals.periodic;
  Samples values(points_.size());
  for (int k = 0; k < harmonics(); ++k) {
    Quantities even = series.cosines[0];
    Quantities odd = integrals.mean;
    for (double& value : odd) value *= points_[k].w - points_[k].chi;
    for_each_wave(k, [&](int n, double cosine, double sine) {
      for (int i = 0; i < of::count; ++i) even[i] += series.cosines[n][i] * cosine;
      for (int i = 0; i < of::count; ++i) odd[i] += series.sines[n][i] * sine;
    });
    for (int i = 0; i < of::count; ++i) {
      values[k][i] = even[i] + odd[i];
      values[harmonics() + k][i] = even[i] - odd[i];
    }
  }
  return values;
}

}  // namespace gsfdb::detail
