#include "generator/lorenz/field_points.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>

#include "numerics/worst.hpp"
#include "orbit/force_series.hpp"
#include "store/contents.hpp"

namespace gsfdb::generator {
namespace {

using std::numbers::pi;

/// The sampling error is what this many of the highest harmonics add. Fewer can be small by chance,
/// as the ringing's harmonics beat; more overstate the error where they fall fast.
constexpr int judged_harmonics = 3;

/// Harmonics in chi are kept until the change of variable has made them fall by this many e-folds,
/// which is round-off. More are noise, and fewer would cut the force short before `shorten` judges
/// it.
constexpr double kept_digits = 30;

/// The stretch is the geometric mean of those that would suit the whirl and the apoapsis alone.
Anomaly<double> field_anomaly(Orbit orbit) {
  const double e = orbit.e;
  return {std::pow(gap(orbit) / (gap(orbit) + 4 * e) * (1 + e) / (1 - e), 0.25)};
}

/// sum += weight times the cosine and sine terms of `term` at this phase.
void add_wave(Harmonic& sum, const Harmonic& term, std::complex<double> phase, double weight) {
  sum.radial_cons += weight * term.radial_cons * phase.real();
  sum.radial_diss += weight * term.radial_diss * phase.imag();
  sum.torque_cons += weight * term.torque_cons * phase.imag();
  sum.torque_diss += weight * term.torque_diss * phase.real();
}

/// Multiplies the radial series by `factor` and the torque by its square.
Harmonic weighted(const Harmonic& h, double factor) {
  return {h.radial_cons * factor, h.radial_diss * factor, h.torque_cons * factor * factor,
          h.torque_diss * factor * factor};
}

/// The series through values at the midpoints of equal intervals of [0, pi].
std::vector<Harmonic> fourier_series(const std::vector<Harmonic>& values) {
  const int count = static_cast<int>(values.size());
  std::vector<std::complex<double>> phases(4 * count);
  for (int k = 0; k < 4 * count; ++k) phases[k] = std::polar(1.0, pi * k / (2 * count));
  // The sines run from 1 to count, where the cosines vanish at every point.
  std::vector<Harmonic> series(count + 1);
  for (int n = 0; n <= count; ++n) {
    for (int j = 0; j < count; ++j) {
      add_wave(series[n], values[j], phases[n * (2 * j + 1) % (4 * count)],
               (n == 0 || n == count ? 1.0 : 2.0) / count);
    }
  }
  return series;
}

}  // namespace

FieldPoints::FieldPoints(const Trajectory<double>& trajectory, int count)
    : geodesic_(trajectory.geodesic()),
      anomaly_(field_anomaly(trajectory.orbit())),
      samples_(trajectory.samples(count, anomaly_)) {}

int FieldPoints::count_for(Orbit orbit, double tolerance) {
  if (orbit.e == 0) return 1;
  // A fit to the counts that solves needed. Too few are noticed, and the solve starts again with
  // more; each 10% too many costs 4% more time.
  constexpr int least_points = 5;
  constexpr double harmonic_size = 5;  // Of the lowest harmonics, over the smallest part.
  const double digits = std::log(harmonic_size / tolerance);

  // The orbit's own singularities make harmonic k fall as e^(-k width). The force is weighted to
  // weaken them, so it needs only this share of the points that that implies.
  constexpr double geometric_share = 0.75;
  const double geometric =
      geometric_share * digits / analytic_width(orbit, field_anomaly(orbit).stretch);

  // In the strong field each periapsis passage rings the black hole, and the ringing overtakes the
  // particle far out, where the points are sparse in time. It starts some e^-3 below the force.
  struct {
    double scale = 0.55, onset = 3, digits_power = 1.9, e_power = 1.5, p_power = 0.6;
  } constexpr fit;
  const double echo = fit.scale * std::pow(std::max(digits - fit.onset, 0.0), fit.digits_power) *
                      std::pow(orbit.e, fit.e_power) * std::pow(10 / orbit.p, fit.p_power);
  return least_points + static_cast<int>(std::max(geometric, echo) + std::min(geometric, echo) / 2);
}

std::vector<Harmonic> FieldPoints::phase_series(const SampledForce& force) const {
  std::vector<Harmonic> values;
  for (int j = 0; j < size(); ++j) {
    const auto& x = samples_[j];
    const auto& f = force[j];
    // F^phi follows from orthogonality to the four-velocity.
    const auto torque = [&](double t, double r) {
      return (geodesic_.energy * t - x.u_r * r / x.f) * x.dtau_dchi / x.u_phi;
    };
    // Less weight at apoapsis keeps the faint, fine structure there from aliasing onto periapsis.
    values.push_back(weighted({x.r * x.r * f[r_cons], x.r * x.r * f[r_diss],
                               torque(f[t_cons], f[r_cons]), torque(f[t_diss], f[r_diss])},
                              1 / x.r));
  }
  return fourier_series(values);
}

std::vector<Harmonic> FieldPoints::in_chi(const std::vector<Harmonic>& series) const {
  if (geodesic_.e == 0) return {weighted(series[0], geodesic_.p), {}, {}, {}};
  const double width = analytic_width({geodesic_.p, geodesic_.e}, 1);
  const int count =
      std::min(size() + static_cast<int>(kept_digits / width), store::max_harmonics - 1);
  const Anomaly<double> inverse{1 / anomaly_.stretch};
  std::vector<Harmonic> values(count);
  for (int j = 0; j < count; ++j) {
    const auto point = inverse.at(pi * (j + 0.5) / count);
    const std::complex<double> half_turn(point.cos_half_chi, point.sin_half_chi);
    std::complex<double> phase = 1;
    for (const Harmonic& term : series) {
      add_wave(values[j], term, phase, 1);
      phase *= half_turn * half_turn;
    }
    values[j] = weighted(values[j], geodesic_.at(pi * (j + 0.5) / count).r);
  }
  return fourier_series(values);
}

std::vector<Harmonic> FieldPoints::harmonics(const SampledForce& force) const {
  return in_chi(phase_series(force));
}

double FieldPoints::sampling_error(const SampledForce& force) const {
  if (geodesic_.e == 0) return 0;
  std::vector<Harmonic> series = phase_series(force);
  const std::vector<Harmonic> full = in_chi(series);
  series.resize(series.size() - judged_harmonics);
  return force_error({geodesic_.p, geodesic_.e}, in_chi(series), full);
}

double FieldPoints::mismatch(const std::vector<Harmonic>& harmonics,
                             const SampledForce& force) const {
  SampledForce served;
  for (const auto& x : samples_) {
    const Force f = force_from_harmonics({geodesic_.p, geodesic_.e}, harmonics, x.chi);
    served.push_back({f.conservative.t, f.dissipative.t, f.conservative.r, f.dissipative.r});
  }
  return sampled_error(force, served);
}

SampledForce sum_of(std::span<const SampledForce> forces) {
  SampledForce sum(forces.front().size());
  for (const SampledForce& force : forces) {
    for (std::size_t j = 0; j < sum.size(); ++j) {
      for (int part = 0; part < 4; ++part) sum[j][part] += force[j][part];
    }
  }
  return sum;
}

double sampled_error(const SampledForce& trial, const SampledForce& truth) {
  double worst = 0;
  for (int part = 0; part < 4; ++part) {
    double error = 0;
    double size = 0;
    for (std::size_t j = 0; j < truth.size(); ++j) {
      error = worst_of(error, std::abs(trial[j][part] - truth[j][part]));
      size = worst_of(size, std::abs(truth[j][part]));
    }
    if (size != 0) worst = worst_of(worst, error / size);
  }
  return worst;
}

}  // namespace gsfdb::generator
