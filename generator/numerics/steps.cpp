#include "generator/numerics/steps.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace gsfdb::generator {
namespace {

/// An upper estimate of how fast the solutions vary, in units of 1/M.
double wavenumber(const ModeScales& mode, double r, double from_horizon) {
  const double radial = mode.omega * r / from_horizon;
  return std::sqrt(radial * radial + (mode.l + 2) * (mode.l + 2) / (r * from_horizon));
}

/// A step of `reach` e-folds each way loses e^(2 reach) to cancellation. Below the least, the steps
/// gain no digits; above the most, the longer series cost the nodes more than the steps save.
constexpr double least_reach = 2.5;
constexpr double most_reach = 3.5;

/// Half the longest step that ends at `right`.
double half_step(const ModeScales& mode, double right, double reach) {
  // Waves do not grow, so they lose only what the terms of their series do.
  constexpr double wave_allowance = 1.3;
  // The series converges as far as the horizon, so its terms fall fourfold or more.
  constexpr double horizon_share = 0.2;
  const ModeScales slowed{mode.l, mode.separation, mode.omega / wave_allowance};
  const double half =
      std::min(horizon_share * (right - 2), reach / wavenumber(slowed, right, right - 2));
  return std::min(half, reach / wavenumber(slowed, right - half, right - half - 2));
}

}  // namespace

void plan_steps_between(const ModeScales& mode, double inner, double outer, double precision,
                        std::vector<Step>& steps) {
  const double reach = std::clamp(std::log(precision / std::numeric_limits<double>::epsilon()) / 2,
                                  least_reach, most_reach);
  steps.clear();
  for (double right = outer; right > inner; right = steps.back().left) {
    steps.push_back({right - 2 * half_step(mode, right, reach), right});
  }
  std::reverse(steps.begin(), steps.end());
  // The last step went too far. All give way alike, in ln(r - 2).
  const double squeeze =
      std::log((inner - 2) / (outer - 2)) / std::log((steps[0].left - 2) / (outer - 2));
  steps[0].left = inner;
  for (std::size_t k = 1; k < steps.size(); ++k) {
    steps[k - 1].right = steps[k].left =
        2 + (outer - 2) * std::pow((steps[k].left - 2) / (outer - 2), squeeze);
  }
}

bool plan_real_steps(const ModeScales& mode, double periapsis, double outermost, double precision,
                     std::vector<Step>& steps) {
  constexpr double horizon_series_radius = 2.4;
  steps.clear();
  double right = outermost;
  double fading = 1;
  while (right > horizon_series_radius && fading > precision) {
    const double half = half_step(mode, right, least_reach);
    const double left = right - 2 * half;
    steps.push_back({left, right, fading});
    if (right <= periapsis) {
      const double r = right - half;
      const double radial = mode.omega * r / (r - 2);
      const double barrier = mode.separation * mode.separation / (r * (r - 2)) - radial * radial;
      fading *= std::exp(-4 * half * std::sqrt(std::max(barrier, 0.0)));
    }
    right = left;
  }
  std::reverse(steps.begin(), steps.end());
  return right <= horizon_series_radius;
}

std::complex<double> OutgoingPath::decay_rate(std::complex<double> r) const {
  const std::complex<double> ratio = mode_.separation * std::conj(r) / std::norm(r);
  const std::complex<double> rate = std::sqrt(ratio * ratio - mode_.omega * mode_.omega);
  return {rate.real(), -std::abs(rate.imag())};
}

void OutgoingPath::advance() {
  // The wanted solutions grow along the way back, so long steps lose nothing to cancellation.
  constexpr double reach = 4;
  const double from_horizon = std::sqrt(std::norm(r_ - 2.0));
  const double length = std::min(0.4 * from_horizon,
                                 reach / wavenumber(mode_, std::sqrt(std::norm(r_)), from_horizon));
  const bool near_zone = r_.imag() == 0 && std::abs(mode_.omega) * r_.real() < mode_.separation;
  const std::complex<double> step = near_zone ? length : std::complex<double>(0, length);
  fading_ *= std::exp(-2 * (decay_rate(r_ + step / 2.0) * step).real());
  r_ += step;
}

std::complex<double> OutgoingPath::slope() const {
  const std::complex<double> rate = decay_rate(r_);
  return -(mode_.omega < 0 ? std::conj(rate) : rate);
}

}  // namespace gsfdb::generator
