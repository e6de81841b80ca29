// One orbit, computed directly: the generator's front door.
#pragma once

#include <optional>
#include <vector>

#include <gsfdb/invariants.hpp>
#include <gsfdb/orbit.hpp>

namespace gsfdb::generator {

/// The solvers refuse anything past these with std::domain_error.
namespace limits {
inline constexpr double gap_min = 1e-3;
inline constexpr double p_max = 1000;
inline constexpr double e_max = 0.9;
inline constexpr double tolerance_min = 1e-14;
inline constexpr double tolerance_max = 0.1;
inline constexpr int threads_max = 1024;
}  // namespace limits

/// Throws std::domain_error, with the value, its range and its units, for an orbit past the limits.
void require_solvable(Orbit orbit);
/// The same for a tolerance and a number of threads.
void require_valid_effort(double tolerance, int threads);

enum class Method { windowed, classic };

/// The quantity whose error decides when a solve stops.
enum class Goal { force, redshift };

struct ForceSettings {
  double tolerance = 1e-6;  ///< The error to aim for, in the goal.
  Method method = Method::windowed;
  int threads = 1;           ///< The result does not depend on it.
  bool with_fluxes = false;  ///< Also read the fluxes off the Lorenz-gauge amplitudes.
  /// The window's argument is window_rate (l + 2) ln(r'/r). At 0.2 a solve is up to 5% faster, and
  /// its round-off four to eight times as large; at 0.6 it needs more harmonics and nodes.
  double window_rate = 0.25;
  Goal goal = Goal::force;
};

struct ForceSolution {
  std::vector<Harmonic> harmonics;  ///< The uncorrected Lorenz-gauge force; at least four.
  double alpha = 0;
  /// The estimated force error. It exceeds the tolerance if that could not be met.
  double error = 0;
  /// The harmonics of each regularized scalar mode, from l' = 0.
  std::vector<std::vector<Harmonic>> modes;
  std::optional<Fluxes> fluxes;  ///< Present if `with_fluxes` was set.
  Redshift redshift;
};

ForceSolution solve_force(Orbit orbit, const ForceSettings& settings);

/// The part of the force that is due to the multipole l = m = 1 alone, with no regularization. It
/// holds nearly all of the force's kinks, at a small share of the cost. The tolerance and the error
/// are relative to the whole force. It has no redshift: off the particle it is pure gauge, so its
/// share of u1 is zero.
ForceSolution solve_dipole(Orbit orbit, double tolerance);

struct FluxSettings {
  double tolerance = 1e-10;  ///< The flux error to aim for.
  int threads = 1;           ///< The result does not depend on it.
};

/// The Regge-Wheeler-Zerilli fluxes. Their `error` exceeds the tolerance if that could not be met.
Fluxes solve_fluxes(Orbit orbit, const FluxSettings& settings);

/// The slopes of those fluxes in the small body's spin s = chi_2 m_2 / m_1, at a fixed virtual
/// geodesic. `eccentric_excess` is omega_r / e^2 times the slope of the flux of radial action.
/// Errors are relative to the slopes of the two totals, which are positive.
Fluxes solve_spin_fluxes(Orbit orbit, const FluxSettings& settings);

/// Rough costs on one thread, in a common unit near a second, for ordering work and for the
/// time left.
double force_cost(Orbit orbit, double tolerance);
double flux_cost(Orbit orbit, double tolerance);
double dipole_cost(Orbit orbit, double tolerance);

}  // namespace gsfdb::generator
