#include "generator/windowed/near_static.hpp"

#include "generator/lorenz/scales.hpp"
#include "generator/numerics/legendre.hpp"
#include "generator/numerics/quad.hpp"
#include "generator/windowed/green_function.hpp"

namespace gsfdb::generator {
namespace {

using DipoleField = std::vector<ModeState<double, even_fields>>;

template <class Real>
DipoleField solve_in(const Geodesic<Real>& geodesic, int n, const FieldPoints& points,
                     double error) {
  const Trajectory<Real> trajectory(geodesic);
  const Real omega = trajectory.omega(1, n);
  // The sum over the source cancels as well, so the quadrature needs the extra digits too. The
  // amplification is only a fit, and more digits cost only a few more terms.
  constexpr double safety = 1e-3;
  const double precision = std::max(
      safety * error / dipole_amplification(trajectory.orbit(), static_cast<double>(omega)),
      static_cast<double>(std::numeric_limits<Real>::epsilon()));
  // The midpoint rule needs digits / (2 width) nodes, and the powers of r in the source some more.
  constexpr double nodes_per_digit = 0.7;
  const PhasedSamples<Real> nodes(trajectory.samples(
      4 + 2 * std::abs(n) +
      static_cast<int>(-nodes_per_digit * std::log(precision) / trajectory.width())));
  std::vector<Real> radii;
  for (const auto& x : points.samples()) radii.push_back(geodesic.at(x.chi).r);

  const WaveEquation<even_fields> equation = lorenz_equation<even_fields>(1);
  const auto boundaries = BoundarySolver<Real, even_fields>(equation)(
      omega, static_cast<double>(geodesic.periapsis()), static_cast<double>(geodesic.apoapsis()),
      {precision, 1e-2 * precision});
  GreenFunction<Real, even_fields> green(equation, 1, equatorial_harmonic(1, 1), geodesic, radii);
  const std::vector<double> whole(nodes.size(), 1);
  const Window window = Window::uniform(points.size(), nodes.size(), {0.5, 0.5});
  DipoleField field;
  for (const auto& state : green.respond(omega, {n, nodes, whole, window}, boundaries, precision)) {
    auto& rounded = field.emplace_back();
    for (std::size_t i = 0; i < state.size(); ++i) {
      rounded[i] = {static_cast<double>(state[i].re), static_cast<double>(state[i].im)};
    }
  }
  return field;
}

}  // namespace

DipoleField near_static_dipole(Orbit orbit, int n, const FieldPoints& points, double error) {
  const OrbitConstants constants = orbit_constants(orbit);
  const double amplification =
      dipole_amplification(orbit, constants.omega_phi + n * constants.omega_r);
  if (amplification * static_cast<double>(std::numeric_limits<Extended>::epsilon()) < error) {
    return solve_in(Geodesic<Extended>(orbit.p, orbit.e), n, points, error);
  }

  // Below this even quad precision runs short.
  constexpr double lowest_frequency = 1e-11;
  const auto shifted = [&](const Quad& shift) { return Geodesic<Quad>(orbit.p + shift, orbit.e); };
  const Quad omega = Trajectory(shifted(0)).omega(1, n);
  if (abs(omega) >= lowest_frequency) return solve_in(shifted(0), n, points, error);

  // The mode is smooth across the resonance, so take the mean of two orbits some 1e-8 apart in p.
  const Quad trial = 1e-12;
  const Quad shift =
      2 * lowest_frequency * trial / (Trajectory(shifted(trial)).omega(1, n) - omega);
  DipoleField mean = solve_in(shifted(shift), n, points, error);
  const DipoleField other = solve_in(shifted(-shift), n, points, error);
  for (std::size_t j = 0; j < mean.size(); ++j) {
    for (std::size_t i = 0; i < mean[j].size(); ++i) mean[j][i] = (mean[j][i] + other[j][i]) * 0.5;
  }
  return mean;
}

}  // namespace gsfdb::generator
