// The sum over all scalar multipoles l', from the first few.
#pragma once

#include <span>

#include "generator/lorenz/field_points.hpp"

namespace gsfdb::generator {

struct ModeSum {
  SampledForce force;
  double error = 0;  ///< The estimated force error of the tails.
};

/// The fits need at least this many modes.
inline constexpr int least_scalar_modes = 8;

/// Adds up regularized modes from l' = 0. The conservative ones fall as l'^-6 and get a tail fitted
/// with the singular shapes k >= 3; the dissipative ones fall exponentially and get a geometric
/// one.
/// Eqs. (2.36) and (2.37) of Osburn et al. (2014), arXiv:1409.4419.
ModeSum sum_with_tails(std::span<const SampledForce> modes);

struct FittedSum {
  std::vector<double> values;
  double error = 0;  ///< The largest among the points, and absolute.
};

/// The same for one conservative quantity at several points.
FittedSum sum_with_fitted_tail(std::span<const std::vector<double>> modes);

}  // namespace gsfdb::generator
