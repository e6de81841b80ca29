// Points on the outward half of an orbit, with the phases that Fourier sums over them need.
#pragma once

#include <limits>
#include <vector>

#include "generator/numerics/lanes.hpp"
#include "numerics/cos_sin.hpp"
#include "orbit/geodesic.hpp"

namespace gsfdb::generator {

template <class Real>
struct OrbitSample : GeodesicPoint<Real> {
  Real chi;
  Real dchi_dw;
  Real weight;        ///< In a time average of an even function.
  Real mean_anomaly;  ///< omega_r t, with t = 0 at periapsis.
  Real lag;           ///< omega_phi t - phi, which is periodic.
};

/// t and phi along a geodesic, from their Fourier series in the quadrature anomaly.
template <class Real>
class Trajectory {
 public:
  explicit Trajectory(const Geodesic<Real>& geodesic)
      : geodesic_(geodesic), anomaly_(quadrature_anomaly(geodesic)) {
    using std::cos;
    const double digits = 6 - std::log(static_cast<double>(std::numeric_limits<Real>::epsilon()));
    const int count = 4 + static_cast<int>(digits / width());
    time_.assign(count, 0);
    azimuth_.assign(count, 0);
    std::vector<Real> cosines(4 * count);
    for (int k = 0; k < 4 * count; ++k) cosines[k] = cos(pi_in<Real>() * k / (2 * count));
    for (int j = 0; j < count; ++j) {
      const auto phase = anomaly_.at(pi_in<Real>() * (j + 0.5) / count);
      const auto x = geodesic.at(phase.cos_half_chi, phase.sin_half_chi);
      for (int k = 0; k < count; ++k) {
        const Real weight = phase.dchi_dw * cosines[k * (2 * j + 1) % (4 * count)] / count;
        time_[k] += x.dt_dchi * weight;
        azimuth_[k] += x.dphi_dchi * weight;
      }
    }
  }

  const Geodesic<Real>& geodesic() const { return geodesic_; }
  Orbit orbit() const {
    return {static_cast<double>(geodesic_.p), static_cast<double>(geodesic_.e)};
  }
  Real omega_r() const { return 1 / time_[0]; }
  Real omega_phi() const { return azimuth_[0] / time_[0]; }
  /// Eq. (3.1) of Osburn et al. (2014), arXiv:1409.4419.
  Real omega(int m, int n) const { return (m * azimuth_[0] + n) / time_[0]; }
  /// This many samples integrate a function of the orbit to round-off.
  int resolution() const { return static_cast<int>(time_.size()); }
  /// See analytic_width.
  double width() const { return analytic_width(orbit(), static_cast<double>(anomaly_.stretch)); }

  /// The midpoints of `count` equal intervals of the quadrature anomaly, in order of rising r.
  std::vector<OrbitSample<Real>> samples(int count) const { return samples(count, anomaly_); }

  std::vector<OrbitSample<Real>> samples(int count, const Anomaly<Real>& anomaly) const {
    using std::atan2, std::cos, std::sin;
    std::vector<OrbitSample<Real>> result;
    for (int j = 0; j < count; ++j) {
      const auto [c, s, dchi_dw] = anomaly.at(pi_in<Real>() * (j + 0.5) / count);
      const GeodesicPoint<Real> x = geodesic_.at(c, s);
      const Real w = 2 * atan2(s, anomaly_.stretch * c);
      const Complex<Real> turn{cos(w), sin(w)};
      Complex<Real> phase = turn;
      Real time = 0;
      Real azimuth = 0;
      for (int k = 1; k < static_cast<int>(time_.size()); ++k, phase = phase * turn) {
        time += time_[k] * 2 * phase.im / k;
        azimuth += azimuth_[k] * 2 * phase.im / k;
      }
      result.push_back({x, 2 * atan2(s, c), dchi_dw, x.dt_dchi * dchi_dw * omega_r() / count,
                        w + omega_r() * time, omega_phi() * time - azimuth});
    }
    return result;
  }

 private:
  Geodesic<Real> geodesic_;
  Anomaly<Real> anomaly_;
  std::vector<Real> time_, azimuth_;  // Halved cosine coefficients of dt/dw and dphi/dw.
};

/// Samples, ready to give e^(i (omega t - m phi)) for consecutive n in the lanes of V.
template <class V>
class PhasedSamples {
 public:
  using Sample = OrbitSample<Scalar<V>>;

  explicit PhasedSamples(std::vector<Sample> samples) : samples_(std::move(samples)) {
    using std::cos, std::sin;
    for (const Sample& x : samples_) {
      lane_turns_.push_back({from_lanes<V>([&](int k) { return cos(k * x.mean_anomaly); }),
                             from_lanes<V>([&](int k) { return sin(k * x.mean_anomaly); })});
    }
  }

  int size() const { return static_cast<int>(samples_.size()); }
  const Sample& operator[](int j) const { return samples_[j]; }
  const std::vector<Sample>& all() const { return samples_; }

  Complex<V> phase(int j, int m, int first_n) const {
    using std::cos, std::sin;
    const Scalar<V> angle = first_n * samples_[j].mean_anomaly + m * samples_[j].lag;
    if constexpr (std::is_same_v<Scalar<V>, double>) {
      const CosSin turn = cos_sin(angle);
      return lane_turns_[j] * Complex<V>{splat<V>(turn.cos), splat<V>(turn.sin)};
    } else {
      return lane_turns_[j] * Complex<V>{cos(angle), sin(angle)};
    }
  }

 private:
  std::vector<Sample> samples_;
  std::vector<Complex<V>> lane_turns_;
};

}  // namespace gsfdb::generator
