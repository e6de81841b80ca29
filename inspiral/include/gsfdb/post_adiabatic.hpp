// What the post-adiabatic model adds to a geodesic, and how well its phase is known.
// docs/post-adiabatic.md derives both. Every function is safe under threads.
#pragma once

#include <gsfdb/inspiral.hpp>
#include <gsfdb/model.hpp>

namespace gsfdb {

/// The conservative shifts, per unit nu = m1 m2 / (m1 + m2)^2, of the binary that has the radial
/// action and the periapsis advance of the geodesic (p, e). They do not depend on the gauge.
/// The total mass is 1, and energies and angular momenta are per unit reduced mass.
struct Binding {
  double delta_energy = 0;            ///< The binding energy is E - 1 + nu delta_energy.
  double delta_angular_momentum = 0;  ///< The angular momentum is L + nu delta_angular_momentum.
  double delta_ln_omega = 0;          ///< Both frequencies have the factor 1 + nu delta_ln_omega.
};

/// Throws std::domain_error for an orbit outside the model's domain, and std::runtime_error if the
/// database holds no redshift.
Binding binding(const Model& model, Orbit orbit);

/// The estimated error of the mean phi at the end of a post-adiabatic run, in radians: its change
/// when `second_order_shift` grows by 1. It is 0 for a circular orbit, and leaves out what the
/// model itself leaves out. It costs two runs, and throws as `evolve` does.
double phase_error(const Model& model, const InspiralSettings& settings);

}  // namespace gsfdb
