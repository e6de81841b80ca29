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
ModeSum sum_with_tails(std::span<const SampledForce> modes);

}  // namespace gsfdb::generator
