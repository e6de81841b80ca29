#include "inspiral/averaged/cycle.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "orbit/geodesic.hpp"
#include "orbit/osculating_basis.hpp"

namespace gsfdb::detail {

Parts Primitives::at(double w) const {
  Parts sum{};
  for (std::size_t n = harmonics.size(); n-- > 0;) {
    const auto [cosine, sine] = cos_sin(static_cast<double>(n) * w);
    for (int i = 0; i < part::count; ++i) {
      sum[i] += harmonics[n][i] * (i < part::first_odd ? sine : cosine);
    }
  }
  return sum;
}

double anomaly_lead(double w, double stretch) {
  const auto [cosine, sine] = cos_sin(w);
  return 2 * std::atan((stretch - 1) * sine / (1 + cosine + stretch * (1 - cosine)));
}

CycleGrid::CycleGrid(double stretch, int size) : stretch_(stretch) {
  const double half_step = std::numbers::pi / (2 * size);
  circle_.reserve(4 * size);
  for (int k = 0; k < 4 * size; ++k) {
    const auto [cosine, sine] = cos_sin(k * half_step);
    circle_.push_back({cosine, sine});
  }
  points_.reserve(size);
  for (int k = 0; k < size; ++k) {
    const double w = (2 * k + 1) * half_step;
    const double chi = w + anomaly_lead(w, stretch);
    const double cos_w = circle_[2 * k + 1][0];
    const double dchi_dw = 2 * stretch / (1 + cos_w + stretch * stretch * (1 - cos_w));
    points_.push_back({w, chi, dchi_dw, cos_sin(chi)});
  }
}

int CycleGrid::points_needed(Orbit orbit, double stretch) {
  return 2 + static_cast<int>(25 / analytic_width(orbit, stretch));
}

CycleGrid CycleGrid::fine(Orbit orbit) {
  const double stretch = quadrature_anomaly(Geodesic(orbit.p, orbit.e)).stretch;
  // The force's harmonics have a slow tail, which is longer than the geodesic's.
  return {stretch, 12 + points_needed(orbit, stretch)};
}

std::vector<Parts> CycleGrid::rates(const Model* model, Orbit orbit) const {
  std::vector<Parts> rates(points_.size());
  const auto fill = [&](const auto& force_at) {
    for (int k = 0; k < size(); ++k) {
      const OsculatingBasis basis(orbit, points_[k].phase);
      const Force force = force_at(points_[k].chi);
      const double dt = basis.dt_dchi;
      const auto diss = basis.rates(dt * force.dissipative.r, dt * force.dissipative.phi);
      const auto cons = basis.rates(dt * force.conservative.r, dt * force.conservative.phi);
      rates[k] = {dt,         basis.dphi_dchi, diss.dp_dt,     diss.de_dt, cons.e_dchi0_dt,
                  cons.dp_dt, cons.de_dt,      diss.e_dchi0_dt};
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
void CycleGrid::for_each_wave(int k, bool cosine_if_even, const Use& use) const {
  int angle = 0;
  for (int n = 1; n < size(); ++n) {
    angle += 2 * k + 1;
    if (angle >= 4 * size()) angle -= 4 * size();
    const double even = circle_[angle][cosine_if_even ? 0 : 1];
    const double odd = circle_[angle][cosine_if_even ? 1 : 0];
    static_assert(part::first_odd == 5);
    use(n, Parts{even, even, even, even, even, odd, odd, odd});
  }
}

Primitives CycleGrid::primitives(const std::vector<Parts>& rates) const {
  Primitives result{.harmonics = std::vector<Parts>(points_.size())};
  for (int k = 0; k < size(); ++k) {
    Parts share = rates[k];
    for (double& value : share) value *= weight(k);
    for (int i = 0; i < part::first_odd; ++i) result.mean[i] += share[i];
    for_each_wave(k, true, [&](int n, const Parts& waves) {
      for (int i = 0; i < part::count; ++i) result.harmonics[n][i] += share[i] * waves[i];
    });
  }
  // The mean of cos(n w) over chi is the n-th power of that of cos(w).
  const double mean_cosine = (stretch_ - 1) / (stretch_ + 1);
  double power = 1;
  for (int n = 1; n < size(); ++n) {
    Parts& harmonic = result.harmonics[n];
    power *= mean_cosine;
    for (int i = 0; i < part::first_odd; ++i) harmonic[i] *= 2.0 / n;
    for (int i = part::first_odd; i < part::count; ++i) {
      harmonic[i] *= -2.0 / n;
      result.harmonics[0][i] -= power * harmonic[i];
    }
  }
  return result;
}

Parts CycleGrid::oscillation(const Primitives& primitives, int k) const {
  Parts sum = primitives.harmonics[0];
  for (int i = 0; i < part::first_odd; ++i) {
    sum[i] = primitives.mean[i] * (points_[k].w - points_[k].chi);
  }
  for_each_wave(k, false, [&](int n, const Parts& waves) {
    for (int i = 0; i < part::count; ++i) sum[i] += primitives.harmonics[n][i] * waves[i];
  });
  return sum;
}

Primitives oscillations(const Model* model, Orbit mean, double mass_ratio, const CycleGrid& grid) {
  Primitives series = grid.primitives(grid.rates(model, mean));
  for (Parts& harmonic : series.harmonics) {
    harmonic[part::t] /= series.mean[part::t];
    for (int i = part::phi; i < part::count; ++i) harmonic[i] -= series.mean[i] * harmonic[part::t];
    for (int i = part::p_diss; i < part::count; ++i) harmonic[i] *= mass_ratio;
  }
  return series;
}

}  // namespace gsfdb::detail
