// Extended homogeneous solutions: the fields outside and inside the orbit, each continued across
// it. Osburn et al. (2014), arXiv:1409.4419, Sec. III D. M = mu = 1.
#pragma once

#include <span>
#include <vector>

#include "generator/classic/homogeneous.hpp"
#include "generator/lorenz/synthesis.hpp"
#include "generator/numerics/legendre.hpp"
#include "generator/numerics/orbit_samples.hpp"

namespace gsfdb::generator::classic {

template <int K>
struct Sides {
  ModeState<double, K> inner, outer;
};

/// One mode at each field point.
template <int K>
using ExtendedMode = std::vector<Sides<K>>;

struct ModeIndex {
  int l = 0;
  int m = 0;
  int n = 0;
};

/// omega t - m phi_p.
template <class Real>
Real mode_phase(const OrbitSample<Real>& x, ModeIndex mode) {
  return mode.n * x.mean_anomaly + mode.m * x.lag;
}

/// The radii of the source nodes, and then those of the field points.
template <class Real>
std::vector<Real> radii_of(const std::vector<OrbitSample<Real>>& nodes,
                           const std::vector<OrbitSample<double>>& points) {
  std::vector<Real> radii;
  radii.reserve(nodes.size() + points.size());
  for (const auto& x : nodes) radii.push_back(x.r);
  for (const auto& x : points) radii.push_back(x.r);
  return radii;
}

/// The combination of solutions that has the fields and derivatives `jump` at the radius r. It
/// solves Eq. (3.11) by QR, in place of the determinants of Eq. (3.13).
template <int K, class Real, std::size_t Count>
auto coefficients_of(std::array<Vector<Complex<Real>, 2 * K>, Count> wronskian,
                     Vector<Complex<Real>, 2 * K> jump, const Real& r) {
  // Times r, the derivatives weigh about as much as the values.
  for (int i = K; i < 2 * K; ++i) {
    for (auto& solution : wronskian) solution[i] = solution[i] * r;
    jump[i] = jump[i] * r;
  }
  return ThinQr<Complex<Real>, 2 * K, Count>(wronskian).solve(jump);
}

/// The two sides whose difference is this combination, at the radii from `first` on: Eq. (3.15).
template <int K, class Matrix, class Coefficients>
ExtendedMode<K> extend(const std::vector<Matrix>& wronskians, std::size_t first,
                       const Coefficients& coefficients) {
  const auto side = [&](const Matrix& solutions, std::size_t first_column, double sign) {
    typename Matrix::value_type sum{};
    for (std::size_t c = first_column; c < first_column + solutions.size() / 2; ++c) {
      for (int i = 0; i < 2 * K; ++i) add_product(sum[i], solutions[c][i], coefficients[c]);
    }
    ModeState<double, K> state;
    for (int i = 0; i < 2 * K; ++i) {
      state[i] = {sign * static_cast<double>(sum[i].re), sign * static_cast<double>(sum[i].im)};
    }
    return state;
  };
  ExtendedMode<K> mode;
  for (const Matrix& solutions : std::span(wronskians).subspan(first)) {
    mode.push_back({side(solutions, 0, -1), side(solutions, solutions.size() / 2, 1)});
  }
  return mode;
}

/// Variation of parameters, with the constants of Eq. (3.14). `wronskians` follows `radii_of`. Both
/// legs of the orbit are folded into one real source.
template <int K, class Real, class Matrix>
ExtendedMode<K> integrate_source(ModeIndex mode, const std::vector<OrbitSample<Real>>& nodes,
                                 const std::vector<Matrix>& wronskians) {
  using std::cos, std::sin;
  const double harmonic = equatorial_harmonic(mode.l, mode.m);
  std::array<Complex<Real>, std::tuple_size_v<Matrix>> constants{};
  for (std::size_t j = 0; j < nodes.size(); ++j) {
    const OrbitSample<Real>& x = nodes[j];
    const Vector<Real, K> source = lorenz_source<K>(mode.l, harmonic, x);
    const Real phase = mode_phase(x, mode);
    const Real weight = x.weight / (x.f * x.f);
    const Real in_phase = weight * cos(phase);
    Vector<Complex<Real>, 2 * K> jump{};
    for (int i = 0; i < K; ++i)
      jump[K + i].re = source[i] * (i == 1 ? weight * sin(phase) : in_phase);
    const auto share = coefficients_of<K>(wronskians[j], jump, x.r);
    for (std::size_t c = 0; c < constants.size(); ++c) constants[c] += share[c];
  }
  return extend<K>(wronskians, nodes.size(), constants);
}

}  // namespace gsfdb::generator::classic
