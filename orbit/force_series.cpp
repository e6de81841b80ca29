#include "orbit/force_series.hpp"

#include <algorithm>
#include <array>
#include <complex>
#include <numbers>

#include "numerics/worst.hpp"
#include "orbit/force_basis.hpp"
#include "orbit/geodesic.hpp"
#include "orbit/secular.hpp"

namespace gsfdb {
namespace {

using std::numbers::pi;

std::array<double, 4> measured_parts(const Force& force) {
  return {force.conservative.t, force.dissipative.t, force.conservative.r, force.dissipative.r};
}

}  // namespace

Force force_from_harmonics(Orbit orbit, std::span<const Harmonic> harmonics, double chi) {
  const std::complex<double> turn = std::polar(1.0, chi);
  std::complex<double> phase = 1;
  Harmonic sum;
  for (const Harmonic& harmonic : harmonics) {
    sum.radial_cons += harmonic.radial_cons * phase.real();
    sum.radial_diss += harmonic.radial_diss * phase.imag();
    sum.torque_cons += harmonic.torque_cons * phase.imag();
    sum.torque_diss += harmonic.torque_diss * phase.real();
    phase *= turn;
  }
  const auto frame = force_frame(Geodesic(orbit.p, orbit.e));
  return assemble_force(frame.at(turn.real(), turn.imag()), sum, 0);
}

double force_error(Orbit orbit, std::span<const Harmonic> trial, std::span<const Harmonic> truth) {
  const int intervals = 32 + 2 * static_cast<int>(std::max(trial.size(), truth.size()));
  std::array<double, 4> error{};
  std::array<double, 4> size{};
  for (int k = 0; k <= intervals; ++k) {
    const double chi = pi * k / intervals;
    const auto tried = measured_parts(force_from_harmonics(orbit, trial, chi));
    const auto right = measured_parts(force_from_harmonics(orbit, truth, chi));
    for (int part = 0; part < 4; ++part) {
      error[part] = worst_of(error[part], std::abs(tried[part] - right[part]));
      size[part] = worst_of(size[part], std::abs(right[part]));
    }
  }
  double worst = 0;
  for (int part = 0; part < 4; ++part) {
    if (size[part] != 0 || std::isnan(error[part]))
      worst = worst_of(worst, error[part] / size[part]);
  }
  return worst;
}

double flux_error(const Fluxes& trial, const Fluxes& truth) {
  return worst_of(std::abs(trial.energy / truth.energy - 1),
                  std::abs(trial.angular_momentum / truth.angular_momentum - 1));
}

Dissipation mean_dissipation(Orbit orbit, std::span<const Harmonic> harmonics) {
  // dE/dchi and dL/dchi are trigonometric polynomials, so this rule is exact.
  const int points = static_cast<int>(harmonics.size()) + 4;
  const Geodesic geodesic(orbit.p, orbit.e);
  const double weight = orbit_constants(orbit).omega_r / points;
  Dissipation mean;
  for (int k = 0; k < points; ++k) {
    const double chi = pi * (k + 0.5) / points;
    const auto x = geodesic.at(chi);
    const ForceVector force = force_from_harmonics(orbit, harmonics, chi).dissipative;
    mean.work -= weight * x.f * force.t * x.dtau_dchi;
    mean.torque -= weight * x.r * x.r * force.phi * x.dtau_dchi;
  }
  return mean;
}

void impose_fluxes(Orbit orbit, const Fluxes& fluxes, std::span<Harmonic> harmonics) {
  const SecularChange<double> change = secular_change(orbit, fluxes);
  harmonics[0].torque_diss = change.torque;
  harmonics[1].radial_diss = balancing_radial_sine(
      force_frame(Geodesic(orbit.p, orbit.e)), change.excess,
      {harmonics[1].torque_diss, harmonics[2].torque_diss, harmonics[3].torque_diss});
}

}  // namespace gsfdb
