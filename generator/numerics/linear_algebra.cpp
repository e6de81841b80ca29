#include "generator/numerics/linear_algebra.hpp"

#include <Eigen/QR>

namespace gsfdb::generator {
namespace {

template <class Real>
using Matrix = Eigen::Matrix<Real, Eigen::Dynamic, Eigen::Dynamic>;
template <class Real>
using Column = Eigen::Matrix<Real, Eigen::Dynamic, 1>;

}  // namespace

std::vector<double> least_norm_solution(std::span<const double> rows, std::span<const double> b) {
  const Eigen::Index equations = std::ssize(b);
  const Eigen::Index unknowns = std::ssize(rows) / equations;
  const Eigen::HouseholderQR<Matrix<double>> transposed(
      Matrix<double>::Map(rows.data(), unknowns, equations));
  const Column<double> x = transposed.transpose().solve(Column<double>::Map(b.data(), equations));
  return {x.begin(), x.end()};
}

std::vector<Extended> least_squares_solution(std::span<const Extended> columns,
                                             std::span<const Extended> b) {
  const Eigen::Index equations = std::ssize(b);
  const Eigen::Index unknowns = std::ssize(columns) / equations;
  const Eigen::HouseholderQR<Matrix<Extended>> qr(
      Matrix<Extended>::Map(columns.data(), equations, unknowns));
  const Column<Extended> x = qr.solve(Column<Extended>::Map(b.data(), equations));
  return {x.begin(), x.end()};
}

}  // namespace gsfdb::generator
