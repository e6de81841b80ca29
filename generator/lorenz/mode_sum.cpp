#include "generator/lorenz/mode_sum.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "generator/flux_sum.hpp"
#include "generator/lorenz/projection.hpp"
#include "generator/lorenz/regularization.hpp"
#include "generator/lorenz/tail.hpp"
#include "generator/numerics/parallel.hpp"

namespace gsfdb::generator {
namespace {

constexpr int reach = ScalarProjection::reach;
constexpr int highest_l = 45;
constexpr int most_field_points = 200;

/// The scalar modes that the tensor multipoles so far have fed.
class ScalarModes {
 public:
  explicit ScalarModes(const FieldPoints& points) : points_(points) {
    for (const auto& x : points.samples()) singular_.emplace_back(x);
  }

  void add(int l, const std::vector<Multipole>& multipoles, int threads) {
    while (static_cast<int>(modes_.size()) <= l + reach) open_mode();
    const auto projected = parallel_map(l + 1, threads, [&](int m) {
      const ScalarProjection project(l, m);
      std::vector<std::array<ScalarProjection::Shares, 2>> shares;
      shares.reserve(points_.size());
      for (int j = 0; j < points_.size(); ++j) {
        shares.push_back({project(points_.samples()[j], multipoles[m].conservative[j]),
                          project(points_.samples()[j], multipoles[m].dissipative[j])});
      }
      return shares;
    });
    for (const auto& shares : projected) {
      for (int k = std::max(0, reach - l); k <= 2 * reach; ++k) {
        for (int j = 0; j < points_.size(); ++j) {
          auto& force = modes_[l - reach + k][j];
          force[r_cons] += shares[j][0][k].r;
          force[t_diss] += shares[j][1][k].t;
          // On a circular orbit the other two parts are round-off alone.
          if (points_.samples()[j].u_r == 0) continue;
          force[t_cons] += shares[j][0][k].t;
          force[r_diss] += shares[j][1][k].r;
        }
      }
    }
    complete_ = std::max(0, l - reach + 1);
  }

  /// The modes that no higher tensor multipole feeds.
  std::span<const SampledForce> complete() const { return std::span(modes_).first(complete_); }

 private:
  void open_mode() {
    const int scalar_l = static_cast<int>(modes_.size());
    SampledForce& mode = modes_.emplace_back();
    for (const SingularForce& singular : singular_) {
      const RadialPlaneForce force = singular.mode(scalar_l);
      mode.push_back({-force.t, 0, -force.r, 0});
    }
  }

  const FieldPoints& points_;
  std::vector<SingularForce> singular_;
  std::vector<SampledForce> modes_;
  int complete_ = 0;
};

/// Drops the harmonics that the tolerance does not need. Returns the error of the rest.
double shorten(std::vector<Harmonic>& harmonics, const FieldPoints& points,
               const SampledForce& force, double tolerance) {
  const double allowed = std::max(tolerance, 2 * points.mismatch(harmonics, force));
  std::size_t too_few = 3;
  while (harmonics.size() - too_few > 1) {
    const std::size_t count = (too_few + harmonics.size()) / 2;
    const std::vector<Harmonic> shorter(harmonics.begin(), harmonics.begin() + count);
    if (points.mismatch(shorter, force) <= allowed) {
      harmonics = shorter;
    } else {
      too_few = count;
    }
  }
  return points.mismatch(harmonics, force);
}

/// Nothing if `may_refuse` and the field points prove too few.
std::optional<ForceSolution> sum_at_points(const FieldPoints& points, const ForceSettings& settings,
                                           const MultipoleSolver& solver, bool may_refuse) {
  // After this many multipoles with no gain, round-off has taken over.
  constexpr int patience = 5;
  ScalarModes modes(points);
  ForceSolution solution;
  Fluxes fluxes;
  ModeSum best;
  int best_l = 0;
  double squared_mode_error = 0;
  double sampling_error = 0;
  for (int l = 0; l <= highest_l; ++l) {
    const std::vector<Multipole> multipoles = solver(points, l);
    modes.add(l, multipoles, settings.threads);
    const Fluxes fluxes_before = fluxes;
    for (const Multipole& multipole : multipoles) {
      solution.alpha += multipole.alpha;
      squared_mode_error += multipole.error * multipole.error;
      add_fluxes(fluxes, multipole.fluxes);
    }
    fluxes.error = std::abs(1 - fluxes_before.energy / fluxes.energy);
    if (modes.complete().size() < least_scalar_modes) continue;

    ModeSum sum = sum_with_tails(modes.complete());
    sum.error += std::sqrt(squared_mode_error);
    if (best.force.empty() || sum.error < best.error) {
      best = sum;
      best_l = l;
      sampling_error = points.sampling_error(best.force);
    }
    // Later, round-off would show as a sampling error too, and more points would not help.
    if (may_refuse && modes.complete().size() == least_scalar_modes &&
        sampling_error >
            std::max({0.4 * settings.tolerance, std::sqrt(squared_mode_error), 1e-10})) {
      return {};
    }
    const double wanted = std::max(0.95 * settings.tolerance - sampling_error, sampling_error / 4);
    if (best.error < wanted || l >= best_l + patience) break;
  }

  solution.harmonics = points.harmonics(best.force);
  solution.error = best.error + sampling_error +
                   shorten(solution.harmonics, points, best.force, 0.04 * settings.tolerance);
  for (const SampledForce& mode : modes.complete()) {
    solution.modes.push_back(points.harmonics(mode));
  }
  if (settings.with_fluxes) solution.fluxes = fluxes;
  return solution;
}

}  // namespace

ForceSolution sum_modes(const Trajectory<double>& trajectory, const ForceSettings& settings,
                        const MultipoleSolver& solver) {
  int count = FieldPoints::count_for(trajectory.orbit(), settings.tolerance);
  for (int retries = 2;; --retries, count += 2 + count / 3) {
    const FieldPoints points(trajectory, std::min(count, most_field_points));
    const auto solution =
        sum_at_points(points, settings, solver, retries > 0 && count < most_field_points);
    if (!solution) continue;
    if (!std::isfinite(solution->error + solution->harmonics[0].radial_cons +
                       solution->harmonics[0].torque_diss)) {
      throw std::runtime_error("the sum over modes is not finite");
    }
    return *solution;
  }
}

ForceScales force_scales(Orbit orbit) {
  // Two of the four parts vanish in proportion to e.
  const double oscillation = orbit.e == 0 ? 1 : std::min(1.0, 3 * orbit.e);
  return {oscillation, 10 * oscillation * std::pow(orbit.p / (1 + orbit.e), -2.5)};
}

}  // namespace gsfdb::generator
