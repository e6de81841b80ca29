// From multipoles of the metric perturbation to the regularized force, to a tolerance.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "generator/lorenz/field_points.hpp"
#include "generator/lorenz/multipole.hpp"
#include "generator/lorenz/scales.hpp"
#include "generator/solve.hpp"

namespace gsfdb::generator {

/// Gives these multipoles at the field points. The first of each call has the highest l, and the
/// call completes the scalar mode l - 3. That rises from 0, again whenever the points change.
using MultipoleSolver = std::function<std::vector<Multipole>(const FieldPoints& points,
                                                             std::span<const MultipoleIndex>)>;

/// Raises l, and the number of field points, until the tolerance is met or the error stops falling.
/// Eq. (2.31) of Osburn et al. (2014), arXiv:1409.4419.
ForceSolution sum_modes(const Trajectory<double>& trajectory, const ForceSettings& settings,
                        const MultipoleSolver& solver);

}  // namespace gsfdb::generator
