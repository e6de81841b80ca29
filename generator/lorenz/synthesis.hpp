// Sums frequency-domain modes into the time-domain amplitudes at the particle.
#pragma once

#include <vector>

#include "generator/flux_sum.hpp"
#include "generator/lorenz/gauge.hpp"
#include "generator/lorenz/multipole.hpp"

namespace gsfdb::generator {

/// The fields of one mode and their r derivatives. The systems and the folded sources are real,
/// so the real part is the time-symmetric field and the imaginary part the radiative one.
template <class V, int K>
using ModeState = Vector<Complex<V>, 2 * K>;

template <class V, std::size_t Size>
std::array<V, Size> part_of(const std::array<Complex<V>, Size>& state, V Complex<V>::*part) {
  std::array<V, Size> result;
  for (std::size_t i = 0; i < Size; ++i) result[i] = state[i].*part;
  return result;
}

/// The running sum at one field point.
/// Eq. (3.2) of Osburn et al. (2014), arXiv:1409.4419, split as in Eq. (2.35).
template <class V, int K>
class PointSynthesis {
 public:
  PointSynthesis(const RadialSystem<K>& system, int l, double radius) : gauge_(system, l, radius) {}

  /// `phase` is e^(i (omega t - m phi_p)) times the number of modes that each lane stands for.
  [[gnu::flatten]] void add(const V& omega, const Complex<V>& phase, const ModeState<V, K>& state) {
    add_part(conservative_, omega, conjugate(phase), part_of(state, &Complex<V>::re));
    add_part(dissipative_, omega, {phase.im, phase.re}, part_of(state, &Complex<V>::im));
  }

  PointField conservative() const { return total(conservative_); }
  PointField dissipative() const { return total(dissipative_); }

 private:
  using Sums = std::array<std::array<Complex<V>, 3>, amplitude_count(K)>;

  void add_part(Sums& sums, const V& omega, const Complex<V>& wave,
                const Vector<V, 2 * K>& state) const {
    const auto h = gauge_.amplitudes(omega, state);
    const Complex<V> wave_rate{wave.im * omega, -wave.re * omega};
    for (int a = 0; a < amplitude_count(K); ++a) {
      add_product(sums[a][0], wave, h[a].c[0]);
      add_product(sums[a][1], wave_rate, h[a].c[0]);
      add_product(sums[a][2], wave, h[a].c[1]);
    }
  }

  static PointField total(const Sums& sums) {
    PointField field{};
    for (int a = 0; a < amplitude_count(K); ++a) {
      const auto sum = [&](int k) {
        const std::complex<double> z(lane_sum(sums[a][k].re), lane_sum(sums[a][k].im));
        return is_divided_by_i(K, a) ? std::complex<double>(-z.imag(), z.real()) : z;
      };
      field[a] = {sum(0), sum(1), sum(2)};
    }
    return field;
  }

  GaugeConditions<K> gauge_;
  Sums conservative_{}, dissipative_{};
};

/// omega |C|^2 for the master function's outgoing amplitude C, from a homogeneous solution at any
/// radius: Im(conj(Psi) dPsi/dr*). It is the negative of that for a downgoing one.
template <class V, int K>
V outward_current(const GaugeConditions<K>& gauge, double radius, const V& omega,
                  const ModeState<V, K>& state) {
  const RadialJet<V> re = gauge.master_function(omega, part_of(state, &Complex<V>::re));
  const RadialJet<V> im = gauge.master_function(omega, part_of(state, &Complex<V>::im));
  return (re.c[0] * im.c[1] - im.c[0] * re.c[1]) * (1 - 2 / radius);
}

}  // namespace gsfdb::generator
