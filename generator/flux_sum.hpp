// Adds up fluxes mode by mode. Osburn et al. (2014), arXiv:1409.4419, Sec. V B.
#pragma once

#include <array>
#include <numbers>

#include <gsfdb/orbit.hpp>

namespace gsfdb::generator {

inline constexpr std::array flux_members{
    &Fluxes::energy,          &Fluxes::angular_momentum,
    &Fluxes::energy_infinity, &Fluxes::angular_momentum_infinity,
    &Fluxes::energy_horizon,  &Fluxes::angular_momentum_horizon,
    &Fluxes::eccentric_excess};

/// sum += weight term, in everything but the error.
inline void add_fluxes(Fluxes& sum, const Fluxes& term, double weight = 1) {
  for (const auto member : flux_members) sum.*member += weight * term.*member;
}

struct RadiatingMode {
  int l = 0;
  int m = 0;
  double omega = 0;
  /// n omega_r / e^2, or zero on a circular orbit.
  double excess_frequency = 0;
};

/// The fluxes of one mode, from omega |C|^2 of its master function at infinity and at the horizon.
/// One term of Eq. (5.2).
inline Fluxes mode_fluxes(const RadiatingMode& mode, double at_infinity, double at_horizon) {
  const double l = mode.l;
  const double norm = (l + 2) * (l + 1) * l * (l - 1) / (64 * std::numbers::pi);
  const double out = norm * at_infinity;
  const double down = norm * at_horizon;
  return {.energy = mode.omega * (out + down),
          .angular_momentum = mode.m * (out + down),
          .energy_infinity = mode.omega * out,
          .angular_momentum_infinity = mode.m * out,
          .energy_horizon = mode.omega * down,
          .angular_momentum_horizon = mode.m * down,
          .eccentric_excess = mode.excess_frequency * (out + down)};
}

}  // namespace gsfdb::generator
