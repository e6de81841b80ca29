#include "generator/lorenz/tail.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "generator/lorenz/regularization.hpp"
#include "generator/numerics/linear_algebra.hpp"
#include "numerics/worst.hpp"

namespace gsfdb::generator {
namespace {

/// The shapes below this are subtracted with their known parameters.
constexpr int first_fitted_shape = 3;
/// Past four, a further shape gains little and amplifies round-off several times more.
constexpr int most_fitted_shapes = 7;
/// The dissipative modes fall by 0.2 a mode at (20, 0.6) and by 0.46 at (7.7, 0.8). A ratio above
/// this is round-off, which must not be extrapolated.
constexpr double slowest_decay = 0.7;

/// The sum of singular_shape(k, l') over l' >= first, which telescopes.
double shape_tail(int k, int first) {
  double product = 2 * k - 1;
  for (int i = 1; i <= k; ++i) product *= first * first - (i - 0.5) * (i - 0.5);
  return first / product;
}

/// A least-squares fit of `shapes` terms to the last shapes + spare modes. With no spare modes it
/// stays clearest of the exponential part of the modes; with some it amplifies round-off less.
struct Fit {
  int shapes, spare;
};

/// The fitted tail is linear in the modes. These are its weights, from the last mode backwards:
/// the least ones that give each shape its exact tail.
std::vector<double> tail_weights(int count, Fit fit) {
  const int used = fit.shapes + fit.spare;
  std::vector<double> values;
  std::vector<double> tails;
  for (int k = first_fitted_shape; k < first_fitted_shape + fit.shapes; ++k) {
    const double scale = singular_shape(k, count - used);
    for (int i = 0; i < used; ++i) values.push_back(singular_shape(k, count - 1 - i) / scale);
    tails.push_back(shape_tail(k, count) / scale);
  }
  return least_norm_solution(values, tails);
}

/// sum[part] += weight mode[part] at every point.
void add_part(SampledForce& sum, const SampledForce& mode, ForcePart part, double weight) {
  for (std::size_t j = 0; j < sum.size(); ++j) sum[j][part] += weight * mode[j][part];
}

/// Replaces the conservative parts of `sum`.
SampledForce with_conservative_sum(SampledForce sum, std::span<const SampledForce> modes, Fit fit) {
  const int count = static_cast<int>(modes.size());
  const std::vector<double> weights = tail_weights(count, fit);
  for (const ForcePart part : {t_cons, r_cons}) {
    for (auto& point : sum) point[part] = 0;
    for (int i = 0; i < count; ++i) {
      add_part(sum, modes[count - 1 - i], part, 1 + (i < std::ssize(weights) ? weights[i] : 0));
    }
  }
  return sum;
}

/// Replaces the dissipative parts of `sum`.
SampledForce with_dissipative_sum(SampledForce sum, std::span<const SampledForce> modes) {
  const SampledForce& last = modes.back();
  const SampledForce& before = modes[modes.size() - 2];
  for (const ForcePart part : {t_diss, r_diss}) {
    double overlap = 0;
    double norm = std::numeric_limits<double>::min();
    for (std::size_t j = 0; j < sum.size(); ++j) {
      overlap += last[j][part] * before[j][part];
      norm += before[j][part] * before[j][part];
      sum[j][part] = 0;
    }
    const double ratio = std::clamp(overlap / norm, 0.0, slowest_decay);
    for (const SampledForce& mode : modes) add_part(sum, mode, part, 1);
    add_part(sum, last, part, ratio / (1 - ratio));
  }
  return sum;
}

}  // namespace

ModeSum sum_with_tails(std::span<const SampledForce> modes) {
  const int count = static_cast<int>(modes.size());
  const SampledForce dissipative = with_dissipative_sum(modes.back(), modes);
  ModeSum best;
  for (const int spare : {0, 2}) {
    for (int shapes = 2; shapes <= std::min(most_fitted_shapes, count / 2 - 1); ++shapes) {
      const SampledForce sum = with_conservative_sum(dissipative, modes, {shapes, spare});
      const auto change = [&](int fewer_modes, int more_shapes) {
        const Fit other{shapes + more_shapes, spare};
        return sampled_error(with_conservative_sum(sum, modes.first(count - fewer_modes), other),
                             sum);
      };
      // The error falls as a power of l', so it can exceed its change over one mode. Any one change
      // can be small by chance, and the largest of these is within a factor of two of the error.
      const double lag = std::max(1.0, count / (3.0 + 2 * shapes));
      const double error =
          2 * worst_of(lag * change(1, 0), change(2, 0) / 4, change(0, 1),
                       sampled_error(with_dissipative_sum(sum, modes.first(count - 1)), sum));
      if (best.force.empty() || error < best.error) best = {sum, error};
    }
  }
  return best;
}

FittedSum sum_with_fitted_tail(std::span<const std::vector<double>> modes) {
  std::vector<SampledForce> forces;
  for (const std::vector<double>& mode : modes) {
    SampledForce& force = forces.emplace_back();
    for (const double value : mode) force.push_back({0, 0, value, 0});
  }
  const ModeSum sum = sum_with_tails(forces);
  FittedSum result;
  for (const auto& point : sum.force) {
    result.values.push_back(point[r_cons]);
    result.error = worst_of(result.error, sum.error * std::abs(point[r_cons]));
  }
  return result;
}

}  // namespace gsfdb::generator
