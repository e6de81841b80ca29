// Circular inspirals between two frequencies, which can be compared whatever the gauge.
#pragma once

#include <array>
#include <cmath>

#include <gsfdb/averaging.hpp>

#include "numerics/bracketed_root.hpp"
#include "tests/inspiral/shipped.hpp"

namespace gsfdb::testing {

/// Between (m1 + m2) Omega = r^(-3/2) at two r. The time is in units of the total mass.
struct PublishedStretch {
  double nu, r_start, r_end;
  double t, phi;
  double spin_phase;  ///< The further phi per unit chi_2.
};

/// Our evaluation of the model 1PAT1 (Wardell and others, arXiv:2112.12265) on the data published
/// with WaSABI, and of the spin fluxes of Akcay and others (arXiv:1912.09461).
inline constexpr std::array<PublishedStretch, 3> published_stretches{{
    {1e-5, 10, 6.5, 8983688.544, 349027.914, 2.1902},
    {1e-4, 10, 6.5, 898491.571, 34908.058, 2.1902},
    {1e-4, 20, 7, 27484761.296, 444740.069, 7.9308},
}};

/// The time and the phase that the model of these settings takes over the stretch.
inline InspiralPoint circular_change(const PublishedStretch& stretch, InspiralSettings settings) {
  const double root = std::sqrt(1 - 4 * stretch.nu);
  const double q = 4 * stretch.nu / ((1 + root) * (1 + root));
  settings.mass_ratio = q;
  settings.distant_time = true;
  settings.elements = InspiralElements::mean;
  const auto to_edge = [&](double r) {
    const auto excess = [&](double p) {
      return (1 + q) * mean_rates(shipped(), {p, 0}, settings).dphi_dt * std::pow(r, 1.5) - 1;
    };
    settings.start = {bracketed_root(excess, r - 0.1, r + 0.1), 0};
    return evolve(shipped(), settings).last;
  };
  const InspiralPoint whole = to_edge(stretch.r_start);
  const InspiralPoint rest = to_edge(stretch.r_end);
  return {.t = (whole.t - rest.t) / (1 + q), .phi = whole.phi - rest.phi};
}

}  // namespace gsfdb::testing
