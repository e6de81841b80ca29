// Ordinary linear algebra, one system at a time. Eigen does the work, and stays out of this header
// because it is slow to compile.
#pragma once

#include <span>
#include <vector>

#include "generator/numerics/quad.hpp"

namespace gsfdb::generator {

/// The shortest x with A x = b. `rows` holds A row by row; it has full rank, and is not tall.
std::vector<double> least_norm_solution(std::span<const double> rows, std::span<const double> b);

/// The x that brings A x nearest to b. `columns` holds A column by column; it has full rank, and is
/// not wide.
std::vector<Extended> least_squares_solution(std::span<const Extended> columns,
                                             std::span<const Extended> b);

}  // namespace gsfdb::generator
