// The solver's own QR and LU beside Eigen's, on the complex 8x8 systems that it solves.
#include <fmt/format.h>

#include <Eigen/LU>
#include <Eigen/QR>
#include <array>
#include <vector>

#include "bench/rounds.hpp"
#include "generator/numerics/lu.hpp"
#include "generator/numerics/thin_qr.hpp"

namespace gsfdb::bench {
namespace {

using generator::Complex;
using generator::Pack;

constexpr int size = 8;
constexpr int systems = 10;
using Matrix = Eigen::Matrix<std::complex<double>, size, size>;
template <class V>
using Columns = generator::Columns<Complex<V>, size, size>;

/// The same matrix in every lane.
template <class V>
Columns<V> in_lanes(const Matrix& matrix) {
  Columns<V> columns;
  for (int j = 0; j < size; ++j) {
    for (int i = 0; i < size; ++i) {
      columns[j][i] = {generator::splat<V>(matrix(i, j).real()),
                       generator::splat<V>(matrix(i, j).imag())};
    }
  }
  return columns;
}

/// Factors one matrix after another, and solves for the first column of the next.
template <class Entry, class Solve>
Rounds timed(const std::vector<Entry>& matrices, Solve solve) {
  return {4 * Rounds::batch, [&matrices, solve](int k) {
            return solve(matrices[k % systems], matrices[(k + 1) % systems]);
          }};
}

void compare() {
  std::vector<Matrix> eigen;
  std::vector<Columns<Pack>> packed;
  std::vector<Columns<double>> plain;
  for (int k = 0; k < systems; ++k) {
    const Matrix& matrix = eigen.emplace_back(Matrix::Random());
    packed.push_back(in_lanes<Pack>(matrix));
    plain.push_back(in_lanes<double>(matrix));
  }
  const auto our_qr = []<class V>(const Columns<V>& a, const Columns<V>& b) {
    return generator::lane_sum(generator::ThinQr<Complex<V>, size, size>(a).solve(b[0])[0].re);
  };
  const auto our_lu = [](const Columns<Pack>& a, const Columns<Pack>& b) {
    const std::array<generator::Vector<Complex<Pack>, size>, 1> right{b[0]};
    return generator::lane_sum(generator::Lu<Complex<Pack>, size>(a).solve(right)[0][0].re);
  };
  const auto eigen_qr = [](const Matrix& a, const Matrix& b) {
    return a.householderQr().solve(b.col(0)).eval()[0].real();
  };
  const auto eigen_lu = [](const Matrix& a, const Matrix& b) {
    return a.partialPivLu().solve(b.col(0)).eval()[0].real();
  };
  std::array cases{timed(eigen, eigen_qr), timed(packed, our_qr), timed(plain, our_qr),
                   timed(eigen, eigen_lu), timed(packed, our_lu)};
  for (int round = 0; round < 20; ++round) {
    for (Rounds& rounds : cases) rounds.run();
  }
  const auto report = [](const char* name, const Rounds& ours, int lanes, const Rounds& theirs) {
    fmt::print("{}: {:.0f} ns a system, and Eigen takes {:.1f} times as long\n", name,
               ours.best() / lanes, lanes * theirs.best() / ours.best());
  };
  report("QR in lanes", cases[1], generator::pack_size, cases[0]);
  report("QR of one system, as in the classic method", cases[2], 1, cases[0]);
  report("LU in lanes", cases[4], generator::pack_size, cases[3]);
}

}  // namespace
}  // namespace gsfdb::bench

int main() { return gsfdb::bench::exit_status(gsfdb::bench::compare); }
