#include "generator/lorenz/mode_sum.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <stdexcept>

#include "generator/flux_sum.hpp"
#include "generator/lorenz/redshift.hpp"
#include "generator/lorenz/scalar_modes.hpp"
#include "generator/lorenz/tail.hpp"
#include "numerics/worst.hpp"
#include "orbit/force_series.hpp"

namespace gsfdb::generator {
namespace {

constexpr int reach = ScalarProjection::reach;

/// The tail fit's round-off outgrows its gain near l = 30, so this only bounds the time.
constexpr int highest_l = 45;
/// After this many multipoles with no gain, round-off has taken over. The estimate does not fall
/// at every l, so fewer stop some solves early; each one more costs a fifth more time at the floor.
constexpr int patience = 5;

/// A database holds 256 harmonics in chi, which more points than this could not fill truly.
constexpr int most_field_points = 200;
/// A solve with too few field points starts again with a third more, at most this often. It shows
/// by l = 10, so a new start costs a quarter of a solve or less.
constexpr int most_restarts = 2;
/// Below this, the highest harmonics are round-off, which more points would not lower.
constexpr double sampling_floor = 1e-10;

// The shares of the tolerance. The time grows as the cube of l but less than linearly in the
// points, so the tail in l gets all that the other two leave.
constexpr double sampling_share = 0.4;
/// For dropping harmonics. They fall by 0.5 to 0.9 each, so a smaller share costs a few more.
constexpr double shortening_share = 0.04;

/// Drops the harmonics that the tolerance does not need. Returns the error of the rest.
double shorten(Orbit orbit, std::vector<Harmonic>& harmonics, const FieldPoints& points,
               const SampledForce& force, double tolerance) {
  const std::vector<Harmonic> all = harmonics;
  // What is dropped may be largest between the field points.
  const auto error = [&](const std::vector<Harmonic>& kept) {
    return worst_of(points.mismatch(kept, force), force_error(orbit, kept, all));
  };
  const double allowed = std::max(tolerance, 2 * points.mismatch(all, force));
  std::size_t too_few = 3;  // The hybrid force needs four.
  while (harmonics.size() - too_few > 1) {
    const std::size_t count = (too_few + harmonics.size()) / 2;
    const std::vector<Harmonic> shorter(harmonics.begin(), harmonics.begin() + count);
    if (error(shorter) <= allowed) {
      harmonics = shorter;
    } else {
      too_few = count;
    }
  }
  return error(harmonics);
}

/// The multipoles that the scalar mode l' is the first to need. It has m <= l' with l' + m even,
/// and l <= l' + reach. So a solve ends without the costliest multipoles of its last three l. Those
/// of even parity cost four times as much as the odd, and come last.
std::vector<MultipoleIndex> stage(int scalar_l) {
  std::vector<MultipoleIndex> indices;
  for (const int l : {scalar_l + reach, scalar_l + reach - 1}) {
    for (int m = scalar_l % 2; m <= scalar_l; m += 2) indices.push_back({l, m});
    indices.push_back({l - 2, scalar_l});
  }
  return indices;
}

/// The fluxes of these multipoles, and of the three that complete the l before their last.
Fluxes total_fluxes(std::vector<Fluxes> by_l, const FieldPoints& points,
                    const MultipoleSolver& solver) {
  const int l = static_cast<int>(by_l.size()) - 2;
  for (const Multipole& multipole :
       solver(points, std::array<MultipoleIndex, 3>{{{l, l - 1}, {l - 1, l - 1}, {l, l}}})) {
    add_fluxes(by_l[multipole.index.l], multipole.fluxes);
  }
  Fluxes total;
  for (const Fluxes& fluxes : by_l) add_fluxes(total, fluxes);
  total.error = std::abs(by_l[l].energy / total.energy);
  return total;
}

/// The sum with the least error so far.
template <class Sum>
struct Best {
  Sum sum;
  double error = std::numeric_limits<double>::infinity();  ///< From the sums over l and n.
  double sampling_error = 0;
  int l = -1;

  /// A first sum is taken even if it is not finite, so that the fault shows.
  bool yields_to(double other_error) const { return l < 0 || other_error < error; }

  /// Whether to stop after `last_l`. Once the field points set the error, more l would not help.
  bool is_final(int last_l, double tolerance) const {
    const double wanted =
        std::max((1 - shortening_share) * tolerance - sampling_error, sampling_error / 4);
    return error < wanted || last_l >= l + patience;
  }
};

/// Nothing if `may_refuse` and the field points prove too few.
std::optional<ForceSolution> sum_at_points(const Trajectory<double>& trajectory,
                                           const FieldPoints& points, const ForceSettings& settings,
                                           const MultipoleSolver& solver, bool may_refuse) {
  ScalarModes modes(points);
  std::span<const SampledForce> complete;
  ForceSolution solution;
  std::vector<Fluxes> fluxes;  // By l.
  Best<SampledForce> force;
  Best<Redshift> redshift;
  double mode_error = 0;
  // That error is a share of the force's smallest part. An error in r^2 F is about the relative
  // error of the redshift, and is counted tenfold.
  const double redshift_weight = std::min(1.0, 10 * force_scales(trajectory.orbit()).dissipative);
  for (int l = reach; l <= highest_l; ++l) {
    const std::vector<Multipole> multipoles = solver(points, stage(l - reach));
    modes.add(multipoles, settings.threads);
    modes.regularize(l - reach);
    fluxes.resize(l + 1);
    for (const Multipole& multipole : multipoles) {
      solution.alpha += multipole.alpha;
      mode_error = std::hypot(mode_error, multipole.error);
      add_fluxes(fluxes[multipole.index.l], multipole.fluxes);
    }
    complete = modes.force().first(l - reach + 1);
    if (complete.size() < least_scalar_modes) continue;

    if (const ModeSum sum = sum_with_tails(complete); force.yields_to(sum.error + mode_error)) {
      force = {sum.force, sum.error + mode_error, points.sampling_error(sum.force), l};
    }
    if (const auto [sum, sampling_error] = sum_redshift(
            trajectory, points, modes.potential().first(complete.size()), solution.alpha);
        redshift.yields_to(sum.error + redshift_weight * mode_error)) {
      redshift = {sum, sum.error + redshift_weight * mode_error, sampling_error, l};
    }

    const bool for_force = settings.goal == Goal::force;
    // Later, round-off would show as a sampling error too, and more points would not help.
    if (may_refuse && complete.size() == least_scalar_modes &&
        (for_force ? force.sampling_error : redshift.sampling_error) >
            std::max({sampling_share * settings.tolerance, mode_error, sampling_floor})) {
      return {};
    }
    if (for_force ? force.is_final(l, settings.tolerance)
                  : redshift.is_final(l, settings.tolerance))
      break;
  }

  solution.harmonics = points.harmonics(force.sum);
  solution.error = force.error + force.sampling_error +
                   shorten(trajectory.orbit(), solution.harmonics, points, force.sum,
                           shortening_share * settings.tolerance);
  solution.redshift = redshift.sum;
  solution.redshift.error = redshift.error + redshift.sampling_error;
  for (const SampledForce& mode : complete) solution.modes.push_back(points.harmonics(mode));
  if (settings.with_fluxes) solution.fluxes = total_fluxes(fluxes, points, solver);
  return solution;
}

}  // namespace

ForceSolution sum_modes(const Trajectory<double>& trajectory, const ForceSettings& settings,
                        const MultipoleSolver& solver) {
  int count = FieldPoints::count_for(trajectory.orbit(), settings.tolerance);
  for (int restarts = 0;; ++restarts, count += 2 + count / 3) {
    const FieldPoints points(trajectory, std::min(count, most_field_points));
    const auto solution = sum_at_points(trajectory, points, settings, solver,
                                        restarts < most_restarts && count < most_field_points);
    if (!solution) continue;
    if (!std::isfinite(solution->error + solution->redshift.u1 +
                       solution->harmonics[0].radial_cons + solution->harmonics[0].torque_diss)) {
      throw std::runtime_error("the sum over modes is not finite");
    }
    return *solution;
  }
}

}  // namespace gsfdb::generator
