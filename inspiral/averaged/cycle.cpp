#include "inspiral/averaged/cycle.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <optional>

#include "orbit/cos_sin.hpp"
#include "orbit/geodesic.hpp"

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
    const auto at = Anomaly<double>{stretch}.at(w);
    points_.push_back(
        {w, w + anomaly_lead(w, stretch), at.cos_half_chi, at.sin_half_chi, at.dchi_dw});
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
  const Geodesic geodesic(orbit.p, orbit.e);
  std::vector<Parts> rates(points_.size());
  for (int k = 0; k < size(); ++k) {
    const auto motion = geodesic.at(points_[k].cos_half_chi, points_[k].sin_half_chi);
    rates[k][part::t] = motion.dt_dchi;
    rates[k][part::phi] = motion.dphi_dchi;
  }
  if (model == nullptr) return rates;

  const OrbitForce along = model->along(orbit);
  for (int k = 0; k < size(); ++k) {
    const Force force = along(points_[k].chi);
    const OsculatingRates cons = osculating_rates(orbit, points_[k].chi, force.conservative);
    const OsculatingRates diss = osculating_rates(orbit, points_[k].chi, force.dissipative);
    Parts& at = rates[k];
    at[part::p_diss] = at[part::t] * diss.dp_dt;
    at[part::e_diss] = at[part::t] * diss.de_dt;
    at[part::turn_diss] = at[part::t] * diss.e_dchi0_dt;
    at[part::p_cons] = at[part::t] * cons.dp_dt;
    at[part::e_cons] = at[part::t] * cons.de_dt;
    at[part::turn_cons] = at[part::t] * cons.e_dchi0_dt;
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
