// What the solvers accept, and roughly what it costs.
#include <fmt/format.h>

#include <cmath>
#include <stdexcept>

#include "generator/solve.hpp"
#include "orbit/geodesic.hpp"

namespace gsfdb::generator {
namespace {

/// How many harmonics of the radial frequency one unit of m spreads over.
double harmonic_spread(Orbit orbit) {
  const Geodesic geodesic(orbit.p, orbit.e);
  const auto periapsis = geodesic.at(0.0);
  const OrbitConstants constants = orbit_constants(orbit);
  return orbit.e * periapsis.u_phi / (periapsis.u_t * constants.omega_r);
}

}  // namespace

void require_solvable(Orbit orbit) {
  require_bound_and_stable(orbit);
  if (orbit.e > limits::e_max) {
    throw std::domain_error(
        fmt::format("e = {} is outside the solver's range [0, {}]", orbit.e, limits::e_max));
  }
  // The slack admits the edge as a user would type it.
  if (gap(orbit) < limits::gap_min - 1e-14 || orbit.p > limits::p_max) {
    throw std::domain_error(fmt::format(
        "p = {} is outside the solver's range [{:.15g}, {}] at e = {} (p is in units of M)",
        orbit.p, 6 + 2 * orbit.e + limits::gap_min, limits::p_max, orbit.e));
  }
}

void require_valid_effort(double tolerance, int threads) {
  if (!(limits::tolerance_min <= tolerance && tolerance <= limits::tolerance_max)) {
    throw std::domain_error(fmt::format("the tolerance {} is outside [{}, {}]", tolerance,
                                        limits::tolerance_min, limits::tolerance_max));
  }
  if (threads < 1 || threads > limits::threads_max) {
    throw std::domain_error(
        fmt::format("{} threads is outside [1, {}]", threads, limits::threads_max));
  }
}

// Fits to measured times.
double force_cost(Orbit orbit, double tolerance) {
  return 0.13 * std::pow(1 + harmonic_spread(orbit), 1.5) * (0.1 + std::pow(7 / orbit.p, 1.2)) *
         std::pow(1e-6 / tolerance, 0.2);
}

double flux_cost(Orbit orbit, double tolerance) {
  return force_cost(orbit, 1e-6) / 7 * std::pow(std::log(tolerance) / std::log(1e-11), 2.5);
}

double dipole_cost(Orbit orbit, double tolerance) {
  return 0.02 + force_cost(orbit, tolerance) / 90;
}

}  // namespace gsfdb::generator
