// How a force moves the osculating elements. Pound and Poisson (2008), arXiv:0708.3033.
#pragma once

#include <gsfdb/orbit.hpp>

namespace gsfdb {

/// Rates in Schwarzschild time, per unit mu/M. chi0 is the osculating orbit's periapsis phase.
struct OsculatingRates {
  double dp_dt = 0;
  double de_dt = 0;
  double e_dchi0_dt = 0;
};

/// The rates that `force` causes at the phase `chi` from periapsis. The force must be orthogonal
/// to the four-velocity, and the orbit bound and stable.
OsculatingRates osculating_rates(Orbit orbit, double chi, const ForceVector& force);

/// The adiabatic rates, per unit mu/M. `dlne_dt` is (de/dt)/e, which is finite at e = 0.
struct AveragedRates {
  double dp_dt = 0;
  double dlne_dt = 0;
};

}  // namespace gsfdb
