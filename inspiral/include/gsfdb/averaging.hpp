// The self-force averaged over the orbit, for your own integrator. G = c = M = 1.
// docs/inspirals.md defines the mean elements. Every function is safe under threads, and throws
// std::domain_error for an orbit outside the model's domain or a mass ratio outside [0, 1].
#pragma once

#include <gsfdb/inspiral.hpp>
#include <gsfdb/model.hpp>

namespace gsfdb {

/// The rates of the mean elements, in units of 1/M. They include the mass ratio, to its second
/// order in p and e and to its first in the two frequencies.
struct MeanRates {
  double dp_dt = 0;
  double dlne_dt = 0;  ///< (de/dt)/e, which is finite at e = 0.
  double dchi_dt = 0;
  double dphi_dt = 0;
};

/// The equations of the averaged model. The first call for a model builds a table.
MeanRates mean_rates(const Model& model, Orbit mean, double mass_ratio, bool distant_time = false);

/// From the osculating elements at one moment to the mean ones, and back. Both keep `t`.
InspiralPoint mean_elements(const Model& model, const InspiralPoint& osculating, double mass_ratio);
InspiralPoint osculating_elements(const Model& model, const InspiralPoint& mean, double mass_ratio);

/// rho(x) at x = 1/p, the self-force's share in the periapsis advance of a nearly circular orbit:
///   (Omega_r / Omega_phi)^2 = 1 - 6x + (mu/M) rho(x),   x = ((M + mu) Omega_phi)^(2/3).
/// It does not depend on the gauge. Barack, Damour and Sago (2010), arXiv:1008.0935.
double periapsis_advance(const Model& model, double p);

}  // namespace gsfdb
