#include "generator/lorenz/tail.hpp"

#include <gsl/gsl_linalg.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "generator/lorenz/regularization.hpp"

namespace gsfdb::generator {
namespace {

constexpr int first_fitted_shape = 3;
constexpr int most_fitted_shapes = 7;

/// The sum of singular_shape(k, l') over l' >= first, which telescopes.
double shape_tail(int k, int first) {
  double product = 2 * k - 1;
  for (int i = 1; i <= k; ++i) product *= first * first - (i - 0.5) * (i - 0.5);
  return first / product;
}

/// The fitted tail is linear in the modes. These are its weights, from the last mode backwards.
std::vector<double> tail_weights(int count, int shapes) {
  std::vector<double> values;
  std::vector<double> weights;
  for (int k = first_fitted_shape; k < first_fitted_shape + shapes; ++k) {
    const double scale = singular_shape(k, count - shapes);
    for (int i = 0; i < shapes; ++i) values.push_back(singular_shape(k, count - 1 - i) / scale);
    weights.push_back(shape_tail(k, count) / scale);
  }
  std::vector<double> reflections(shapes);
  gsl_matrix_view matrix = gsl_matrix_view_array(values.data(), shapes, shapes);
  gsl_vector_view tau = gsl_vector_view_array(reflections.data(), shapes);
  gsl_vector_view solution = gsl_vector_view_array(weights.data(), shapes);
  gsl_linalg_QR_decomp(&matrix.matrix, &tau.vector);
  gsl_linalg_QR_svx(&matrix.matrix, &tau.vector, &solution.vector);
  return weights;
}

/// sum[part] += weight mode[part] at every point.
void add_part(SampledForce& sum, const SampledForce& mode, ForcePart part, double weight) {
  for (std::size_t j = 0; j < sum.size(); ++j) sum[j][part] += weight * mode[j][part];
}

/// Replaces the conservative parts of `sum`, with `shapes` terms through the last modes.
SampledForce with_conservative_sum(SampledForce sum, std::span<const SampledForce> modes,
                                   int shapes) {
  const int count = static_cast<int>(modes.size());
  const std::vector<double> weights = tail_weights(count, shapes);
  for (const ForcePart part : {t_cons, r_cons}) {
    for (auto& point : sum) point[part] = 0;
    for (int i = 0; i < count; ++i) {
      add_part(sum, modes[count - 1 - i], part,
               1 + (i < shapes ? weights[i] : 0));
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
    const double ratio = std::clamp(overlap / norm, 0.0, 0.7);
    for (const SampledForce& mode : modes) add_part(sum, mode, part, 1);
    add_part(sum, last, part, ratio / (1 - ratio));
  }
  return sum;
}

}  // namespace

ModeSum sum_with_tails(std::span<const SampledForce> modes) {
  const int count = static_cast<int>(modes.size());
  const auto one_fewer = modes.first(count - 1);
  const SampledForce dissipative = with_dissipative_sum(modes.back(), modes);
  ModeSum best{{}, std::numeric_limits<double>::infinity()};
  for (int shapes = 2; shapes <= std::min(most_fitted_shapes, count / 2 - 1); ++shapes) {
    const SampledForce sum = with_conservative_sum(dissipative, modes, shapes);
    // The error falls as a high power of l', so it is a few times its change over one mode.
    const double lag = std::max(1.0, count / (3.0 + 2 * shapes));
    const double error =
        std::max({lag * sampled_error(with_conservative_sum(sum, one_fewer, shapes), sum),
                  sampled_error(with_conservative_sum(sum, modes, shapes + 1), sum),
                  sampled_error(with_dissipative_sum(sum, one_fewer), sum)});
    if (best.force.empty() || error < best.error) best = {sum, error};
  }
  return best;
}

}  // namespace gsfdb::generator
