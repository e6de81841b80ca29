// The mean rates of the models, for your own integrator. G = c = M = 1.
// docs/averaging.md defines the mean elements. Every function is safe under threads, and throws
// std::domain_error for an orbit outside the model's domain or a mass ratio outside [0, 1].
#pragma once

#include <optional>
#include <vector>

#include <gsfdb/inspiral.hpp>
#include <gsfdb/model.hpp>

namespace gsfdb {

/// The equations of the averaged model. The first call for a model builds a table.
MeanRates mean_rates(const Model& model, Orbit mean, double mass_ratio, bool distant_time = false);

/// The equations of any model with mean elements. Of the settings it reads `mass_ratio`, `model`,
/// `distant_time`, `secondary_spin`, `second_order_shift` and `extra_rates`.
MeanRates mean_rates(const Model& model, Orbit mean, const InspiralSettings& settings);

/// The warning that a run of these equations would give on reaching this orbit, if any. Errors that
/// add up are counted over the settings' `duration`, or without one over the orbit's lifetime.
std::optional<InspiralWarning> validity_warning(const Model& model, Orbit mean,
                                                const InspiralSettings& settings);

/// Starts for the model of these settings, which are moved onto an edge that they miss by
/// round-off. They are the geodesics of <gsfdb/find_orbit.hpp>, but in the post-adiabatic model.
/// There E and L include the shifts of `Binding` and of the spin, and the frequencies are its mean
/// rates.
Orbit orbit_with_constants(const Model& model, const InspiralSettings& settings, double energy,
                           double angular_momentum);
std::vector<Orbit> orbits_with_frequencies(const Model& model, const InspiralSettings& settings,
                                           double omega_r, double omega_phi);

/// In the averaged model: from the osculating elements at one moment to the mean ones, and back.
/// Both keep `t`.
InspiralPoint mean_elements(const Model& model, const InspiralPoint& osculating, double mass_ratio);
InspiralPoint osculating_elements(const Model& model, const InspiralPoint& mean, double mass_ratio);

/// rho(x) at x = 1/p, the self-force's share in the periapsis advance of a nearly circular orbit:
///   (Omega_r / Omega_phi)^2 = 1 - 6x + (mu/M) rho(x),   x = ((M + mu) Omega_phi)^(2/3).
/// It does not depend on the gauge. Barack, Damour and Sago (2010), arXiv:1008.0935.
double periapsis_advance(const Model& model, double p);

}  // namespace gsfdb
