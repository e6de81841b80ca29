#include "generator/lorenz/redshift.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

#include "generator/lorenz/tail.hpp"
#include "numerics/worst.hpp"

namespace gsfdb::generator {
namespace {

/// The error of the midpoint rule whose terms these are. On N points it is the integrand's cosine
/// coefficient 2N. This takes the coefficient 3N/2, from the decay between N/2 and N.
double midpoint_error(const std::vector<double>& terms) {
  const int count = static_cast<int>(terms.size());
  if (count == 1) return 0;
  // Any one coefficient can be small by chance.
  const auto envelope = [&](int highest) {
    double largest = std::numeric_limits<double>::min();
    for (int n = highest - 1; n <= highest; ++n) {
      double sum = 0;
      for (int j = 0; j < count; ++j) {
        sum += 2 * terms[j] * std::cos(std::numbers::pi * n * (j + 0.5) / count);
      }
      largest = worst_of(largest, std::abs(sum));
    }
    return largest;
  };
  const double last = envelope(count - 1);
  return last * std::min(1.0, last / envelope(count / 2));
}

/// Each point's term in the mean over proper time.
std::vector<std::vector<double>> weighted(std::span<const std::vector<double>> modes,
                                          const FieldPoints& points, double u0) {
  std::vector<std::vector<double>> terms(modes.begin(), modes.end());
  for (std::vector<double>& mode : terms) {
    for (int j = 0; j < points.size(); ++j) {
      mode[j] *= u0 * points.samples()[j].weight / points.samples()[j].u_t;
    }
  }
  return terms;
}

}  // namespace

double geodesic_redshift(const Trajectory<double>& trajectory) {
  double proper_time = 0;
  for (const auto& x : trajectory.samples(trajectory.resolution())) proper_time += x.weight / x.u_t;
  return 1 / proper_time;
}

RedshiftSum sum_redshift(const Trajectory<double>& trajectory, const FieldPoints& points,
                         std::span<const std::vector<double>> modes, double alpha) {
  const double u0 = geodesic_redshift(trajectory);
  const FittedSum terms = sum_with_fitted_tail(weighted(modes, points, u0));
  double mean = 0;
  for (const double term : terms.values) mean += term;

  const double u1 = u0 * (mean + alpha * trajectory.geodesic().energy * u0);
  const double relative = std::abs(u0 / u1);
  return {{u0, u1, -u1 / (u0 * u0), relative * terms.error * points.size()},
          relative * midpoint_error(terms.values)};
}

}  // namespace gsfdb::generator
