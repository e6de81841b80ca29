// The redshift, from the scalar modes of H = p_ab u^a u^b / 2. Barack and Sago (2011),
// arXiv:1101.3331. M = mu = 1.
#pragma once

#include <span>
#include <vector>

#include "generator/lorenz/field_points.hpp"
#include "generator/solve.hpp"

namespace gsfdb::generator {

/// U0, the mean of dt/dtau over proper time.
double geodesic_redshift(const Trajectory<double>& trajectory);

struct RedshiftSum {
  Redshift redshift;          ///< Its error is that of the fitted tail alone.
  double sampling_error = 0;  ///< The relative error from having only these field points.
};

/// U1 = U0 (<H> + alpha E U0), where <H> is the mean over proper time. `modes` holds the
/// regularized H at each field point, from l' = 0.
RedshiftSum sum_redshift(const Trajectory<double>& trajectory, const FieldPoints& points,
                         std::span<const std::vector<double>> modes, double alpha);

}  // namespace gsfdb::generator
