#include "generator/classic/classic.hpp"

#include <fmt/format.h>

#include <optional>
#include <stdexcept>

#include "generator/classic/multipole.hpp"
#include "generator/classic/near_static.hpp"
#include "generator/classic/side_difference.hpp"
#include "generator/lorenz/mode_sum.hpp"

namespace gsfdb::generator {
namespace {

/// Checks every m that the sum over l is likely to reach.
void require_off_resonance(const Trajectory<double>& trajectory) {
  constexpr int highest_m = 45;
  const Orbit orbit = trajectory.orbit();
  for (int m = 1; m <= highest_m && orbit.e > 0; ++m) {
    const double omega = std::abs(std::remainder(m * trajectory.omega_phi(), trajectory.omega_r()));
    if (omega >= classic::lowest_frequency) continue;
    throw std::domain_error(fmt::format(
        "p = {}, e = {} is too near a resonance for the classic method: a mode with m = {} has "
        "|M omega| = {:.1e}, below {}; the windowed method has no such limit",
        orbit.p, orbit.e, m, omega, classic::lowest_frequency));
  }
}

}  // namespace

ForceSolution solve_classic(Orbit orbit, const ForceSettings& settings) {
  SourceQuadrature quadrature(orbit);
  require_off_resonance(quadrature.trajectory());
  std::optional<classic::SideDifference> sides;
  return sum_modes(quadrature.trajectory(), settings,
                   [&](const FieldPoints& points, std::span<const MultipoleIndex> indices) {
                     const int l = indices.front().l;
                     if (l == ScalarProjection::reach) sides.emplace(points, force_scales(orbit));
                     std::vector<Multipole> means;
                     std::vector<Multipole> differences;
                     for (classic::TwoSidedMultipole& multipole : parallel_map(
                              static_cast<int>(indices.size()), settings.threads, [&](int i) {
                                auto result = classic::solve_multipole(
                                    quadrature, points, indices[i].l, indices[i].m, settings);
                                result.mean.index = result.difference.index = indices[i];
                                return result;
                              })) {
                       means.push_back(std::move(multipole.mean));
                       differences.push_back(std::move(multipole.difference));
                     }
                     means[0].error += sides->add(l, differences);
                     return means;
                   });
}

}  // namespace gsfdb::generator
