#include "generator/windowed/near_static.hpp"

#include "generator/numerics/legendre.hpp"
#include "generator/numerics/quad.hpp"
#include "generator/windowed/green_function.hpp"

namespace gsfdb::generator {
namespace {

using DipoleField = std::vector<ModeState<double, even_fields>>;

DipoleField solve_in_quad(const Trajectory<Quad>& trajectory, int n, const FieldPoints& points,
                          double precision) {
  const Quad omega = trajectory.omega(1, n);
  // The sum over the source cancels as well, so the quadrature needs the extra digits too.
  precision = std::max(
      precision / dipole_amplification(trajectory.orbit(), static_cast<double>(omega)), 1e-33);
  const PhasedSamples<Quad> nodes(trajectory.samples(
      4 + std::abs(n) + static_cast<int>(-0.7 * std::log(precision) / trajectory.width())));
  std::vector<Quad> radii;
  for (const auto& x : points.samples()) radii.push_back(trajectory.geodesic().at(x.chi).r);

  GreenFunction<Quad, even_fields> green(1, 1, equatorial_harmonic(1, 1), trajectory.geodesic(),
                                         radii);
  DipoleField field;
  for (const auto& state :
       green.retarded(omega, n, nodes, Window::uniform(points.size(), nodes.size(), {0.5, 0.5}),
                      {precision, precision})) {
    auto& rounded = field.emplace_back();
    for (std::size_t i = 0; i < state.size(); ++i) {
      rounded[i] = {static_cast<double>(state[i].re), static_cast<double>(state[i].im)};
    }
  }
  return field;
}

}  // namespace

double dipole_amplification(Orbit orbit, double omega) {
  const double phase = omega * orbit.p / (1 + orbit.e);
  return std::max(1.0, 1e3 / (phase * phase));
}

DipoleField near_static_dipole(Orbit orbit, int n, const FieldPoints& points, double precision) {
  // Below this even quad precision runs short.
  constexpr double lowest_frequency = 1e-11;
  const auto shifted = [&](const Quad& shift) {
    return Trajectory(Geodesic<Quad>(orbit.p + shift, orbit.e));
  };
  const Trajectory<Quad> trajectory = shifted(0);
  const Quad omega = trajectory.omega(1, n);
  if (abs(omega) >= lowest_frequency) return solve_in_quad(trajectory, n, points, precision);

  // The mode is smooth across the resonance, so take the mean of two orbits some 1e-8 apart in p.
  const Quad trial = 1e-12;
  const Quad shift = 2 * lowest_frequency * trial / (shifted(trial).omega(1, n) - omega);
  DipoleField mean = solve_in_quad(shifted(shift), n, points, precision);
  const DipoleField other = solve_in_quad(shifted(-shift), n, points, precision);
  for (std::size_t j = 0; j < mean.size(); ++j) {
    for (std::size_t i = 0; i < mean[j].size(); ++i) mean[j][i] = (mean[j][i] + other[j][i]) * 0.5;
  }
  return mean;
}

}  // namespace gsfdb::generator
