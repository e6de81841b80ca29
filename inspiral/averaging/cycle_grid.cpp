#include "inspiral/averaging/cycle_grid.hpp"

#include <cmath>
#include <numbers>

#include "numerics/simd.hpp"
#include "orbit/geodesic.hpp"
#include "orbit/osculating_basis.hpp"

namespace gsfdb::detail {
namespace {

/// What goes with a cosine, and what with a sine.
using Pair = simd::Vector<2>;
using Pairs = std::array<Pair, of::count>;

Pairs weighted_sum(const Pairs* terms, const CosSin* waves, int count, int stride) {
  Pairs sum{};
  for (int k = 0; k < count; ++k) {
    const Pair wave{waves[k * stride].cos, waves[k * stride].sin};
    for (int i = 0; i < of::count; ++i) sum[i] += wave * terms[k][i];
  }
  return sum;
}

}  // namespace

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

CycleGrid::CycleGrid(double stretch, int least_harmonics) : stretch_(stretch) {
  const int half = (least_harmonics + 1) / 2;
  const int harmonics = 2 * half;
  points_.resize(2 * harmonics);
  const double half_step = std::numbers::pi / size();
  std::vector<CosSin> circle(4 * harmonics);
  for (int k = 0; k < 4 * harmonics; ++k) circle[k] = cos_sin(k * half_step);
  waves_.resize(harmonics * half);
  for (int n = 0; n < harmonics; ++n) {
    for (int k = 0, angle = n; k < half; ++k, angle += 2 * n) {
      if (angle >= 4 * harmonics) angle -= 4 * harmonics;
      waves_[n * half + k] = circle[angle];
    }
  }
  for (int k = 0; k < harmonics; ++k) {
    const double w = (2 * k + 1) * half_step;
    const double chi = w + anomaly_lead(w, stretch);
    const double cos_w = circle[2 * k + 1].cos;
    const double weight = stretch / ((1 + cos_w + stretch * stretch * (1 - cos_w)) * harmonics);
    const CosSin phase = cos_sin(chi);
    points_[k] = {w, chi, weight, phase};
    points_[harmonics + k] = {-w, -chi, weight, {phase.cos, -phase.sin}};
  }
}

int CycleGrid::harmonics_needed(Orbit orbit, double stretch) {
  return 2 + static_cast<int>(25 / analytic_width(orbit, stretch));
}

CycleGrid CycleGrid::fine(Orbit orbit, double share) {
  const double stretch = quadrature_anomaly(Geodesic(orbit.p, orbit.e)).stretch;
  // The force's harmonics have a slow tail, which is longer than the geodesic's.
  return {stretch, static_cast<int>(share * (12 + harmonics_needed(orbit, stretch)))};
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

Quantities CycleGrid::mean(const Samples& samples) const {
  Quantities sum{};
  for (int k = 0; k < size(); ++k) {
    for (int i = 0; i < of::count; ++i) sum[i] += points_[k].weight * samples[k][i];
  }
  return sum;
}

// Both transforms work on a quarter of the cycle. From w to pi - w, cos(n w) takes the factor
// (-1)^n and sin(n w) the opposite one.
Harmonics CycleGrid::expand(const Samples& samples) const {
  const int count = harmonics();
  const int half = count / 2;
  const Pair flip{1, -1};
  std::vector<Pairs> folded(count);  // For the even n, then for the odd.
  for (int k = 0; k < half; ++k) {
    for (int i = 0; i < of::count; ++i) {
      const auto parts = [&](int j) { return samples[j][i] + flip * samples[count + j][i]; };
      const Pair mirrored = flip * parts(count - 1 - k);
      folded[k][i] = parts(k) + mirrored;
      folded[half + k][i] = parts(k) - mirrored;
    }
  }
  Harmonics series{Samples(count), Samples(count)};
  for (int n = 0; n < count; ++n) {
    const Pairs sum = weighted_sum(&folded[n % 2 * half], &waves_[n * half], half, 1);
    const double share = (n == 0 ? 0.5 : 1.0) / count;
    for (int i = 0; i < of::count; ++i) {
      series.cosines[n][i] = share * sum[i][0];
      series.sines[n][i] = share * sum[i][1];
    }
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
  const int count = harmonics();
  const int half = count / 2;
  std::vector<Pairs> terms(count);  // The even n, then the odd.
  for (int n = 0; n < count; ++n) {
    for (int i = 0; i < of::count; ++i) {
      terms[n % 2 * half + n / 2][i] =
          Pair{integrals.periodic.cosines[n][i], integrals.periodic.sines[n][i]};
    }
  }
  Samples values(points_.size());
  const auto store = [&](int k, int i, Pair parts) {
    const double odd = parts[1] + integrals.mean[i] * (points_[k].w - points_[k].chi);
    values[k][i] = parts[0] + odd;
    values[count + k][i] = parts[0] - odd;
  };
  for (int k = 0; k < half; ++k) {
    const Pairs even_n = weighted_sum(terms.data(), &waves_[k], half, count);
    const Pairs odd_n = weighted_sum(&terms[half], &waves_[half + k], half, count);
    for (int i = 0; i < of::count; ++i) {
      store(k, i, even_n[i] + odd_n[i]);
      store(count - 1 - k, i, Pair{1, -1} * (even_n[i] - odd_n[i]));
    }
  }
  return values;
}

}  // namespace gsfdb::detail
