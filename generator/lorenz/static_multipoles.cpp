#include "generator/lorenz/static_multipoles.hpp"

#include <Eigen/QR>

#include <complex>
#include <numbers>

namespace gsfdb::generator {
namespace {

// The last closed form cancels by a factor r^2.
using Wide = long double;

/// The inner solution and the three outer ones, as states of the even system. The paper labels
/// them as its vector E, but prints the bare (h_tt, h_tr, h_rr, K).
Eigen::Matrix<Wide, 8, 4> monopole_solutions(double radius) {
  using Z = std::complex<Wide>;
  // A minute imaginary step gives the r derivative with no cancellation.
  constexpr Wide step = 1e-40L;
  const Z r(radius, step);
  const Z r2 = r * r;
  const Z r3 = r * r2;
  const Z f = 1.L - 2.L / r;
  const Z log_f(std::log1p(-2.L / radius), std::arg(f));
  const Z log_r = std::log(r);
  const Z quadratic = r2 + 2.L * r + 4.L;
  const Z cubic = r3 - r2 - 2.L * r + 12.L;
  // Each row is r (h_tt, 0, f^2 h_rr, K).
  const Columns<Z, 4, 4> fields{
      {{-f * quadratic / r2, 0, f * cubic / r2, f * quadratic / r},
       {3.L - r, 0, 1, 0},
       {1.L / r3, 0, (2.L * r - 3.L) / r3, -1.L / r2},
       {(r * (4.L - 3.L * r) * (1.L + r) + (8.L - r3) * log_f + 8.L * log_r) / r3, 0,
        (f * r * cubic * log_f + 8.L * (2.L * r - 3.L) * log_r - r * (r2 - 5.L * r + 12.L)) / r3,
        ((r3 - 8.L) * log_f - 8.L * log_r - r * (r + 4.L)) / r2}}};
  Eigen::Matrix<Wide, 8, 4> states;
  for (int s = 0; s < 4; ++s) {
    for (int i = 0; i < 4; ++i) {
      states(i, s) = fields[s][i].real();
      states(4 + i, s) = fields[s][i].imag() / step;
    }
  }
  return states;
}

}  // namespace

StaticField<even_fields> split_static_jump(std::span<const double> radii,
                                           std::span<const Vector<double, 2 * even_fields>> jumps) {
  const std::size_t middle = radii.size() / 2;
  Eigen::Matrix<Wide, 8, 4> basis = monopole_solutions(radii[middle]);
  Eigen::Matrix<Wide, 8, 1> jump = Eigen::Matrix<double, 8, 1>(jumps[middle].data()).cast<Wide>();
  // The derivatives get the same weight as the values.
  basis.bottomRows<4>() *= radii[middle];
  jump.tail<4>() *= radii[middle];
  const Eigen::Matrix<Wide, 4, 1> share = basis.householderQr().solve(jump);

  StaticField<even_fields> field;
  const double harmonic = 0.5 * std::numbers::inv_sqrtpi;
  field.alpha = static_cast<double>(share[1]) * harmonic / 2;
  for (std::size_t k = 0; k < radii.size(); ++k) {
    const Eigen::Matrix<Wide, 8, 1> inner = monopole_solutions(radii[k]).col(0);
    auto& state = field.states.emplace_back();
    for (int i = 0; i < 8; ++i)
      state[i] = jumps[k][i] / 2 - static_cast<double>(share[0] * inner[i]);
  }
  return field;
}

StaticField<odd_fields> split_static_jump(std::span<const double> radii,
                                          std::span<const Vector<double, 2 * odd_fields>> jumps) {
  // h_t is a multiple of r^2 inside and of 1/r outside.
  StaticField<odd_fields> field;
  for (std::size_t k = 0; k < radii.size(); ++k) {
    const double r = radii[k];
    const double inner = -(jumps[k][0] + r * jumps[k][2]) / 3;
    field.states.push_back({jumps[k][0] / 2 + inner, 0, jumps[k][2] / 2 + 2 * inner / r, 0});
  }
  return field;
}

}  // namespace gsfdb::generator
