// The lane-wise QR and LU, against Eigen's.
#include "generator/numerics/linear_algebra.hpp"

// Eigen is only the reference here, and compiles faster so.
#define EIGEN_DONT_VECTORIZE
#include <Eigen/LU>
#include <complex>
#include <random>

#include "generator/numerics/lu.hpp"
#include "generator/numerics/thin_qr.hpp"
#include "tests/support/catch.hpp"

namespace gsfdb::generator {
namespace {

using Number = Complex<Pack>;
using Matrix = Eigen::MatrixXcd;
constexpr int size = 8;

/// Its lanes are near each other, as those of consecutive harmonics are.
template <int Count>
Columns<Number, size, Count> random_matrix(std::mt19937& random) {
  std::uniform_real_distribution uniform(-1.0, 1.0);
  const auto lanes = [&] {
    const double middle = uniform(random);
    return from_lanes<Pack>([&](int) { return middle + 0.02 * uniform(random); });
  };
  Columns<Number, size, Count> matrix;
  for (auto& column : matrix) {
    for (Number& entry : column) entry = {lanes(), lanes()};
  }
  return matrix;
}

template <std::size_t Rows, std::size_t Count>
Matrix in_lane(const std::array<std::array<Number, Rows>, Count>& columns, int k) {
  Matrix matrix(Rows, Count);
  for (int j = 0; j < matrix.cols(); ++j) {
    for (int i = 0; i < matrix.rows(); ++i)
      matrix(i, j) = {columns[j][i].re[k], columns[j][i].im[k]};
  }
  return matrix;
}

template <std::size_t Rows>
double distance(const std::array<Number, Rows>& x, int k, const Matrix& expected) {
  return (in_lane(std::array<std::array<Number, Rows>, 1>{x}, k) - expected).norm() /
         expected.norm();
}

Matrix solution(const Matrix& a, const Matrix& b) { return a.partialPivLu().solve(b); }

TEST_CASE("the lane-wise QR and LU agree with Eigen in every lane") {
  std::mt19937 random(GENERATE(1, 2, 3, 4, 5));
  const auto square = random_matrix<size>(random);
  const auto tall = random_matrix<size / 2>(random);
  const auto right = random_matrix<1>(random);
  const Lu<Number, size> lu(square);
  const ThinQr<Number, size, size> qr(square);
  const ThinQr<Number, size, size / 2> thin(tall);
  for (int k = 0; k < pack_size; ++k) {
    const Matrix a = in_lane(square, k);
    const Matrix b = in_lane(right, k);
    CHECK(distance(lu.solve(right)[0], k, solution(a, b)) < 1e-12);
    CHECK(distance(qr.solve(right[0]), k, solution(a, b)) < 1e-12);
    CHECK(distance(lu.solve_transposed(right[0]), k, solution(a.transpose(), b)) < 1e-12);
    CHECK(distance(qr.solve_transposed(right[0]), k, solution(a.transpose(), b)) < 1e-12);

    // The columns are far from dependent, so the normal equations keep their digits.
    const Matrix columns = in_lane(tall, k);
    const Matrix adjoint = columns.adjoint();
    CHECK(distance(thin.solve(right[0]), k, solution(adjoint * columns, adjoint * b)) < 1e-12);
  }
}

TEST_CASE("the least-norm and least-squares solutions of small systems are exact") {
  const std::vector<double> shortest =
      least_norm_solution(std::vector{1.0, 1.0, 0.0, 0.0, 1.0, 1.0}, std::vector{3.0, 0.0});
  REQUIRE(shortest.size() == 3);
  CHECK(std::hypot(shortest[0] - 2, shortest[1] - 1, shortest[2] + 1) < 1e-14);

  // The line nearest to (0, 0), (1, 0) and (2, 3) is y = -1/2 + 3x/2.
  const std::vector<Extended> line = least_squares_solution(std::vector<Extended>{1, 1, 1, 0, 1, 2},
                                                            std::vector<Extended>{0, 0, 3});
  REQUIRE(line.size() == 2);
  CHECK(std::hypot(static_cast<double>(line[0] + 0.5), static_cast<double>(line[1] - 1.5)) < 1e-17);
}

}  // namespace
}  // namespace gsfdb::generator
